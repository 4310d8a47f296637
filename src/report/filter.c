#include "report/filter.h"

#include <string.h>

#include "base/hash.h"

enum {
    VUID_DIGITS = 5
};

static bool is_suffix_of(struct slice digits, const char *id)
{
    return digits.size == VUID_DIGITS && slice_is(digits, strrchr(id, '-') + 1);
}

bool filter_apply(struct slice item, bool muted[MESSAGE_COUNT])
{
    int64_t number = 0;
    bool is_number = slice_to_integer(item, &number), found = false;
    for (size_t i = 0; i < MESSAGE_COUNT; i++) {
        const char *id = message_catalogue[i].id;
        if (is_number ? (uint32_t)number == (uint32_t)hash_message_id(id) || is_suffix_of(item, id)
                      : slice_is(item, id))
            found = muted[i] = true;
    }
    return found || is_number || slice_take_prefix(&item, "VUID-");
}

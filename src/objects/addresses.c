#include "objects/addresses.h"

#include "base/capped.h"
#include "objects/resources.h"

void address_add(struct address_book *book, struct buffer *buffer, VkDeviceAddress address)
{
    mutex_lock(&book->lock);
    buffer->resource.exposure |= UNSEEN_ADDRESSED;
    struct address_entry *entry = buffer->address || !address ? NULL : mem_alloc(sizeof(*entry));
    if (entry) {
        entry->span.begin = address;
        entry->span.end = capped_sum(address, buffer->resource.whole.end);
        entry->buffer = buffer;
        buffer->address = entry;
        intervals_add(&book->buffers, &entry->span);
    }
    mutex_unlock(&book->lock);
}

void address_remove(struct address_book *book, struct buffer *buffer)
{
    struct address_entry *entry = buffer->address;
    if (!entry)
        return;
    mutex_lock(&book->lock);
    intervals_remove(&book->buffers, &entry->span);
    buffer->address = NULL;
    mutex_unlock(&book->lock);
    mem_free(entry);
}

struct search {
    struct buffer **found;
    size_t count, limit;
};

static bool collect(struct interval *span, void *data)
{
    struct search *search = data;
    struct buffer *buffer = CONTAINER_OF(span, struct address_entry, span)->buffer;
    /* Once its memory is freed, the address may be another buffer's. */
    if (resource_has_memory(&buffer->resource))
        search->found[search->count++] = buffer;
    return search->count < search->limit;
}

size_t address_find(struct address_book *book, VkDeviceAddress address, struct buffer **found,
                    size_t limit)
{
    struct search search = {found, 0, limit};
    mutex_lock(&book->lock);
    if (limit)
        intervals_visit(&book->buffers, address, address + 1, collect, &search);
    mutex_unlock(&book->lock);
    return search.count;
}

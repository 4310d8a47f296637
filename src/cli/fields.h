/* Reads members of JSON that anybody may have written. One that is absent or has another type
 * reads as empty. */
#pragma once

#include <cjson/cJSON.h>
#include <limits.h>

static inline cJSON *field(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

static inline const char *as_text(const cJSON *item)
{
    const char *string = cJSON_GetStringValue(item);
    return string ? string : "";
}

static inline const char *field_text(const cJSON *object, const char *key)
{
    return as_text(field(object, key));
}

static inline unsigned long long as_count(const cJSON *item)
{
    if (!item || !cJSON_IsNumber(item) || !(item->valuedouble > 0))
        return 0;
    return item->valuedouble < 0x1p64 ? (unsigned long long)item->valuedouble : ULLONG_MAX;
}

static inline unsigned long long field_count(const cJSON *object, const char *key)
{
    return as_count(field(object, key));
}

/* The first element of an array, or NULL. The others follow through `next`. */
static inline cJSON *field_first(const cJSON *object, const char *key)
{
    cJSON *array = field(object, key);
    return array && cJSON_IsArray(array) ? array->child : NULL;
}

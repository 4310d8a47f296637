#include "objects/coverage.h"

#include <stdlib.h>
#include <string.h>

#define REGISTRY_VERSION(major, minor, patch)                                                      \
    static const uint32_t newest_version = VK_MAKE_API_VERSION(0, major, minor, 0);
#include "objects/coverage.def"

static const char *const known_extensions[] = {
#define EXTENSION(name) #name,
#include "objects/extensions.def"
#undef EXTENSION
};

/* A command that is not followed. */
static const struct gap {
    const char *extension;
    enum unseen at_any_time;
} gaps[] = {
#define UNSEEN_IF_RECORDED(command, extension, writes) {#extension, 0},
#define UNSEEN_IF_ENABLED(command, extension, writes) {#extension, writes},
#include "objects/coverage.def"
};

static int compare_name(const void *name, const void *entry)
{
    return strcmp(name, *(const char *const *)entry);
}

static bool is_known(const char *extension)
{
    return bsearch(extension, known_extensions, COUNT_OF(known_extensions),
                   sizeof known_extensions[0], compare_name) != NULL;
}

static bool has_gap(const char *extension)
{
    for (size_t i = 0; i < COUNT_OF(gaps); i++)
        if (!strcmp(gaps[i].extension, extension))
            return true;
    return false;
}

static bool has_newer_version(const struct device_profile *profile)
{
    uint32_t version = profile->api_version;
    return version - VK_API_VERSION_PATCH(version) > newest_version;
}

bool coverage_has_unknown(const struct device_profile *profile)
{
    for (size_t i = 0; i < profile->extensions.count; i++)
        if (!is_known(profile->extensions.items[i]))
            return true;
    return has_newer_version(profile);
}

enum unseen coverage_unseen(const struct device_profile *profile)
{
    if (coverage_has_unknown(profile))
        return UNSEEN_ALL;
    enum unseen unseen = 0;
    for (size_t i = 0; i < COUNT_OF(gaps); i++)
        if (gaps[i].at_any_time && profile_has_extension(profile, gaps[i].extension))
            unseen |= gaps[i].at_any_time;
    return unseen;
}

void coverage_describe(const struct device_profile *profile, struct text *text)
{
    const char *separator = "";
    if (has_newer_version(profile)) {
        text_printf(text, "Vulkan %u.%u (newer than the layer)",
                    VK_API_VERSION_MAJOR(profile->api_version),
                    VK_API_VERSION_MINOR(profile->api_version));
        separator = ", ";
    }
    if (profile->buffer_device_address) {
        text_printf(text, "%sbufferDeviceAddress", separator);
        separator = ", ";
    }
    for (size_t i = 0; i < profile->extensions.count; i++) {
        const char *name = profile->extensions.items[i];
        bool known = is_known(name);
        if (known && !has_gap(name))
            continue;
        text_printf(text, "%s%s%s", separator, name, known ? "" : " (unknown to the layer)");
        separator = ", ";
    }
}

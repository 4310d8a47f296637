#include "explain/phrases.h"

#include <inttypes.h>
#include <stdio.h>

#include "compat/layouts.h"
#include "report/escape.h"

PRINTF_LIKE(1, 2) static struct phrase phrase_of(const char *format, ...)
{
    struct phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase.text, sizeof(phrase.text), format, arguments);
    va_end(arguments);
    return phrase;
}

const char *family_kind(const struct tracker *tracker, uint32_t family)
{
    static const struct {
        VkQueueFlags flag;
        const char *name;
    } kinds[] = {
        {VK_QUEUE_GRAPHICS_BIT, "graphics"},
        {VK_QUEUE_COMPUTE_BIT, "compute"},
        {VK_QUEUE_VIDEO_DECODE_BIT_KHR, "video decode"},
        {VK_QUEUE_VIDEO_ENCODE_BIT_KHR, "video encode"},
        {VK_QUEUE_OPTICAL_FLOW_BIT_NV, "optical flow"},
        {VK_QUEUE_TRANSFER_BIT, "transfer"},
        {VK_QUEUE_SPARSE_BINDING_BIT, "sparse binding"},
    };
    for (size_t i = 0; i < COUNT_OF(kinds) && family < FAMILY_LIMIT; i++)
        if (tracker->family_flags[family] & kinds[i].flag)
            return kinds[i].name;
    return "other";
}

struct phrase family_index_phrase(uint8_t family)
{
    if (family >= FAMILY_LIMIT)
        return phrase_of("%s", family == FAMILY_FOREIGN ? "FOREIGN_EXT" : "EXTERNAL");
    return phrase_of("%u", family);
}

struct phrase family_phrase(const struct tracker *tracker, uint8_t family)
{
    if (family >= FAMILY_LIMIT)
        return phrase_of("VK_QUEUE_FAMILY_%s", family_index_phrase(family).text);
    return phrase_of("family %u (%s)", family, family_kind(tracker, family));
}

static struct phrase span_phrase(const char *unit, uint64_t first, uint64_t count)
{
    if (count == 1)
        return phrase_of("%s %" PRIu64, unit, first);
    return phrase_of("%ss %" PRIu64 "..%" PRIu64, unit, first, first + count - 1);
}

struct phrase range_phrase(const struct resource *resource, struct range range)
{
    static const char *const planes[][8] = {
        [PLANES_COLOR] = {[1] = "color"},
        [PLANES_DEPTH_STENCIL] = {[1] = "depth", "stencil", "depth and stencil"},
        [PLANES_STENCIL] = {[1] = "stencil"},
        [PLANES_NUMBERED] = {[1] = "plane 0",
                             "plane 1",
                             "planes 0 and 1",
                             "plane 2",
                             "planes 0 and 2",
                             "planes 1 and 2",
                             "planes 0..2"},
    };
    if (!resource->is_image)
        return span_phrase("byte", range.begin, range.end - range.begin);
    return phrase_of("(%s, %s, %s)", planes[resource->plane_names][range.planes],
                     span_phrase("mip", range.mip, range.mips).text,
                     span_phrase("layer", range.layer, range.layers).text);
}

struct phrase layout_phrase(uint32_t layout)
{
    const char *name = layout_name(layout);
    return name ? phrase_of("%s", name) : phrase_of("layout %" PRIu32, layout);
}

const char *event_verb(enum event_kind kind)
{
    static const char *const verbs[] = {
        [EVENT_NONE] = "used",
        [EVENT_READ] = "read",
        [EVENT_MAY_READ] = "possibly read",
        [EVENT_PRESENTED] = "presented",
        [EVENT_WRITTEN] = "written",
        [EVENT_PARTLY_WRITTEN] = "partly written",
        [EVENT_MAY_WRITE] = "shader-written",
        [EVENT_DISCARDED] = "discarded",
        [EVENT_TRANSITIONED] = "transitioned",
        [EVENT_RELEASED] = "released",
        [EVENT_ACQUIRED] = "acquired",
        [EVENT_ALIAS_MOVED] = "alias moved",
        [EVENT_ALIAS_WRITTEN] = "alias written",
    };
    return verbs[kind];
}

void append_object_name(struct text *text, const struct object *object)
{
    if (object->name)
        text_append_name(text, object->name);
    else
        text_printf(text, "0x%" PRIx64, object->handle);
}

void resource_append_name(const struct resource *resource, struct text *text)
{
    text_append(text, resource->is_image ? "image " : "buffer ");
    append_object_name(text, &resource->object);
}

void resource_describe(const struct resource *resource, struct finding *finding)
{
    finding_add_object(finding, resource->is_image ? VK_OBJECT_TYPE_IMAGE : VK_OBJECT_TYPE_BUFFER,
                       resource->object.handle, resource->object.name);
    if (resource->is_image)
        text_printf(&finding->shape, "image of %s", range_phrase(resource, resource->whole).text);
    else
        text_printf(&finding->shape, "buffer of %" PRIu64 " bytes", resource->whole.end);
}

/* Both halves of a concurrent resource's transfer would run its layout transition, and without
 * synchronization2 neither is allowed. */
void ask_for_concurrent(struct text *fix, bool has_transfers)
{
    text_append(fix, "make it VK_SHARING_MODE_CONCURRENT");
    if (has_transfers)
        text_append(fix, " and turn each transfer into one plain barrier");
}

struct text *next_sentence(struct finding *finding)
{
    if (finding->detail.bytes.count)
        text_append(&finding->detail, " ");
    return &finding->detail;
}

const struct event *find_event(const struct state *state, enum event_kind kind)
{
    for (int i = 0; i < HISTORY; i++)
        if (state->history[i].kind == kind)
            return &state->history[i];
    return NULL;
}

#include "record/spans.h"

#include "record/recorder.h"

static struct span span_within(const struct buffer *buffer, VkDeviceSize offset, VkDeviceSize size)
{
    struct range range;
    if (!buffer || !buffer_range(buffer, offset, size, &range))
        return (struct span){0};
    return (struct span){ref_to(buffer), range.begin, range.end - range.begin};
}

struct span span_of_buffer(struct context *context, VkBuffer handle, VkDeviceSize offset,
                           VkDeviceSize size)
{
    return span_within(context_find(context, KIND_BUFFER, handle), offset, size);
}

/* Looked up when it is bound, so that draws do not take the address book's lock. */
struct span span_of_address(struct context *context, VkDeviceAddress address, VkDeviceSize size)
{
    struct buffer *found[2];
    size_t count = size ? address_find(&context->addresses, address, found, COUNT_OF(found)) : 0;
    if (count == 1)
        return span_within(found[0], address - buffer_address(found[0]), size);
    return (struct span){.begin = address, .size = count ? MIN(size, UINT64_MAX - address) : 0};
}

void record_span(struct command_buffer *cb, struct span span, enum access access)
{
    struct resource *buffer = ref_get(span.buffer);
    if (span.size && buffer)
        record_access(cb, buffer,
                      (struct range){.begin = span.begin, .end = span.begin + span.size}, access,
                      SHARE_ALL);
    else if (span.size && !span.buffer.object)
        record_address(cb, span.begin, span.size, access);
}

#include "objects/vertex_input.h"

#include "base/macros.h"
#include "compat/chain.h"
#include "objects/formats.h"

enum {
    LARGEST_ATTRIBUTE = 32 /* four components of 64 bits */
};

/* The rate of each binding that has been described. */
struct rates {
    uint64_t described;
    struct vertex_rate at[VERTEX_LIMIT];
};

static void describe(struct rates *rates, uint32_t binding, uint32_t stride, VkVertexInputRate rate,
                     uint32_t divisor)
{
    if (binding >= VERTEX_LIMIT)
        return;
    rates->described |= UINT64_C(1) << binding;
    rates->at[binding] = (struct vertex_rate){
        stride, divisor, .per_instance = rate == VK_VERTEX_INPUT_RATE_INSTANCE};
}

static bool is_described(const struct rates *rates, uint32_t binding)
{
    return binding < VERTEX_LIMIT && rates->described >> binding & 1;
}

static void insert(struct vertex_input *input, const struct rates *rates,
                   VkVertexInputAttributeDescription from)
{
    if (!is_described(rates, from.binding) || input->attributes.count == VERTEX_LIMIT)
        return;
    struct vertex_attribute *at = array_push(&input->attributes);
    if (!at)
        return;
    for (; at > input->attributes.items; at--) {
        if (at[-1].binding != from.binding ? at[-1].binding < from.binding
                                           : at[-1].offset <= from.offset)
            break;
        at[0] = at[-1];
    }
    *at = (struct vertex_attribute){from.binding, from.location, from.offset,
                                    texel_block(from.format, VK_IMAGE_ASPECT_COLOR_BIT).bytes,
                                    rates->at[from.binding]};
}

void vertex_input_set(struct vertex_input *input, const VkPipelineVertexInputStateCreateInfo *info)
{
    input->attributes.count = 0;
    if (!info || !info->pVertexBindingDescriptions || !info->pVertexAttributeDescriptions)
        return;
    struct rates rates = {0};
    for (uint32_t i = 0; i < info->vertexBindingDescriptionCount; i++) {
        const VkVertexInputBindingDescription *binding = &info->pVertexBindingDescriptions[i];
        describe(&rates, binding->binding, binding->stride, binding->inputRate, 1);
    }
    const VkPipelineVertexInputDivisorStateCreateInfoEXT *divisors = chain_find(
        info->pNext, VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO_EXT);
    if (divisors && divisors->pVertexBindingDivisors)
        for (uint32_t i = 0; i < divisors->vertexBindingDivisorCount; i++) {
            const VkVertexInputBindingDivisorDescriptionEXT *divisor =
                &divisors->pVertexBindingDivisors[i];
            if (is_described(&rates, divisor->binding))
                rates.at[divisor->binding].divisor = divisor->divisor;
        }
    for (uint32_t i = 0; i < info->vertexAttributeDescriptionCount; i++)
        insert(input, &rates, info->pVertexAttributeDescriptions[i]);
}

void vertex_input_set_dynamic(struct vertex_input *input, uint32_t binding_count,
                              const VkVertexInputBindingDescription2EXT *bindings,
                              uint32_t attribute_count,
                              const VkVertexInputAttributeDescription2EXT *attributes)
{
    input->attributes.count = 0;
    struct rates rates;
    rates.described = 0;
    for (uint32_t i = 0; bindings && i < binding_count; i++)
        describe(&rates, bindings[i].binding, bindings[i].stride, bindings[i].inputRate,
                 bindings[i].divisor);
    for (uint32_t i = 0; attributes && i < attribute_count; i++)
        insert(input, &rates,
               (VkVertexInputAttributeDescription){attributes[i].location, attributes[i].binding,
                                                   attributes[i].format, attributes[i].offset});
}

void vertex_input_copy(struct vertex_input *input, const struct vertex_input *other)
{
    input->attributes.count = 0;
    if (array_reserve(&input->attributes, other->attributes.count))
        for (size_t i = 0; i < other->attributes.count; i++)
            input->attributes.items[input->attributes.count++] = other->attributes.items[i];
}

void vertex_streams_set(struct vertex_streams *streams, const struct vertex_input *input,
                        const struct shader_traits *shader)
{
    streams->at.count = 0;
    struct vertex_stream *stream = NULL;
    for (size_t i = 0; i < input->attributes.count; i++) {
        const struct vertex_attribute *attribute = &input->attributes.items[i];
        bool known = attribute->location < 64;
        if (known && !(shader->inputs_possible >> attribute->location & 1))
            continue;
        if (!stream || stream->binding != attribute->binding) {
            if (!(stream = array_push(&streams->at)))
                return;
            *stream = (struct vertex_stream){attribute->binding, attribute->offset,
                                             attribute->offset, attribute->rate, .solid = true};
        }
        bool certain = known && shader->inputs_read >> attribute->location & 1;
        uint64_t size = attribute->size ? attribute->size : LARGEST_ATTRIBUTE;
        stream->certain |= certain;
        stream->solid &= certain && attribute->size && attribute->offset <= stream->end;
        stream->end = MAX(stream->end, attribute->offset + size);
    }
}

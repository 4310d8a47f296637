#include "rules/repair.h"

static const faults aspect_faults =
    FAULT(COLOR_ASPECT) | FAULT(JOINT_ASPECT) | FAULT(DISJOINT_ASPECT) | FAULT(EITHER_ASPECT) |
    FAULT(BOTH_ASPECTS) | FAULT(DEPTH_ASPECT) | FAULT(STENCIL_ASPECT);

static void repair_subresources(VkImageSubresourceRange *range, faults broken,
                                const struct image *image)
{
    if (broken & aspect_faults || !(range->aspectMask & image->aspects))
        range->aspectMask = image->aspects;
    if (!range->levelCount)
        range->levelCount = VK_REMAINING_MIP_LEVELS;
    if (!range->layerCount)
        range->layerCount = VK_REMAINING_ARRAY_LAYERS;
}

static enum intent repair_families(struct barrier *b, faults broken, uint32_t own)
{
    bool bad_source = broken & FAULT(SOURCE_FAMILY),
         bad_destination = broken & FAULT(DESTINATION_FAMILY);
    if (!bad_source && !bad_destination)
        return broken & FAULT(OTHER_POOL) ? INTENT_UNKNOWN : INTENT_BARRIER;

    if (bad_destination && (bad_source || b->source_family == own)) {
        /* Nobody is named to take it over. The layout transition stays. */
        b->source_family = b->destination_family = VK_QUEUE_FAMILY_IGNORED;
    } else if (bad_source && b->destination_family != own) {
        b->source_family = own;
    } else if (family_is_outside(b->source_family)) {
        b->destination_family = own;
    } else {
        /* An acquire, whose release probably has the same fault. */
        return INTENT_TAKE;
    }
    return INTENT_BARRIER;
}

enum intent barrier_repair(struct barrier *barrier, faults broken, const struct site *site,
                           const struct resource *resource)
{
    if (resource->is_image)
        repair_subresources(&barrier->subresources, broken, (const struct image *)resource);
    else if (!barrier->size)
        barrier->size = VK_WHOLE_SIZE;
    return repair_families(barrier, broken, site->family);
}

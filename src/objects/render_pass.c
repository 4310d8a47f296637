#include "objects/render_pass.h"

#include "compat/chain.h"

/* One name for all the layouts that mean the same for this part of an attachment. */
static VkImageLayout canonical_layout(VkImageLayout layout, enum attachment_part part)
{
    const VkImageLayout writable = VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL;
    const VkImageLayout read_only = VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL;
    switch (layout) {
    case VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_STENCIL_ATTACHMENT_OPTIMAL:
        return writable;
    case VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL:
        return read_only;
    case VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL:
        return part == PART_STENCIL ? writable : read_only;
    case VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL:
        return part == PART_STENCIL ? read_only : writable;
    default:
        return layout;
    }
}

bool layout_is_read_only(VkImageLayout layout, enum attachment_part part)
{
    return canonical_layout(layout, part) == VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL;
}

unsigned attachment_effects(VkAttachmentLoadOp load, VkAttachmentStoreOp store, bool writable)
{
    bool overwrites =
        load == VK_ATTACHMENT_LOAD_OP_CLEAR || load == VK_ATTACHMENT_LOAD_OP_DONT_CARE;
    bool stores = writable && store != VK_ATTACHMENT_STORE_OP_NONE;
    return (load == VK_ATTACHMENT_LOAD_OP_LOAD ? EFFECT_LOAD : 0) |
           (overwrites || stores ? EFFECT_WRITE : 0);
}

/* How a subpass uses one part of an attachment. */
enum role {
    ROLE_MAP,
    ROLE_READ,     /* an input, or the aspect that a resolve leaves alone */
    ROLE_TARGET,   /* color, depth or stencil */
    ROLE_RESOLVED, /* overwritten throughout the render area */
};

/* One part of an attachment, while the subpasses are gone through in order. */
struct part_draft {
    VkAttachmentLoadOp load;
    VkAttachmentStoreOp store;
    VkImageLayout layout, final_layout; /* canonical */
    unsigned effects;
    bool used, loaded, writable;
};

struct draft {
    struct render_pass *pass;
    struct part_draft (*parts)[PART_COUNT]; /* for each attachment */
};

static void finish_render_pass(struct registry *registry, void *object)
{
    (void)registry;
    struct render_pass *pass = object;
    array_finish(&pass->attachments);
    array_finish(&pass->subpasses);
    array_finish(&pass->colors);
    array_finish(&pass->dependencies);
}

static bool draft_begin(struct draft *draft, struct context *context, VkRenderPass handle,
                        uint32_t attachment_count)
{
    static const struct object_class type = {KIND_RENDER_PASS, sizeof(struct render_pass), true,
                                             .finish = finish_render_pass};
    draft->pass = object_create(&context->registry, &type, HANDLE_BITS(handle));
    if (!draft->pass || !array_reserve(&draft->pass->attachments, attachment_count))
        return false;
    draft->parts = mem_alloc_array(attachment_count, sizeof *draft->parts);
    return draft->parts != NULL;
}

static struct part_draft draft_part(enum attachment_part part, VkAttachmentLoadOp load,
                                    VkAttachmentStoreOp store, VkImageLayout initial,
                                    VkImageLayout final)
{
    return (struct part_draft){.load = load,
                               .store = store,
                               .layout = canonical_layout(initial, part),
                               .final_layout = canonical_layout(final, part)};
}

static void add_attachment(struct draft *draft, const VkAttachmentDescription2 *from)
{
    const VkAttachmentDescriptionStencilLayout *stencil =
        chain_find(from->pNext, VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_STENCIL_LAYOUT);
    size_t index = draft->pass->attachments.count++;
    draft->pass->attachments.items[index] = (struct attachment){0};
    draft->parts[index][PART_COLOR_OR_DEPTH] = draft_part(
        PART_COLOR_OR_DEPTH, from->loadOp, from->storeOp, from->initialLayout, from->finalLayout);
    draft->parts[index][PART_STENCIL] =
        draft_part(PART_STENCIL, from->stencilLoadOp, from->stencilStoreOp,
                   stencil ? stencil->stencilInitialLayout : from->initialLayout,
                   stencil ? stencil->stencilFinalLayout : from->finalLayout);
}

static void move_to_layout(struct part_draft *part, VkImageLayout layout)
{
    if (part->used && layout != part->layout)
        part->effects |= EFFECT_LATER_TRANSITION;
    else if (layout != part->layout)
        part->effects |=
            part->layout == VK_IMAGE_LAYOUT_UNDEFINED ? EFFECT_DISCARD : EFFECT_TRANSITION;
    part->layout = layout;
    part->used = true;
}

static void use_part(struct part_draft *part, enum role role, VkImageLayout layout)
{
    move_to_layout(part, layout);
    if (role == ROLE_MAP) {
        part->effects |= EFFECT_CONSULT;
        return;
    }
    /* Nothing can see what a load brings into an area that a resolve then replaces. */
    if (role == ROLE_RESOLVED && !part->loaded)
        part->load = VK_ATTACHMENT_LOAD_OP_DONT_CARE;
    if (role == ROLE_RESOLVED)
        part->effects |= EFFECT_WRITE;
    part->loaded = true;
    part->writable |= role == ROLE_TARGET && layout != VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL;
}

static void use_parts(struct draft *draft, uint32_t view_mask,
                      const VkAttachmentReference2 *reference, enum role role,
                      enum role stencil_role)
{
    if (!reference || reference->attachment >= draft->pass->attachments.count)
        return;
    const VkAttachmentReferenceStencilLayout *stencil =
        chain_find(reference->pNext, VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_STENCIL_LAYOUT);
    struct part_draft *parts = draft->parts[reference->attachment];
    use_part(&parts[PART_COLOR_OR_DEPTH], role,
             canonical_layout(reference->layout, PART_COLOR_OR_DEPTH));
    use_part(&parts[PART_STENCIL], stencil_role,
             canonical_layout(stencil ? stencil->stencilLayout : reference->layout, PART_STENCIL));
    draft->pass->attachments.items[reference->attachment].view_mask |= view_mask;
}

static void use_all2(struct draft *draft, uint32_t view_mask, uint32_t count,
                     const VkAttachmentReference2 *references, enum role role)
{
    for (uint32_t i = 0; references && i < count; i++)
        use_parts(draft, view_mask, &references[i], role, role);
}

static void use_all(struct draft *draft, uint32_t view_mask, uint32_t count,
                    const VkAttachmentReference *references, enum role role)
{
    for (uint32_t i = 0; references && i < count; i++) {
        VkAttachmentReference2 reference = {.attachment = references[i].attachment,
                                            .layout = references[i].layout};
        use_parts(draft, view_mask, &reference, role, role);
    }
}

static void use_density_map(struct draft *draft, const void *chain)
{
    const VkRenderPassFragmentDensityMapCreateInfoEXT *density =
        chain_find(chain, VK_STRUCTURE_TYPE_RENDER_PASS_FRAGMENT_DENSITY_MAP_CREATE_INFO_EXT);
    if (density)
        use_all(draft, draft->pass->view_mask, 1, &density->fragmentDensityMapAttachment, ROLE_MAP);
}

static void add_color(struct render_pass *pass, uint32_t attachment)
{
    uint32_t *color = array_push(&pass->colors);
    if (color)
        *color = attachment;
}

/* Its color attachments are those added since there were `first_color`. */
static void close_subpass(struct render_pass *pass, uint32_t view_mask, size_t first_color,
                          uint32_t depth_stencil)
{
    struct subpass *subpass = array_push(&pass->subpasses);
    if (subpass)
        *subpass = (struct subpass){view_mask, (uint32_t)first_color,
                                    (uint32_t)(pass->colors.count - first_color), depth_stencil};
    pass->view_mask |= view_mask;
}

static void add_subpass(struct draft *draft, const VkSubpassDescription *from, uint32_t view_mask)
{
    const VkAttachmentReference *depth = from->pDepthStencilAttachment;
    use_all(draft, view_mask, from->inputAttachmentCount, from->pInputAttachments, ROLE_READ);
    use_all(draft, view_mask, from->colorAttachmentCount, from->pColorAttachments, ROLE_TARGET);
    use_all(draft, view_mask, 1, depth, ROLE_TARGET);
    use_all(draft, view_mask, from->colorAttachmentCount, from->pResolveAttachments, ROLE_RESOLVED);

    size_t first_color = draft->pass->colors.count;
    for (uint32_t i = 0; from->pColorAttachments && i < from->colorAttachmentCount; i++)
        add_color(draft->pass, from->pColorAttachments[i].attachment);
    close_subpass(draft->pass, view_mask, first_color,
                  depth ? depth->attachment : VK_ATTACHMENT_UNUSED);
}

static void add_subpass2(struct draft *draft, const VkSubpassDescription2 *from)
{
    const VkAttachmentReference2 *depth = from->pDepthStencilAttachment;
    uint32_t views = from->viewMask;
    use_all2(draft, views, from->inputAttachmentCount, from->pInputAttachments, ROLE_READ);
    use_all2(draft, views, from->colorAttachmentCount, from->pColorAttachments, ROLE_TARGET);
    use_all2(draft, views, 1, depth, ROLE_TARGET);
    use_all2(draft, views, from->colorAttachmentCount, from->pResolveAttachments, ROLE_RESOLVED);

    const VkSubpassDescriptionDepthStencilResolve *resolve =
        chain_find(from->pNext, VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE);
    if (resolve)
        use_parts(draft, views, resolve->pDepthStencilResolveAttachment,
                  resolve->depthResolveMode ? ROLE_RESOLVED : ROLE_READ,
                  resolve->stencilResolveMode ? ROLE_RESOLVED : ROLE_READ);
    const VkFragmentShadingRateAttachmentInfoKHR *rate =
        chain_find(from->pNext, VK_STRUCTURE_TYPE_FRAGMENT_SHADING_RATE_ATTACHMENT_INFO_KHR);
    if (rate)
        use_all2(draft, views, 1, rate->pFragmentShadingRateAttachment, ROLE_MAP);

    size_t first_color = draft->pass->colors.count;
    for (uint32_t i = 0; from->pColorAttachments && i < from->colorAttachmentCount; i++)
        add_color(draft->pass, from->pColorAttachments[i].attachment);
    close_subpass(draft->pass, views, first_color,
                  depth ? depth->attachment : VK_ATTACHMENT_UNUSED);
}

static void add_dependency(struct render_pass *pass, struct subpass_dependency dependency)
{
    /* One from a subpass to itself only permits barriers, and orders nothing. */
    if (dependency.source_subpass == dependency.destination_subpass)
        return;
    struct subpass_dependency *added = array_push(&pass->dependencies);
    if (added)
        *added = dependency;
}

static void draft_end(struct draft *draft)
{
    for (size_t i = 0; i < draft->pass->attachments.count; i++) {
        for (unsigned p = 0; p < PART_COUNT; p++) {
            struct part_draft *part = &draft->parts[i][p];
            move_to_layout(part, part->final_layout);
            if (part->loaded)
                part->effects |= attachment_effects(part->load, part->store, part->writable);
            draft->pass->attachments.items[i].effects[p] = (uint8_t)part->effects;
        }
    }
    mem_free(draft->parts);
}

void render_pass_create(struct context *context, VkRenderPass handle,
                        const VkRenderPassCreateInfo *info)
{
    struct draft draft;
    if (!draft_begin(&draft, context, handle, info->attachmentCount))
        return;
    for (uint32_t i = 0; info->pAttachments && i < info->attachmentCount; i++) {
        const VkAttachmentDescription *from = &info->pAttachments[i];
        add_attachment(&draft, &(VkAttachmentDescription2){.loadOp = from->loadOp,
                                                           .storeOp = from->storeOp,
                                                           .stencilLoadOp = from->stencilLoadOp,
                                                           .stencilStoreOp = from->stencilStoreOp,
                                                           .initialLayout = from->initialLayout,
                                                           .finalLayout = from->finalLayout});
    }
    const VkRenderPassMultiviewCreateInfo *multiview =
        chain_find(info->pNext, VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO);
    for (uint32_t i = 0; info->pSubpasses && i < info->subpassCount; i++) {
        bool has_mask = multiview && i < multiview->subpassCount && multiview->pViewMasks;
        add_subpass(&draft, &info->pSubpasses[i], has_mask ? multiview->pViewMasks[i] : 0);
    }
    use_density_map(&draft, info->pNext);
    for (uint32_t i = 0; info->pDependencies && i < info->dependencyCount; i++) {
        const VkSubpassDependency *from = &info->pDependencies[i];
        add_dependency(draft.pass,
                       (struct subpass_dependency){from->srcStageMask, from->dstStageMask,
                                                   from->srcSubpass, from->dstSubpass});
    }
    draft_end(&draft);
}

void render_pass_create2(struct context *context, VkRenderPass handle,
                         const VkRenderPassCreateInfo2 *info)
{
    struct draft draft;
    if (!draft_begin(&draft, context, handle, info->attachmentCount))
        return;
    for (uint32_t i = 0; info->pAttachments && i < info->attachmentCount; i++)
        add_attachment(&draft, &info->pAttachments[i]);
    for (uint32_t i = 0; info->pSubpasses && i < info->subpassCount; i++)
        add_subpass2(&draft, &info->pSubpasses[i]);
    use_density_map(&draft, info->pNext);
    for (uint32_t i = 0; info->pDependencies && i < info->dependencyCount; i++) {
        const VkSubpassDependency2 *from = &info->pDependencies[i];
        const VkMemoryBarrier2 *barrier =
            chain_find(from->pNext, VK_STRUCTURE_TYPE_MEMORY_BARRIER_2);
        add_dependency(draft.pass, (struct subpass_dependency){
                                       barrier ? barrier->srcStageMask : from->srcStageMask,
                                       barrier ? barrier->dstStageMask : from->dstStageMask,
                                       from->srcSubpass, from->dstSubpass});
    }
    draft_end(&draft);
}

static void finish_framebuffer(struct registry *registry, void *object)
{
    (void)registry;
    struct framebuffer *framebuffer = object;
    array_finish(&framebuffer->views);
}

void framebuffer_create(struct context *context, VkFramebuffer handle,
                        const VkFramebufferCreateInfo *info)
{
    static const struct object_class type = {KIND_FRAMEBUFFER, sizeof(struct framebuffer), true,
                                             .finish = finish_framebuffer};
    struct framebuffer *framebuffer = object_create(&context->registry, &type, HANDLE_BITS(handle));
    if (!framebuffer)
        return;
    framebuffer->layers = info->layers;
    framebuffer->imageless = info->flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT;
    if (framebuffer->imageless || !info->pAttachments ||
        !array_reserve(&framebuffer->views, info->attachmentCount))
        return;
    for (uint32_t i = 0; i < info->attachmentCount; i++)
        framebuffer->views.items[framebuffer->views.count++] =
            ref_to(context_find(context, KIND_IMAGE_VIEW, info->pAttachments[i]));
}

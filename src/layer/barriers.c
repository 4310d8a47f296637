#include "layer/barriers.h"

#include "compat/chain.h"
#include "layer/device.h"
#include "record/barriers.h"
#include "rules/address.h"
#include "rules/check.h"
#include "rules/explain.h"
#include "rules/repair.h"

/* The command being recorded. */
struct call {
    struct command_buffer *cb;
    struct site site;
    bool use_all_stages;
    size_t log_start;
    struct findings findings;
};

static struct device *device_behind(const struct command_buffer *cb)
{
    return CONTAINER_OF(cb->context, struct device, context);
}

ALWAYS_INLINE struct call call_begin(struct command_buffer *cb, enum scope command)
{
    return (struct call){
        .cb = cb,
        .site = {.rules = &device_behind(cb)->rules,
                 .command = command,
                 .family = cb->family,
                 .in_pass = cb->pass.kind != PASS_NONE},
        .log_start = cb->log.count,
    };
}

ALWAYS_INLINE bool call_end(struct call *call)
{
    if (LIKELY(!call->findings.reporter) || !findings_deliver(&call->findings))
        return true;
    record_rewind(call->cb, call->log_start);
    return false;
}

static struct ref suspect_for(enum rule rule, const struct suspects *suspects)
{
    if (rule == RULE_STORAGE || rule == RULE_NOT_STORAGE)
        return suspects->storage;
    return rule == RULE_FEEDBACK || rule == RULE_NOT_FEEDBACK ? suspects->feedback
                                                              : suspects->resource;
}

/* `barrier` is NULL for rules of the command. */
COLD static void report(struct call *call, faults broken, const struct barrier *barrier,
                        const struct suspects *suspects)
{
    struct device *device = device_behind(call->cb);
    call->findings.reporter = device->context.reporter;
    call->findings.command = command_names[call->cb->command];
    if (!device_enter(device))
        return;
    for (; broken; broken &= broken - 1) {
        enum rule rule = (enum rule)__builtin_ctzll(broken);
        struct offence offence = {rule, &call->site, barrier, ref_get(suspect_for(rule, suspects))};
        struct finding *finding = explain(&call->findings, &offence);
        if (!finding)
            continue;
        record_describe(call->cb, finding);
        if (barrier && finding->step_count &&
            barrier->source_family != barrier->destination_family) {
            finding->steps[0].source_family = barrier->source_family;
            finding->steps[0].destination_family = barrier->destination_family;
        }
    }
    device_leave(device);
}

ALWAYS_INLINE void require(struct call *call, bool condition, faults otherwise)
{
    if (UNLIKELY(!condition))
        report(call, otherwise, NULL, &(struct suspects){0});
}

/* How many of an array's barriers can be read. */
ALWAYS_INLINE uint32_t readable(struct call *call, uint32_t count, const void *array,
                                faults if_null)
{
    require(call, !count || array, if_null);
    return array ? count : 0;
}

ALWAYS_INLINE bool logs(const struct call *call)
{
    return call->site.command != SCOPE_vkCmdSetEvent2;
}

ALWAYS_INLINE bool range_of(const struct barrier *b, const struct resource *resource,
                            struct range *range)
{
    if (!form_is_image(b->form))
        return buffer_range((const struct buffer *)resource, b->offset, b->size, range);
    VkImageSubresourceRange subresources = b->subresources;
    return image_range((const struct image *)resource, &subresources, range);
}

ALWAYS_INLINE void log_barrier(const struct call *call, const struct barrier *b,
                               struct resource *resource, bool ambiguous)
{
    struct tracked_barrier tracked = {
        .resource = resource,
        .source_family = b->source_family,
        .destination_family = b->destination_family,
        .old_layout = b->old_layout,
        .new_layout = b->new_layout,
        .source_stages = b->source_stages,
        .destination_stages = b->destination_stages,
        .use_all_stages = call->use_all_stages,
        .ambiguous = ambiguous,
    };
    if (LIKELY(logs(call) && range_of(b, resource, &tracked.range)))
        record_barrier(call->cb, &tracked);
}

COLD static void log_repaired(const struct call *call, struct barrier b, faults broken,
                              struct resource *resource, bool ambiguous)
{
    enum intent intent = barrier_repair(&b, broken, &call->site, resource);
    struct range range;
    if (intent == INTENT_BARRIER)
        log_barrier(call, &b, resource, ambiguous);
    else if (intent == INTENT_TAKE && logs(call) && range_of(&b, resource, &range))
        record_access(call->cb, resource, range, ambiguous ? ACCESS_MAY_WRITE : ACCESS_WRITE,
                      SHARE_ALL);
}

/* Takes the barrier by value, so that the valid path need not keep it in memory. */
COLD static void take_broken(struct call *call, struct barrier b, faults broken,
                             struct resource *resource)
{
    report(call, broken, &b, &(struct suspects){.resource = ref_to(resource)});
    if (resource)
        log_repaired(call, b, broken, resource, false);
}

ALWAYS_INLINE void take_barrier(struct call *call, struct barrier b)
{
    bool is_image = form_is_image(b.form);
    void *resource = context_find(call->cb->context, is_image ? KIND_IMAGE : KIND_BUFFER, b.handle);
    faults broken = is_image ? image_faults(&call->site, &b, resource)
                             : buffer_faults(&call->site, &b, resource);
    if (LIKELY(!broken))
        log_barrier(call, &b, resource, false);
    else
        take_broken(call, b, broken, resource);
}

static void take_part(void *call, const struct barrier *part, struct buffer *buffer, faults broken,
                      bool ambiguous)
{
    if (LIKELY(!broken))
        log_barrier(call, part, &buffer->resource, ambiguous);
    else
        log_repaired(call, *part, broken, &buffer->resource, ambiguous);
}

NOINLINE static void take_ranges(struct call *call, const void *chain)
{
    const VkMemoryRangeBarriersInfoKHR *info =
        chain_find(chain, VK_STRUCTURE_TYPE_MEMORY_RANGE_BARRIERS_INFO_KHR);
    if (!info)
        return;
    uint32_t count = readable(call, info->memoryRangeBarrierCount, info->pMemoryRangeBarriers,
                              FAULT(NO_RANGE_BARRIERS));
    for (uint32_t i = 0; i < count; i++) {
        struct barrier b = from_range_barrier(info->pMemoryRangeBarriers, i);
        struct suspects suspects = {0};
        faults broken = address_faults(&call->site, &b, &call->cb->context->addresses,
                                       (struct address_sink){take_part, call}, &suspects);
        if (UNLIKELY(broken))
            report(call, broken, &b, &suspects);
    }
}

/* The flag counts even where it is not allowed, since that has had its message. */
ALWAYS_INLINE void take_flags(struct call *call, VkDependencyFlags flags, bool allowed)
{
    call->use_all_stages =
        flags & VK_DEPENDENCY_QUEUE_FAMILY_OWNERSHIP_TRANSFER_USE_ALL_STAGES_BIT_KHR;
    require(call, !call->use_all_stages || allowed, FAULT(ALL_STAGES_FLAG));
}

bool take_old_dependency(struct command_buffer *cb, enum scope command,
                         const struct old_dependency *dependency)
{
    const struct old_dependency *d = dependency;
    struct call call = call_begin(cb, command);
    take_flags(&call, d->flags, call.site.rules->all_stages_feature);
    readable(&call, d->global_count, d->globals, FAULT(NO_GLOBAL_BARRIERS));
    uint32_t count = readable(&call, d->buffer_count, d->buffers, FAULT(NO_BUFFER_BARRIERS));
    for (uint32_t i = 0; i < count; i++)
        take_barrier(&call, from_buffer_barrier(d->buffers, i, d->stages));
    count = readable(&call, d->image_count, d->images, FAULT(NO_IMAGE_BARRIERS));
    for (uint32_t i = 0; i < count; i++)
        take_barrier(&call, from_image_barrier(d->images, i, d->stages));
    record_dependency(cb, d->stages.source, d->stages.destination);
    return call_end(&call);
}

ALWAYS_INLINE void take_dependency(struct call *call, const VkDependencyInfo *info)
{
    /* Of these commands, only the wait has a rule that asks for the feature. */
    const struct rules *rules = call->site.rules;
    bool waits = call->site.command == SCOPE_vkCmdWaitEvents2;
    take_flags(call, info->dependencyFlags,
               waits ? rules->all_stages_feature : rules->all_stages_defined);
    uint32_t count = readable(call, info->bufferMemoryBarrierCount, info->pBufferMemoryBarriers,
                              FAULT(NO_BUFFER_BARRIERS));
    for (uint32_t i = 0; i < count; i++)
        take_barrier(call, from_buffer_barrier2(info->pBufferMemoryBarriers, i));
    count = readable(call, info->imageMemoryBarrierCount, info->pImageMemoryBarriers,
                     FAULT(NO_IMAGE_BARRIERS));
    for (uint32_t i = 0; i < count; i++)
        take_barrier(call, from_image_barrier2(info->pImageMemoryBarriers, i));
    if (UNLIKELY(info->pNext))
        take_ranges(call, info->pNext);
    count =
        readable(call, info->memoryBarrierCount, info->pMemoryBarriers, FAULT(NO_GLOBAL_BARRIERS));
    for (uint32_t i = 0; i < count && logs(call); i++)
        record_dependency(call->cb, info->pMemoryBarriers[i].srcStageMask,
                          info->pMemoryBarriers[i].dstStageMask);
}

bool take_dependencies(struct command_buffer *cb, enum scope command, uint32_t count,
                       const VkDependencyInfo *infos)
{
    struct call call = call_begin(cb, command);
    count = readable(&call, count, infos, FAULT(NO_DEPENDENCY));
    for (uint32_t i = 0; i < count; i++) {
        call.site.dependency = i;
        take_dependency(&call, &infos[i]);
    }
    return call_end(&call);
}

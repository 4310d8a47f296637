#include "layer/dependencies.h"

#include "base/hash.h"
#include "compat/chain.h"
#include "layer/device.h"
#include "record/barriers.h"
#include "rules/address.h"
#include "rules/offences.h"
#include "rules/ordinary.h"
#include "rules/repair.h"

/* The command being recorded. */
struct call {
    struct command_buffer *cb;
    struct site site;
    struct old_stages stages;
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
    struct trace spare;
    const struct trace *trace =
        call->cb->call_stacks ? trace_here(&device->context.traces, 0, NULL, &spare) : NULL;
    uint64_t caller = trace ? hash_bytes(0, trace_frames(trace), trace_size(trace)) : 0;
    if (!device_enter(device))
        return;
    for (; broken; broken &= broken - 1) {
        enum rule rule = (enum rule)__builtin_ctzll(broken);
        struct offence offence = {rule, &call->site, barrier, ref_get(suspect_for(rule, suspects)),
                                  caller};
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

ALWAYS_INLINE void log_barrier(const struct call *call, const struct barrier *b,
                               struct resource *resource, struct range range, bool ambiguous)
{
    struct tracked_barrier tracked = {
        .resource = resource,
        .range = range,
        .source_family = b->source_family,
        .destination_family = b->destination_family,
        .old_layout = b->old_layout,
        .new_layout = b->new_layout,
        .source_stages = b->source_stages,
        .destination_stages = b->destination_stages,
        .use_all_stages = call->use_all_stages,
        .ambiguous = ambiguous,
    };
    record_barrier(call->cb, &tracked);
}

/* Has the signature of an address_sink. */
static void log_as_meant(void *data, const struct barrier *given, struct resource *resource,
                         faults broken, bool ambiguous)
{
    const struct call *call = data;
    struct barrier b = *given;
    enum intent intent =
        broken ? barrier_repair(&b, broken, &call->site, resource) : INTENT_BARRIER;
    struct range range;
    bool exists = resource->is_image
                      ? image_range((const struct image *)resource, &b.subresources, &range)
                      : buffer_range((const struct buffer *)resource, b.offset, b.size, &range);
    if (!exists)
        return;
    if (intent == INTENT_BARRIER)
        log_barrier(call, &b, resource, range, ambiguous);
    else if (intent == INTENT_TAKE)
        record_access(call->cb, resource, range, ambiguous ? ACCESS_MAY_WRITE : ACCESS_WRITE,
                      SHARE_ALL);
}

/* Translates the barrier again, so that the ordinary path need not keep it in memory. */
NOINLINE static void take_unusual(struct call *call, enum scope form, const void *items,
                                  uint32_t index, void *resource)
{
    struct barrier b;
    barrier_translate(&b, (struct barriers){form, items, call->stages}, index);
    faults broken = form_is_image(form) ? image_faults(&call->site, &b, resource)
                                        : buffer_faults(&call->site, &b, resource);
    if (broken)
        report(call, broken, &b, &(struct suspects){.resource = ref_to(resource)});
    if (resource)
        log_as_meant(call, &b, resource, broken, false);
}

ALWAYS_INLINE void take_barrier(struct call *call, struct barriers all, uint32_t i,
                                struct resource *resource)
{
    struct barrier b;
    struct range range;
    barrier_translate(&b, all, i);
    if (LIKELY(barrier_is_ordinary(&call->site, &b, resource, &range)))
        log_barrier(call, &b, resource, range, false);
    else
        take_unusual(call, all.form, all.items, i, resource);
}

/* Finding a resource may wait for memory. Those of a group are found together, so that the waits
 * overlap. */
ALWAYS_INLINE void take_barriers(struct call *call, enum scope form, uint32_t count,
                                 const void *items)
{
    enum {
        GROUP = 32
    };
    bool images = form_is_image(form);
    const struct context *context = call->cb->context;
    struct barriers all = {form, items, call->stages};
    count =
        readable(call, count, items, images ? FAULT(NO_IMAGE_BARRIERS) : FAULT(NO_BUFFER_BARRIERS));
    for (uint32_t first = 0, size; first < count; first += size) {
        struct resource *resources[GROUP];
        size = MIN(count - first, GROUP);
        for (size_t i = 0; i < size; i++) {
            struct barrier b;
            barrier_translate(&b, all, first + (uint32_t)i);
            resources[i] = context_find(context, images ? KIND_IMAGE : KIND_BUFFER, b.handle);
        }
        for (uint32_t i = 0; i < size; i++)
            take_barrier(call, all, first + i, resources[i]);
    }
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
        struct barrier b;
        barrier_translate(&b,
                          (struct barriers){.form = SCOPE_VkMemoryRangeBarrierKHR,
                                            .items = info->pMemoryRangeBarriers},
                          i);
        struct suspects suspects = {0};
        faults broken = address_faults(&call->site, &b, &call->cb->context->addresses,
                                       (struct address_sink){log_as_meant, call}, &suspects);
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
    call.stages = d->stages;
    take_barriers(&call, SCOPE_VkBufferMemoryBarrier, d->buffer_count, d->buffers);
    take_barriers(&call, SCOPE_VkImageMemoryBarrier, d->image_count, d->images);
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
    take_barriers(call, SCOPE_VkBufferMemoryBarrier2, info->bufferMemoryBarrierCount,
                  info->pBufferMemoryBarriers);
    take_barriers(call, SCOPE_VkImageMemoryBarrier2, info->imageMemoryBarrierCount,
                  info->pImageMemoryBarriers);
    if (UNLIKELY(info->pNext))
        take_ranges(call, info->pNext);
    uint32_t count =
        readable(call, info->memoryBarrierCount, info->pMemoryBarriers, FAULT(NO_GLOBAL_BARRIERS));
    for (uint32_t i = 0; i < count; i++)
        record_dependency(call->cb, info->pMemoryBarriers[i].srcStageMask,
                          info->pMemoryBarriers[i].dstStageMask);
}

bool take_dependencies(struct command_buffer *cb, enum scope command, uint32_t count,
                       const VkDependencyInfo *infos, const VkEvent *awaited)
{
    struct call call = call_begin(cb, command);
    count = readable(&call, count, infos, FAULT(NO_DEPENDENCY));
    for (uint32_t i = 0; i < count; i++) {
        call.site.dependency = i;
        size_t guard = UNLIKELY(awaited) ? record_wait_begin(cb, awaited[i]) : 0;
        take_dependency(&call, &infos[i]);
        if (UNLIKELY(guard))
            record_wait_end(cb, guard);
    }
    return call_end(&call);
}

#include "record/replay.h"

#include "explain/unchecked.h"
#include "order/host.h"
#include "record/recorder.h"
#include "record/scattered.h"
#include "track/certainty.h"
#include "track/suspicion.h"
#include "track/transfers.h"
#include "track/uses.h"

static void move_to(struct tracker *tracker, const struct op_bytes *stack)
{
    tracker->event.place = places_combine(
        &tracker->order.places, tracker->queue_labels, tracker->queue->command_labels.top,
        stack ? stack->bytes : NULL, stack ? (size_t)stack->size : 0);
}

ALWAYS_INLINE void replay_access(struct tracker *tracker, const struct op_access *op,
                                 struct scouts *scouts)
{
    if (op->op.detail & OP_FIRST_ACCESS)
        tracker->told_of = NULL;
    struct resource *resource = ref_get((struct ref){op->resource, op->serial});
    if (!resource)
        return;
    if (UNLIKELY(is_in_many_pieces(resource)))
        scout_from(scouts, &op->op);
    tracker_access(tracker, resource, op->range, op->op.detail & ~OP_FIRST_ACCESS, op->share);
}

/* Returns how many operations it has replayed. */
ALWAYS_INLINE size_t replay_transfer(struct tracker *tracker, const struct op_transfer *op,
                                     struct scouts *scouts)
{
    struct resource *resource = ref_get(op->resource);
    if (!resource)
        return 1;
    if (UNLIKELY(op->op.detail))
        resource->traits |= TRAIT_BLIND;
    if (UNLIKELY(!range_equal(op->transfer.range, resource->whole))) {
        size_t sorted =
            run_goes_on(scouts, op) ? replay_sorted_run(tracker, scouts, resource, op) : 0;
        if (sorted)
            return sorted;
        if (is_in_many_pieces(resource))
            scout_from(scouts, &op->op);
    }
    if (op->op.kind == OP_RELEASE)
        tracker_release(tracker, resource, &op->transfer);
    else
        tracker_acquire(tracker, resource, &op->transfer);
    return 1;
}

/* Replays those of the same kind and command that follow too, and returns how many there were. */
NOINLINE static size_t replay_transfers(struct tracker *tracker, const struct op_transfer *ops,
                                        struct scouts *scouts)
{
    size_t room = (size_t)(scouts->end - (const unsigned char *)ops) / sizeof(*ops), count = 0;
    do {
        count += replay_transfer(tracker, &ops[count], scouts);
    } while (count < room && ops[count].op.kind == ops->op.kind &&
             ops[count].op.command == ops->op.command);
    return count;
}

static void replay_dependency(struct tracker *tracker, const struct op_dependency *op)
{
    queue_depend(tracker->queue, op->first, op->second);
    if (UNLIKELY(op->op.detail))
        tracker_unseen(tracker, UNSEEN_READS_BY_HOST);
}

static void replay_mark(struct queue *queue, const struct op_mark *op)
{
    struct marks *marks = ref_get(op->object);
    if (!marks)
        return;
    marks_set(queue, marks, op->first, op->count);
    marks->set_with_barriers = op->op.detail;
}

/* Returns how many bytes of the log to pass over. */
static size_t replay_wait(const struct op_wait *op)
{
    const struct marks *event = ref_get(op->event);
    return event && event->set_with_barriers ? (size_t)op->guarded : 0;
}

static void replay_log(struct tracker *tracker, const unsigned char *log, size_t size)
{
    if (!size)
        return;
    struct queue *queue = tracker->queue;
    struct context *context = CONTAINER_OF(tracker, struct context, tracker);
    struct scouts scouts = {log, log, log, log + size};
    move_to(tracker, NULL);
    for (size_t at = 0; at < size;) {
        const struct op *op = (const struct op *)(log + at);
        const void *any = op;
        at += op->size;
        tracker->event.command = op->command;
        switch ((enum op_kind)op->kind) {
        case OP_ACCESS:
            replay_access(tracker, any, &scouts);
            break;
        case OP_RELEASE:
        case OP_ACQUIRE:
            at += (replay_transfers(tracker, any, &scouts) - 1) * sizeof(struct op_transfer);
            break;
        case OP_DEPENDENCY:
            replay_dependency(tracker, any);
            break;
        case OP_DESCRIPTORS:
            tracker->told_of = NULL;
            replay_descriptors(context, op);
            break;
        case OP_UNSEEN:
            tracker_unseen(tracker, op->detail);
            break;
        case OP_MARK:
            replay_mark(queue, any);
            break;
        case OP_WAIT:
            at += replay_wait(any);
            break;
        case OP_LABEL_BEGIN:
            places_push_label(&tracker->order.places, &queue->command_labels,
                              ((const struct op_bytes *)any)->bytes);
            move_to(tracker, NULL);
            break;
        case OP_LABEL_END:
            places_pop_label(&tracker->order.places, &queue->command_labels);
            move_to(tracker, NULL);
            break;
        case OP_STACK:
            move_to(tracker, any);
            break;
        case OP_TRACE:
            tracker->event.place =
                places_of_trace(&tracker->order.places, tracker->queue_labels,
                                queue->command_labels.top, ((const struct op_trace *)any)->trace);
            break;
        case OP_OBSERVED:
            at += context->replay_observed(context->observer, op);
            break;
        }
    }
}

void replay_order_alone(struct order *order, struct batch *batch, struct marks *passed)
{
    struct queue *queue = batch->queue;
    for (size_t i = 0; i < batch->logs.count; i++) {
        unsigned char *log = (unsigned char *)batch->logs.items[i].bytes;
        for (size_t at = 0; at < batch->logs.items[i].size; at += ((struct op *)(log + at))->size) {
            struct op *op = (struct op *)(log + at);
            void *any = op;
            if (op->kind == OP_DEPENDENCY) {
                queue_depend(queue, ((struct op_dependency *)any)->first,
                             ((struct op_dependency *)any)->second);
            } else if (op->kind == OP_MARK && ref_get(((struct op_mark *)any)->object)) {
                replay_mark(queue, any);
                ((struct op_mark *)any)->object = ref_to(passed);
            } else if (op->kind == OP_WAIT) {
                op->size += (uint32_t)replay_wait(any);
                ((struct op_wait *)any)->event = ref_to(NULL);
            } else if (op->kind == OP_LABEL_BEGIN) {
                places_push_label(&order->places, &queue->command_labels,
                                  ((struct op_bytes *)any)->bytes);
            } else if (op->kind == OP_LABEL_END) {
                places_pop_label(&order->places, &queue->command_labels);
            }
        }
    }
}

static void replay_present(struct tracker *tracker, const struct batch_present *present)
{
    const struct swapchain *swapchain = ref_get(present->swapchain);
    struct resource *image = swapchain && present->image < swapchain->images.count
                                 ? ref_get(swapchain->images.items[present->image].image)
                                 : NULL;
    if (image)
        tracker_access(tracker, image, image->whole, ACCESS_PRESENT, SHARE_ALL);
}

static void execute(struct order *order, const struct batch *batch)
{
    struct tracker *tracker = tracker_of(order);
    const char *caller = tracker->findings->command;
    tracker->findings->command = tracker->command_names[batch->command];
    tracker->queue = batch->queue;
    tracker->family = (uint8_t)batch->queue->family;
    tracker->old_submit = batch->kind == BATCH_SUBMIT;
    tracker->command_buffer = (struct ref){0};
    tracker->queue_labels = batch->labels;
    tracker->told_of = NULL;
    tracker->event = (struct event){.submit = batch->submit & ((1ull << 56) - 1),
                                    .place = batch->place,
                                    .command = batch->command,
                                    .queue = batch->queue->number};
    for (size_t i = 0; i < batch->logs.count; i++) {
        const struct batch_log *log = &batch->logs.items[i];
        tracker->command_buffer = log->command_buffer;
        /* The layer keeps one state for all the devices of a group. */
        bool unplaced = order->unplaced;
        order->unplaced |= log->some_devices;
        if (UNLIKELY(log->some_devices))
            explain_some_devices(tracker);
        replay_log(tracker, log->bytes, log->size);
        order->unplaced = unplaced;
    }
    for (size_t i = 0; i < batch->presents.count; i++)
        replay_present(tracker, &batch->presents.items[i]);
    if (UNLIKELY(tracker->suspects.resources.first || tracker->suspects.strays.first))
        suspicions_age(tracker, batch->presents.count > 0);
    tracker->findings->command = caller;
}

static bool sets_marks(const struct batch *batch, const struct marks *marks, uint32_t first,
                       uint32_t count)
{
    for (size_t i = 0; i < batch->logs.count; i++) {
        const struct batch_log *log = &batch->logs.items[i];
        for (size_t at = 0; at < log->size;) {
            const struct op_mark *op = (const struct op_mark *)(log->bytes + at);
            at += op->op.size;
            if (op->op.kind == OP_MARK && ref_get(op->object) == marks &&
                op->first < (uint64_t)first + count && first < (uint64_t)op->first + op->count)
                return true;
        }
    }
    return false;
}

const struct order_client replay_client = {
    .execute = execute,
    .sets_marks = sets_marks,
    .unplaced = explain_unplaced,
    .abandoned = explain_abandoned,
    .stopped = explain_stopped,
};

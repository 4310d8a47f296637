/* The ownership of every range of one device. Makes no Vulkan call. Needs the device's lock. */
#pragma once

#include "base/sort.h"
#include "report/finding.h"
#include "track/access.h"
#include "track/queue.h"
#include "track/resource.h"
#include "track/sync.h"

/* One half of an ownership transfer, seen from the family that executes it. */
struct transfer {
    struct range range;
    uint32_t old_layout, new_layout;
    uint64_t scope; /* of an acquire: the first scope that maintenance8's flag gives it, or zero */
    uint8_t peer;   /* the other family */
};

struct tracker {
    /* The command being replayed. */
    struct queue *queue;
    uint8_t family;
    struct event event; /* all but its kind and peer */
    struct ref command_buffer;
    uint32_t queue_labels;
    /* Its last finding about a use. One command may name a resource many times. */
    const struct resource *told_of;
    uint32_t told;   /* a bit for each id, modulo 32 */
    bool old_submit; /* by vkQueueSubmit, whose VUIDs differ */
    bool late;       /* replayed some time after it ran, so descriptors may have changed */
    bool unplaced;   /* its order among other queues' work is unknown */

    struct range_heap ranges;
    ARRAY(struct segment *) gathered;
    ARRAY(struct keyed) sorting; /* room for the replay to work in */
    struct pool bindings, watch_entries;
    struct places places;

    /* The schedule. */
    ARRAY(struct queue *) queues; /* by number */
    struct clock host;
    struct signal scratch;
    struct clock common; /* of the objects in a wait for any */
    struct list spare_batches;
    size_t held_count;
    uint64_t submits, transfers, families_used;
    bool stopped; /* nothing more is checked */
    bool told_unplaced;

    /* For each family and bit of enum unseen, the value of `submits` at its last such work. */
    uint64_t unseen_at[FAMILY_LIMIT][4];

    /* Constant, set by the owner. */
    struct findings *findings;
    const char *const *command_names;
    const struct table *buffers, *images, *semaphores;
    /* Hands the operations of one command buffer to the functions below. */
    void (*replay)(struct tracker *tracker, const unsigned char *log, size_t size);
    bool advice;
    enum unseen always_unseen;
    uint32_t family_count;
    VkQueueFlags family_flags[FAMILY_LIMIT];
    uint32_t
        optimal_transfers[FAMILY_LIMIT]; /* maintenance9: to which families each may pass images */
};

/* After the device's objects have been destroyed. */
void tracker_finish(struct tracker *tracker);
/* Says HANDOFF-unchecked with this reason, once, and checks nothing more. */
void tracker_stop(struct tracker *tracker, const char *reason);
/* Frees the places that nothing refers to, if there are enough to be worth it. */
void tracker_collect_places(struct tracker *tracker);

/* The command being replayed makes this access. `share` is SHARE_ALL for a buffer. */
void tracker_access(struct tracker *tracker, struct resource *resource, struct range range,
                    enum access access, uint32_t share);
void tracker_release(struct tracker *tracker, struct resource *resource,
                     const struct transfer *transfer);
void tracker_acquire(struct tracker *tracker, struct resource *resource,
                     const struct transfer *transfer);
/* The command being replayed may write resources that the layer cannot name. */
void tracker_unseen(struct tracker *tracker, enum unseen unseen);
/* The host writes this range of an image with a Vulkan command (host image copy). */
void tracker_host_write(struct tracker *tracker, struct resource *resource, struct range range);

/* Appends 'buffer "name"' or 'image 0x1234'. */
void resource_append_name(const struct resource *resource, struct text *text);
/* Adds the resource as the finding's next object, and sets the finding's shape. */
void resource_describe(const struct resource *resource, struct finding *finding);

static inline struct event tracker_event(const struct tracker *tracker, enum event_kind kind,
                                         uint8_t peer)
{
    struct event event = tracker->event;
    event.kind = (uint8_t)kind;
    event.peer = peer;
    return event;
}

static inline uint8_t tracker_family_of(const struct tracker *tracker, unsigned queue)
{
    return (uint8_t)tracker->queues.items[queue]->family;
}

#include "observe/judging.h"

#include <stdlib.h>

#include "observe/attribution.h"
#include "track/certainty.h"
#include "track/races.h"
#include "track/uses.h"

/* Shaders that touch other words in every frame would split a buffer's map for ever. From this many
 * segments on, an access that changes no ownership leaves no exact trace. */
enum {
    CROWDED = 4096
};

struct judge {
    struct observer *observer;
    struct tracker *tracker;
    const struct ticket *ticket; /* NULL unless its notes have been read */
    bool untimely; /* it has notes that cannot be used, through no fault of its shaders */
    size_t share;  /* the one last found */
    struct reading reading;
    struct gathering gathering;
    struct text note;
    const struct touched *placed; /* within the command, the last to be given a place; or NULL */
    uint32_t place;
    struct range hull; /* of what the command touched in the buffer being judged */
};

struct judge *judge_create(struct observer *observer)
{
    struct judge judge = {observer, .tracker = &observer->context->tracker};
    return mem_copy(&judge, sizeof(judge));
}

void judge_destroy(struct judge *judge)
{
    if (!judge)
        return;
    reading_finish(&judge->reading);
    array_finish(&judge->gathering.touched);
    text_finish(&judge->note);
    mem_free(judge);
}

void judge_begin(struct judge *judge, struct ticket *ticket)
{
    bool noted = ticket && ticket->table;
    /* Since a batch that is replayed late ran, its descriptors and addresses may have changed. */
    judge->untimely =
        noted && (ticket_progress(ticket) != TICKET_FINISHED || judge->tracker->order.late);
    judge->ticket =
        noted && !judge->untimely && reading_take(&judge->reading, ticket) ? ticket : NULL;
    judge->share = 0;
    if (judge->ticket && judge->reading.appended > ticket->table->size / 2)
        judge->observer->crowded_size = 2 * ticket->table->size;
}

/* The segment that holds the range, if the map is crowded and the access can be no fault there. */
static const struct segment *crowded_but_settled(const struct tracker *tracker,
                                                 struct resource *resource, struct range range,
                                                 bool write)
{
    if (resource->is_image || resource->map.splits <= CROWDED)
        return NULL;
    const struct segment *segment = range_map_find(&resource->map, range.begin);
    const struct ownership *is = &segment->state.is;
    bool settled = segment->end >= range.end && is->contents == CONTENTS_INTACT &&
                   !(is->flags & STATE_RELEASED) &&
                   (resource->concurrent ? resource->users >> tracker->family & 1
                                         : is->owner == tracker->family);
    return settled && follows_all(tracker->queue, &segment->state, write) ? segment : NULL;
}

static void apply(struct judge *judge, const struct touched *touched, struct range range,
                  bool write)
{
    static const enum access reads[] = {ACCESS_READ, ACCESS_READ_SOME, ACCESS_MAY_READ};
    static const enum access writes[] = {ACCESS_WRITE, ACCESS_WRITE_SOME, ACCESS_MAY_WRITE};
    struct tracker *tracker = judge->tracker;
    struct resource *resource = touched->resource;
    enum access access = (write ? writes : reads)[touched->certainty];
    const struct segment *own = crowded_but_settled(tracker, resource, range, write);
    if (own) {
        access = write ? ACCESS_COULD_WRITE : ACCESS_MAY_READ;
        range = (struct range){.begin = own->begin, .end = own->end};
    }

    /* An access is often found to be wrong by a later command, so it leaves its place behind. */
    const struct touched *placed = judge->placed;
    if (!placed || placed->site != touched->site || placed->element != touched->element ||
        placed->variable != touched->variable)
        judge->place = attributed_place(tracker, judge->placed = touched, &judge->note);
    struct finding *before = tracker->findings->last;
    uint32_t commands_place = tracker->event.place;
    tracker->event.place = judge->place;
    tracker_access(tracker, resource, range, access, SHARE_ALL);
    tracker->event.place = commands_place;
    for (struct finding *finding = before ? before->next : tracker->findings->first; finding;
         finding = finding->next)
        attribute_finding(finding, tracker, touched, range, judge->hull);
}

static bool overlap(const struct resource *resource, struct range a, struct range b)
{
    if (!resource->is_image)
        return a.begin < b.end && b.begin < a.end;
    return a.planes & b.planes && a.mip < b.mip + b.mips && b.mip < a.mip + a.mips &&
           a.layer < b.layer + b.layers && b.layer < a.layer + a.layers;
}

/* Whether the read may have found what the write left. */
static bool may_follow(const struct touched *read, const struct touched *write)
{
    if (!write->site)
        return true;
    if (!read->site || read->shader != write->shader)
        return !write->site->updates;
    return !site_reads_first(&read->shader->probes, read->site, write->site);
}

/* Applies what is left of a read without the bytes that the command may have written before. The
 * writes are of the same resource, in order. */
static void apply_read(struct judge *judge, const struct touched *read, const struct touched *write,
                       const struct touched *end)
{
    struct range left = read->range;
    for (; write < end && (read->resource->is_image || write->range.begin < left.end); write++) {
        if (!write->writes || !overlap(read->resource, left, write->range) ||
            !may_follow(read, write))
            continue;
        if (read->certainty != TOUCHED_ALL)
            return;
        if (left.begin < write->range.begin)
            apply(judge, read, (struct range){.begin = left.begin, .end = write->range.begin},
                  false);
        if (write->range.end >= left.end)
            return;
        left.begin = write->range.end;
    }
    apply(judge, read, left, false);
}

static int compare(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

/* By age, not by address, so that findings come in the same order in every run. */
static int compare_touched(const void *left, const void *right)
{
    const struct touched *a = left, *b = right;
    int order = compare(ref_to(a->resource).serial, ref_to(b->resource).serial);
    order = order ? order : compare(a->range.begin, b->range.begin);
    order = order ? order : compare(a->shader->stage, b->shader->stage);
    return order ? order : compare(a->site ? a->site->order : 0, b->site ? b->site->order : 0);
}

static void apply_resource(struct judge *judge, const struct touched *first,
                           const struct touched *end)
{
    const struct touched *write = first;
    judge->hull = first->range;
    for (const struct touched *at = first; at < end; at++)
        judge->hull.end = MAX(judge->hull.end, at->range.end);
    for (const struct touched *read = first; read < end; read++) {
        while (write < end && (!write->writes || (!read->resource->is_image &&
                                                  write->range.end <= read->range.begin)))
            write++;
        if (read->reads)
            apply_read(judge, read, write, end);
    }
    /* The exact ones last, so that nothing casts doubt on them. */
    for (int certainty = TOUCHED_MAYBE; certainty >= TOUCHED_ALL; certainty--)
        for (write = first; write < end; write++)
            if (write->writes && (int)write->certainty == certainty)
                apply(judge, write, write->range, true);
}

static void apply_touched(struct judge *judge)
{
    struct touched *touched = judge->gathering.touched.items;
    size_t count = judge->gathering.touched.count;
    judge->placed = NULL;
    if (judge->gathering.unseen)
        tracker_unseen(judge->tracker, judge->gathering.unseen);
    if (count > 1)
        qsort(touched, count, sizeof(*touched), compare_touched);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && touched[end].resource == touched[first].resource)
            end++;
        apply_resource(judge, touched + first, touched + end);
    }
}

static const struct logged_stream *stream_at(const struct op_observed *op, size_t at)
{
    for (uint32_t i = 0; i < op->stream_count; i++)
        if (logged_streams(op)[i].replaces == at)
            return &logged_streams(op)[i];
    return NULL;
}

/* What a static access comes to, given that the command ran. */
static enum access once_run(const struct op_observed *op, const struct logged_stream *stream,
                            enum access access)
{
    if (access != ACCESS_MAY_READ || op->kind == TRACE || op->kind == DRAW_MANY ||
        (stream && !stream->stream.certain))
        return access;
    return op->kind == DRAW_INDEXED && !stream ? ACCESS_READ : ACCESS_READ_SOME;
}

/* The accesses that no shader makes: parameters, indices, and so on. */
static void apply_fixed(struct judge *judge, const struct op_observed *op)
{
    const unsigned char *guarded = (const unsigned char *)op + op->op.size;
    for (size_t at = 0; at < op->guarded; at += ((const struct op *)(guarded + at))->size) {
        const struct op_access *logged = (const struct op_access *)(guarded + at);
        if (logged->op.kind != OP_ACCESS)
            continue;
        const struct logged_stream *stream = stream_at(op, at);
        struct resource *resource = ref_get((struct ref){logged->resource, logged->serial});
        enum access access = logged->op.detail & ~OP_FIRST_ACCESS;
        if (!resource || (stream && stream->noted) ||
            (!judge->gathering.ran && access_is_possible(access)))
            continue;
        tracker_access(judge->tracker, resource, logged->range,
                       resource->traits & TRAIT_ALIASED ? access : once_run(op, stream, access),
                       logged->share);
    }
}

static const struct share *find_share(struct judge *judge, uint64_t recording)
{
    const struct ticket *ticket = judge->ticket;
    for (size_t i = 0; ticket && i < ticket->shares.count; i++) {
        if (ticket->shares.items[judge->share].recording == recording)
            return &ticket->shares.items[judge->share];
        judge->share = (judge->share + 1) % ticket->shares.count;
    }
    return NULL;
}

size_t judge_command(struct observer *observer, const struct op *op)
{
    struct judge *judge = observer->judge;
    if (op->detail) {
        observer->unobserved[op->detail - 1]++;
        return 0;
    }
    const struct op_observed *command = (const struct op_observed *)op;
    const struct share *share = find_share(judge, command->recording);
    if (!share || share->spoiled ||
        !gather_command(&judge->gathering, observer->context, &judge->reading, command,
                        share->base + command->number)) {
        observer->unobserved[judge->untimely ? UNOBSERVED_UNFINISHED : UNOBSERVED_OVERFLOW]++;
        return 0;
    }
    observer->observed++;
    judge->tracker->told_of = NULL;
    apply_fixed(judge, command);
    apply_touched(judge);
    return command->guarded;
}

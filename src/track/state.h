/* What is known of one range. */
#pragma once

#include <string.h>

#include "track/range.h"
#include "track/touch.h"

/* Families as the tracker stores them: an index below FAMILY_LIMIT, or one of these. */
enum {
    FAMILY_FOREIGN = 0xfd,
    FAMILY_EXTERNAL = 0xfe,
    FAMILY_NONE = 0xff
};

enum event_kind {
    EVENT_NONE,
    EVENT_READ,
    EVENT_MAY_READ,
    EVENT_PRESENTED,
    EVENT_WRITTEN,
    EVENT_PARTLY_WRITTEN,
    EVENT_MAY_WRITE,
    EVENT_DISCARDED,
    EVENT_TRANSITIONED,
    EVENT_RELEASED,
    EVENT_ACQUIRED,
    EVENT_ALIAS_MOVED,
    EVENT_ALIAS_WRITTEN,
};

/* Whether it replaces the contents or moves them. */
static inline bool event_changes_contents(enum event_kind kind)
{
    return kind != EVENT_NONE && kind != EVENT_READ && kind != EVENT_MAY_READ &&
           kind != EVENT_PRESENTED;
}

static inline bool event_is_transfer(enum event_kind kind)
{
    return kind == EVENT_RELEASED || kind == EVENT_ACQUIRED || kind == EVENT_ALIAS_MOVED;
}

/* One line of history. */
struct event {
    uint64_t submit : 56;
    uint64_t peer : 8; /* the other family of a release or acquire */
    uint32_t place;
    uint16_t command;
    uint8_t queue;
    uint8_t kind;
};

enum contents {
    CONTENTS_INTACT,
    CONTENTS_BLANK,     /* discarded, and not written since */
    CONTENTS_UNWRITTEN, /* by any device command; the host may have filled it */
    CONTENTS_OUTSIDE,   /* in shared memory, and neither acquired nor written here */
    CONTENTS_TAKEN,     /* lost when `taker` took the range from `loser` with no transfer */
    CONTENTS_THROWN,    /* discarded by `taker` before anybody read what `loser` had written */
    CONTENTS_ALIASED,   /* lost to the transfer of a resource in the same memory */
};

/* Whether not even the owner may read them. */
static inline bool contents_are_undefined(enum contents contents)
{
    return contents != CONTENTS_INTACT && contents != CONTENTS_BLANK &&
           contents != CONTENTS_UNWRITTEN;
}

enum state_flag {
    /* The owner, or the contents, may be other than this says. */
    STATE_DOUBT = 1 << 0,

    /* What the owner has done since it became that: written all of it, written some part, written
     * it only through shaders when it held nothing, and read it (or possibly). */
    STATE_FILLED = 1 << 1,
    STATE_FILLED_WITHIN = 1 << 2,
    STATE_SHADER_MADE = 1 << 3,
    STATE_CONSUMED = 1 << 4,
    STATE_OWNERS_DEEDS = STATE_FILLED | STATE_FILLED_WITHIN | STATE_SHADER_MADE | STATE_CONSUMED,

    /* Released from `source` to `destination` and not acquired. */
    STATE_RELEASED = 1 << 5,
    /* With RELEASED: written since, so usable again, but not to be acquired unless MEDDLED. */
    STATE_OVERWRITTEN = 1 << 6,
    /* With RELEASED: a write since is likely, and none is certain. */
    STATE_MEDDLED = 1 << 7,
    /* With RELEASED: a use before the acquire has been reported, so further uses pass. */
    STATE_MISUSED = 1 << 8,
    /* With RELEASED: a fault of this transfer has been reported, so all the rest of it passes. */
    STATE_EXCUSED = 1 << 9,
    /* Acquired from `source` with no release, which may yet be submitted. */
    STATE_ORPHAN = 1 << 10,
    /* Kept for advice only: acquired as the range `moved`, and not read since. */
    STATE_ARRIVED = 1 << 11,
    /* With TAKEN or THROWN contents: nobody had read what was lost. */
    STATE_WASTED = 1 << 12,
    /* The rivals are families that a reported fault took the range from. */
    STATE_BLAMED = 1 << 13,

    /* See track/suspicion.h: `suspect` awaits an explanation; has done so since the last review;
     * has been reported. */
    STATE_SUSPECTED = 1 << 14,
    STATE_OVERDUE = 1 << 15,
    STATE_WARNED = 1 << 16,
    STATE_SUSPICION = STATE_SUSPECTED | STATE_OVERDUE | STATE_WARNED,

    /* With ORPHAN: the acquirer owned it already, so the barrier may have been meant as a release.
     */
    STATE_REVERSED = 1 << 17,
    /* `source` has released it to two families. With RELEASED neither has
     * acquired it; without, `destination` is the one that has not. */
    STATE_FORKED = 1 << 18,
};

enum {
    EARLIER_SHIFT = 24, /* where the flags keep the family of a fork's earlier release */
    HISTORY = 4,
    TILES_ALL = 0xffff,
    SEVERAL_QUEUES = 0xff
};

/* The part of a state that neighbours must agree on to merge. Unused fields are zero. */
struct ownership {
    uint8_t owner; /* FAMILY_NONE for a concurrent resource, unless it was moved outside or back */
    uint8_t contents;
    uint8_t loser, taker;
    uint8_t source, destination;
    uint16_t tiles; /* CONTENTS_TAKEN: how much has been rewritten, out of TILES_ALL */
    uint32_t flags;
    uint32_t rivals; /* other families that may have taken the range by writing it */
    uint32_t old_layout, new_layout;
    struct range moved;
};

/* The uses that a later one can race with. */
struct touches {
    touch written; /* the last exact write, transition, release or acquire */
    touch read[2]; /* the last exact reads since then, on two different queues */
    touch vaguely_written, vaguely_read; /* the last of each since then */
    moment handed; /* the pending release, or else the last acquire from another family */
    uint8_t queue; /* of all of these, or SEVERAL_QUEUES */
};

struct state {
    struct ownership is;
    struct event history[HISTORY]; /* newest first */
    struct touches used;
    struct event suspect; /* with STATE_SUSPECTED; `peer` is set if it followed no write in order */
};

/* Of a range that nobody has used. */
static inline struct state state_fresh(void)
{
    return (struct state){.is = {.owner = FAMILY_NONE, .contents = CONTENTS_UNWRITTEN}};
}

/* A run of like events, such as a texture's reads, takes one line of history. */
static inline void state_note(struct state *state, struct event event)
{
    struct event *history = state->history;
    if (history[0].kind != event.kind || history[0].queue != event.queue ||
        event_is_transfer(event.kind))
        for (int i = HISTORY - 1; i > 0; i--)
            history[i] = history[i - 1];
    history[0] = event;
}

/* An exact write, which stands for the uses before it. */
static inline void state_note_write(struct state *state, touch write)
{
    state->used = (struct touches){
        .written = write, .handed = state->used.handed, .queue = (uint8_t)moment_queue(write)};
}

static inline void state_note_queue(struct state *state, touch used)
{
    if (state->used.queue != moment_queue(used))
        state->used.queue = SEVERAL_QUEUES;
}

static inline void state_note_read(struct state *state, touch read)
{
    struct touches *used = &state->used;
    state_note_queue(state, read);
    if (!reach_is_exact(touch_reach(read))) {
        used->vaguely_read = read;
        return;
    }
    if (moment_queue(used->read[0]) != moment_queue(read))
        used->read[1] = used->read[0];
    used->read[0] = read;
}

static inline void state_note_vague_write(struct state *state, touch write)
{
    state_note_queue(state, write);
    state->used.vaguely_written = write;
}

/* No transfer is under way and nothing is to be remembered, so its owner takes the short cuts. */
static inline bool state_is_plain(const struct state *state)
{
    return !(state->is.flags & ~(uint32_t)(STATE_DOUBT | STATE_OWNERS_DEEDS));
}

/* Also, its owner can read it with no finding. */
static inline bool state_is_usable(const struct state *state)
{
    return state_is_plain(state) && !contents_are_undefined(state->is.contents);
}

/* Released, and neither acquired nor rewritten. */
static inline bool state_in_transit(const struct state *state)
{
    return (state->is.flags & (STATE_RELEASED | STATE_OVERWRITTEN)) == STATE_RELEASED;
}

/* In transit, and a use has been or need not be reported. */
static inline bool state_is_pardoned(const struct state *state)
{
    return state_in_transit(state) && (state->is.flags & (STATE_MISUSED | STATE_EXCUSED));
}

static inline bool state_is_filled(const struct state *state)
{
    return state->is.flags & (STATE_FILLED | STATE_FILLED_WITHIN);
}

static inline void state_set_contents(struct state *state, enum contents contents)
{
    state->is.contents = (uint8_t)contents;
    state->is.loser = state->is.taker = 0;
    state->is.tiles = 0;
    state->is.flags &= ~(uint32_t)STATE_WASTED;
}

/* The state's range is being cut in two, so what happened within it may be in the other part. */
void state_divide(struct state *state);

/* Whether one state can stand for both neighbours. Ranges that one command last used together merge
 * even if they got there by different ways. Without that, an image filled layer by layer would stay
 * in pieces for life. */
static inline bool states_can_merge(const struct state *a, const struct state *b)
{
    if (memcmp(&a->history[0], &b->history[0], sizeof(struct event)) != 0 ||
        memcmp(&a->is, &b->is, sizeof(a->is)) != 0)
        return false;
    /* A table that could have been written is not the range that a shader was given to write. */
    return a->history[0].kind != EVENT_MAY_WRITE ||
           !a->used.vaguely_written == !b->used.vaguely_written;
}

/* Makes `state` that one. */
void state_absorb(struct state *state, const struct state *neighbour);

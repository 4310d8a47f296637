/* What the notes of one rewritten shader mean.
 *
 * A site is an instruction that touches a resource. A probe is code that was added to note the part
 * that is known only at run time. It serves every site of a block that has this part in common.
 * Where that is just an index, the block's other probes of the same index follow it, and need no
 * code. */
#pragma once

#include "base/memory.h"
#include "rewrite/notes.h"
#include "shader/usage.h"

/* Pointers that are pushed beyond this are noted like any others. */
enum {
    PUSHED_LIMIT = 256
};

/* What a probe's position holds. */
enum probe_kind {
    PROBE_FLAG,           /* nothing: its sites are constant, and one flag says that they ran */
    PROBE_ELEMENT,        /* the index into a descriptor array */
    PROBE_OFFSET,         /* in units, or in texels; signed, from a pushed pointer */
    PROBE_ELEMENT_OFFSET, /* see position_element() */
    PROBE_HANDLE,         /* the variable, then NOTE_ELEMENT_BITS of element */
    PROBE_ADDRESS,        /* see probe_address() */
    PROBE_VERTEX,
    PROBE_INSTANCE,
};

struct probe {
    enum probe_kind kind;
    uint32_t unit; /* the bytes from one position to the next */
    uint32_t first_site, site_count;
    uint32_t leader; /* the hashed probe whose notes it reads, which is itself unless it follows */
};

struct extent {
    uint32_t offset, size;
};

struct site {
    uint32_t variable, element; /* unless the probe has them, or it is an address */
    uint32_t pushed;            /* in place of those; see struct origin */
    int64_t offset;             /* from the probe's position */
    /* The bytes from there on, in rising order. With none, it touches some part of the view, or
     * of the buffer from there on. */
    uint32_t first_extent, extent_count;
    uint32_t order;      /* in which an invocation can first reach it */
    uint32_t file, line; /* in `names`; zero if unknown */
    bool reads, writes;
    bool updates; /* whenever it writes, the invocation has just read the same bytes */
    bool repeats; /* an invocation may reach it again */
};

/* A descriptor or an array of them. */
struct variable {
    uint32_t set, binding;
    uint32_t name; /* in `names` */
    enum descriptor_kind kind;
    bool arrayed;
};

struct probes {
    ARRAY(struct probe) flags; /* from FIRST_FREE_FLAG on */
    ARRAY(struct probe) hashed;
    ARRAY(struct site) sites;
    ARRAY(struct extent) extents;
    ARRAY(struct variable) variables;
    ARRAY(char) names;   /* terminated strings, of which the first is empty */
    uint32_t pushed_end; /* of the pointers that sites start from, in the push constants */
    bool communicates;   /* one invocation may read what another has written */
    bool spills;         /* it reads the program's push constants from their copy */
};

static inline uint32_t probes_flag_words(const struct probes *probes)
{
    return (uint32_t)(FIRST_FREE_FLAG + probes->flags.count + 31) / 32;
}

/* How many numbers the shader uses. Its hashed probes and its words of flags count separately. */
uint32_t probes_numbers(const struct probes *probes);
/* The low 48 bits of the address that a position stands for. */
uint64_t probe_address(const struct probe *probe, uint64_t position);
/* Whether bytes that both sites touched were surely read before that write. */
bool site_reads_first(const struct probes *probes, const struct site *read,
                      const struct site *write);
void probes_finish(struct probes *probes);

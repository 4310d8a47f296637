#include "rewrite/probes.h"

#include "base/macros.h"

uint32_t probes_numbers(const struct probes *probes)
{
    return MAX(probes_flag_words(probes), (uint32_t)probes->hashed.count);
}

/* The bits that count less than a unit have gone to the top, so that neighbouring items have
 * neighbouring positions however their array is aligned. */
uint64_t probe_address(const struct probe *probe, uint64_t position)
{
    const uint64_t span = UINT64_C(1) << 48;
    uint64_t address = position * probe->unit;
    return (address | address / span) % span;
}

bool site_reads_first(const struct probes *probes, const struct site *read,
                      const struct site *write)
{
    return write->updates ||
           (!probes->communicates && !read->repeats && read->order < write->order);
}

void probes_finish(struct probes *probes)
{
    array_finish(&probes->flags);
    array_finish(&probes->hashed);
    array_finish(&probes->sites);
    array_finish(&probes->extents);
    array_finish(&probes->variables);
    array_finish(&probes->names);
}

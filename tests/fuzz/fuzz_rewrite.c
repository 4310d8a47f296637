/* Any bytes as a SPIR-V module: no crash, whole instructions, and probes that keep their own rules.
 */
#include <stdlib.h>

#include "fuzz/fuzz.h"
#include "unit/rewrite/requests.h"

static void check_probe(const struct probes *probes, struct probe probe)
{
    bool named = probe.kind != PROBE_ADDRESS && probe.kind != PROBE_HANDLE;
    if ((size_t)probe.first_site + probe.site_count > probes->sites.count ||
        (probe.kind == PROBE_ADDRESS && __builtin_popcount(probe.unit) != 1))
        abort();
    for (uint32_t i = 0; i < probe.site_count; i++) {
        struct site site = probes->sites.items[probe.first_site + i];
        if ((site.pushed ? site.pushed - 1 + sizeof(uint64_t) > probes->pushed_end
                         : named && site.variable >= probes->variables.count) ||
            site.file >= probes->names.count ||
            (size_t)site.first_extent + site.extent_count > probes->extents.count)
            abort();
    }
}

static void check(const struct rewritten *out)
{
    size_t at = SOURCE_HEADER_WORDS;
    while (at < out->code.count && out->code.items[at] >> 16)
        at += out->code.items[at] >> 16;
    if (at != out->code.count || out->probes.pushed_end > PUSHED_LIMIT)
        abort();
    for (size_t i = 0; i < out->probes.flags.count; i++)
        check_probe(&out->probes, out->probes.flags.items[i]);
    for (size_t i = 0; i < out->probes.hashed.count; i++)
        check_probe(&out->probes, out->probes.hashed.items[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint32_t *code = mem_copy(data, size);
    struct rewrite_request request = request_for(code, size);
    /* The generator's number means nothing to the rewriter. */
    request.few_turns = size > 8 && data[8] & 1;
    request.wide = size > 8 && data[8] & 2;
    request.push_offset = size > 8 && data[8] & 2 ? 0 : request.push_offset;
    struct rewritten out = {0};
    if (shader_rewrite(&request, &out) == REWRITE_DONE)
        check(&out);
    rewritten_finish(&out);
    mem_free(code);
    return 0;
}

#include "rules/rules.h"

#include "objects/coverage.h"
#include "rules/vocabulary.h"

void rules_init(struct rules *rules, const struct device_profile *profile,
                uint32_t application_version, bool protected_no_fault)
{
    bool open_ended = coverage_has_unknown(profile);
    *rules = (struct rules){
        .undefined_stages = open_ended ? 0 : ~KNOWN_STAGES,
        .undefined_accesses = open_ended ? 0 : ~KNOWN_ACCESSES,
        .family_count = profile->family_count,
        .open_ended = open_ended,
        .synchronization2 = profile->synchronization2,
        .separate_aspects = profile->separate_depth_stencil_layouts,
        .external = application_version >= VK_API_VERSION_1_1 ||
                    profile_has_extension(profile, "VK_KHR_external_memory"),
        .foreign = profile_has_extension(profile, "VK_EXT_queue_family_foreign"),
        .protected_no_fault = protected_no_fault,
        /* A later version may take the feature into a structure of its own. */
        .all_stages_feature = profile->maintenance8 || open_ended,
        .all_stages_defined = open_ended || profile_has_extension(profile, "VK_KHR_maintenance8"),
    };
}

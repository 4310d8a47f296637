/* The short cut for ordinary barriers agrees with the exact checks, on values near every edge. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/hash.h"
#include "rules/ordinary.h"
#include "track/upkeep.h"

static uint64_t draws;

static uint32_t below(size_t limit)
{
    draws++;
    return (uint32_t)(hash_bytes(0, &draws, sizeof(draws)) % limit);
}

/* Mostly the first, so that many barriers have one oddity alone. */
static uint64_t pick(const uint64_t *values, size_t count)
{
    return values[below(4) ? 0 : below(count)];
}

#define PICK(...) pick((uint64_t[]){__VA_ARGS__}, COUNT_OF(((uint64_t[]){__VA_ARGS__})))
#define PICK32(...) (uint32_t) PICK(__VA_ARGS__)

static uint32_t any_family(void)
{
    return PICK32(below(2), 2, 3, VK_QUEUE_FAMILY_IGNORED, VK_QUEUE_FAMILY_EXTERNAL,
                  VK_QUEUE_FAMILY_FOREIGN_EXT);
}

static VkImageLayout any_layout(void)
{
    return PICK32(1, 0, 7, 8, 9, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
                  VK_IMAGE_LAYOUT_ZERO_INITIALIZED_EXT);
}

static struct barrier any_barrier(enum scope form)
{
    bool ignored = !below(4);
    return (struct barrier){
        .form = form,
        .type = PICK32(0, 1),
        .source_stages = PICK(1, VK_PIPELINE_STAGE_2_HOST_BIT, 1ull << 62),
        .destination_stages = PICK(1, VK_PIPELINE_STAGE_2_HOST_BIT, 1ull << 62),
        .source_access = PICK(0, 1ull << 62),
        .destination_access = PICK(0, 1ull << 62),
        .source_family = ignored ? VK_QUEUE_FAMILY_IGNORED : any_family(),
        .destination_family = ignored ? VK_QUEUE_FAMILY_IGNORED : any_family(),
        .offset = PICK(0, 1, 255, 256, UINT64_MAX),
        .size = PICK(VK_WHOLE_SIZE, 0, 1, 255, 256, 257, UINT64_MAX - 1),
        .old_layout = any_layout(),
        .new_layout = any_layout(),
        .subresources = {PICK32(1, 0, 2, 4, 6, 0x10, 0x11), PICK32(0, 1, 2, 3, 65536),
                         PICK32(UINT32_MAX, 0, 1, 3, 4, 65537), PICK32(0, 1, 2),
                         PICK32(UINT32_MAX, 0, 1, 2, 3)},
    };
}

static struct resource *any_resource(struct context *context, bool is_image)
{
    VkSharingMode sharing = PICK32(VK_SHARING_MODE_EXCLUSIVE, VK_SHARING_MODE_CONCURRENT);
    bool volume = !below(4);
    VkImageCreateInfo image = {
        .flags = volume ? PICK32(0, VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT)
                        : PICK32(0, VK_IMAGE_CREATE_DISJOINT_BIT),
        .imageType = volume ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D,
        .format = PICK32(VK_FORMAT_R8_UNORM, VK_FORMAT_D16_UNORM, VK_FORMAT_S8_UINT,
                         VK_FORMAT_D16_UNORM_S8_UINT, VK_FORMAT_G8_B8R8_2PLANE_420_UNORM),
        .extent = {4, 4, volume ? 4 : 1},
        .mipLevels = 3,
        .arrayLayers = volume ? 1 : 2,
        .sharingMode = sharing,
    };
    if (is_image)
        image_init(context, object_create(&context->registry, &image_class, 1), &image);
    else
        buffer_init(context, object_create(&context->registry, &buffer_class, 1),
                    &(VkBufferCreateInfo){.size = 256, .sharingMode = sharing});
    struct resource *resource = context_find(context, is_image ? KIND_IMAGE : KIND_BUFFER, 1);
    resource->bound = below(8);
    return resource;
}

static void an_ordinary_barrier_breaks_no_rule(void **state)
{
    (void)state;
    static struct context context = {
        .profile = {.api_version = VK_API_VERSION_1_0, .family_count = 3, .maintenance9 = true}};
    struct rules rules;
    rules_init(&rules, &context.profile, VK_API_VERSION_1_0, false);
    unsigned ordinary[4] = {0};
    for (unsigned i = 0; i < 200000; i++) {
        enum scope form = i % COUNT_OF(ordinary);
        bool is_image = form_is_image(form);
        struct site site = {.rules = &rules, .in_pass = !below(8)};
        site.command = !form_is_old(form)
                           ? SCOPE_vkCmdPipelineBarrier2
                           : PICK32(SCOPE_vkCmdPipelineBarrier, SCOPE_vkCmdWaitEvents);
        struct barrier b = any_barrier(form);
        void *resource = any_resource(&context, is_image);
        struct range quick, exact;
        if (!barrier_is_ordinary(&site, &b, resource, &quick))
            continue;
        ordinary[form]++;
        assert_int_equal(
            is_image ? image_faults(&site, &b, resource) : buffer_faults(&site, &b, resource), 0);
        assert_true(is_image ? image_range(resource, &b.subresources, &exact)
                             : buffer_range(resource, b.offset, b.size, &exact));
        assert_true(range_equal(quick, exact));
    }
    for (size_t form = 0; form < COUNT_OF(ordinary); form++)
        assert_true(ordinary[form] > 1000);
    registry_finish(&context.registry);
    tracker_finish(&context.tracker);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(an_ordinary_barrier_breaks_no_rule)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

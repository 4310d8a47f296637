/* Two hand-overs between queue families, done right or with one classic mistake.
 *
 *     vkhandoff run --emulate discrete -- vkhandoff-demo missing-transfer
 *
 * The program knows nothing of the layer. */
#include <stdio.h>
#include <string.h>

#include "gpu.h"

#include "cover.vert.h"
#include "pattern.comp.h"
#include "sample.frag.h"

enum mistake {
    CORRECT,
    MISSING_TRANSFER,
    MISSING_RELEASE,
    MISSING_ACQUIRE,
    MISSING_WAIT,
    WRONG_LAYOUT,
    COMPUTE_WITHOUT_TRANSFER,
    MISTAKES
};

static const char *const mistake_names[MISTAKES] = {
    "correct",      "missing-transfer", "missing-release",          "missing-acquire",
    "missing-wait", "wrong-layout",     "compute-without-transfer",
};

static bool counts_up(const uint32_t *values)
{
    for (uint32_t i = 0; i < TEXELS; i++)
        if (values[i] != i)
            return false;
    return true;
}

/* The transfer queue fills a buffer, and the graphics queue reads it. */
static bool upload_then_use(struct gpu *gpu, enum mistake mistake)
{
    uint32_t *sent, *received;
    VkBuffer staging = make_buffer(gpu, "staging", BYTES, &sent);
    VkBuffer vertices = make_buffer(gpu, "terrain vertices", BYTES, NULL);
    VkBuffer readback = make_buffer(gpu, "vertex readback", BYTES, &received);
    VkSemaphore uploaded = make_semaphore(gpu, "uploaded", VK_SEMAPHORE_TYPE_BINARY);
    VkBufferCopy all = {.size = BYTES};
    for (uint32_t i = 0; i < TEXELS; i++)
        sent[i] = i;

    /* A transfer is one barrier recorded twice: as the release on the family that has the buffer,
     * and as the acquire on the family that gets it. A semaphore orders the two. */
    VkBufferMemoryBarrier2 transfer = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER_2,
        .srcStageMask = VK_PIPELINE_STAGE_2_COPY_BIT,
        .srcAccessMask = VK_ACCESS_2_TRANSFER_WRITE_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_2_COPY_BIT,
        .dstAccessMask = VK_ACCESS_2_TRANSFER_READ_BIT,
        .srcQueueFamilyIndex = gpu->transfer.family,
        .dstQueueFamilyIndex = gpu->graphics.family,
        .buffer = vertices,
        .size = VK_WHOLE_SIZE,
    };

    VkCommandBuffer upload = begin_commands(gpu, &gpu->transfer, "upload");
    vkCmdCopyBuffer(upload, staging, vertices, 1, &all);
    if (mistake != MISSING_TRANSFER && mistake != MISSING_RELEASE)
        cmd_buffer_barrier(upload, &transfer);
    submit(gpu, &gpu->transfer, upload, VK_NULL_HANDLE, uploaded);

    VkCommandBuffer frame = begin_commands(gpu, &gpu->graphics, "frame");
    if (mistake != MISSING_TRANSFER && mistake != MISSING_ACQUIRE)
        cmd_buffer_barrier(frame, &transfer);
    vkCmdCopyBuffer(frame, vertices, readback, 1, &all);
    cmd_show_host(frame);
    submit(gpu, &gpu->graphics, frame, mistake == MISSING_WAIT ? VK_NULL_HANDLE : uploaded,
           VK_NULL_HANDLE);

    CHECK(vkDeviceWaitIdle(gpu->device));
    return counts_up(received);
}

/* A compute shader writes an image, and a draw samples it. */
static bool compute_then_draw(struct gpu *gpu, enum mistake mistake)
{
    uint32_t *received;
    struct image clouds = make_image(gpu, "clouds"), target = make_image(gpu, "target");
    VkBuffer readback = make_buffer(gpu, "target readback", BYTES, &received);
    VkSemaphore computed = make_semaphore(gpu, "computed", VK_SEMAPHORE_TYPE_BINARY);
    struct program generate = make_compute(gpu, SHADER(pattern_comp), clouds, VK_NULL_HANDLE);
    struct program draw = make_graphics(gpu, SHADER(cover_vert), SHADER(sample_frag), clouds);

    /* Both halves name the change of layout, which runs once. Within one family the first barrier
     * does it all. */
    VkImageMemoryBarrier2 start =
        image_barrier(clouds, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
    VkImageMemoryBarrier2 finish =
        image_barrier(clouds, VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
    bool transfers =
        gpu->compute.family != gpu->graphics.family && mistake != COMPUTE_WITHOUT_TRANSFER;
    if (transfers) {
        finish.srcQueueFamilyIndex = gpu->compute.family;
        finish.dstQueueFamilyIndex = gpu->graphics.family;
    }

    VkCommandBuffer weather = begin_commands(gpu, &gpu->compute, "weather");
    cmd_image_barrier(weather, &start);
    cmd_dispatch(weather, &generate);
    cmd_image_barrier(weather, &finish);
    submit(gpu, &gpu->compute, weather, VK_NULL_HANDLE, computed);

    VkCommandBuffer sky = begin_commands(gpu, &gpu->graphics, "sky");
    if (mistake == WRONG_LAYOUT)
        finish.oldLayout = finish.newLayout;
    if (transfers)
        cmd_image_barrier(sky, &finish);
    cmd_draw_and_read(sky, &draw, target, readback);
    submit(gpu, &gpu->graphics, sky, computed, VK_NULL_HANDLE);

    CHECK(vkDeviceWaitIdle(gpu->device));
    return counts_up(received);
}

static int usage(FILE *out, int status)
{
    fputs("Usage: vkhandoff-demo [CASE]\nCases:", out);
    for (int i = 0; i < MISTAKES; i++)
        fprintf(out, " %s", mistake_names[i]);
    fputs("\n", out);
    return status;
}

int main(int argc, char **argv)
{
    enum mistake mistake = CORRECT;
    while (argc > 1 && mistake < MISTAKES && strcmp(argv[1], mistake_names[mistake]) != 0)
        mistake++;
    if (argc == 2 && strcmp(argv[1], "--help") == 0)
        return usage(stdout, 0);
    if (argc > 2 || mistake == MISTAKES)
        return usage(stderr, 2);

    struct gpu gpu;
    gpu_open(&gpu);
    printf("Queue families: graphics %u, compute %u, transfer %u.\n", gpu.graphics.family,
           gpu.compute.family, gpu.transfer.family);
    fflush(stdout);
    bool intact = upload_then_use(&gpu, mistake);
    intact &= compute_then_draw(&gpu, mistake);
    gpu_close(&gpu);

    if (!intact)
        puts("The data arrived damaged.");
    else if (mistake == CORRECT)
        puts("The data arrived intact.");
    else
        puts("The data arrived intact on this driver, which hides the mistake.");
    return intact ? 0 : 1;
}

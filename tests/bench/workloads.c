#include "bench/workloads.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "base/thread.h"
#include "bench/steps.h"
#include "support/internal.h"
#include "support/shading.h"

#include "copy.comp.h"
#include "paint.frag.h"
#include "place.vert.h"

enum {
    RANGE_BYTES = 64,
    RECORDINGS_PER_ROUND = 200
};

void begin_anew(VkCommandBuffer commands)
{
    vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){
                                       .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO});
}

static void send_recorded(struct work *work, uint32_t family, VkCommandBuffer commands,
                          VkFence fence)
{
    VkSemaphoreSubmitInfo wait = {VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
                                  NULL,
                                  work->timeline,
                                  work->value,
                                  VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
                                  0},
                          signal = wait;
    signal.value = ++work->value;
    VkCommandBufferSubmitInfo buffer = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO, NULL,
                                        commands, 0};
    VkSubmitInfo2 info = {
        VK_STRUCTURE_TYPE_SUBMIT_INFO_2, NULL, 0, 1, &wait, 1, &buffer, 1, &signal};
    vkQueueSubmit2(work->app->queues[family][0], 1, &info, fence);
}

void send_next(struct work *work, uint32_t family, VkCommandBuffer commands, VkFence fence)
{
    vkEndCommandBuffer(commands);
    send_recorded(work, family, commands, fence);
}

static void wait_for_fence(struct work *work)
{
    vkWaitForFences(work->app->device, 1, &work->fence, VK_TRUE, UINT64_MAX);
    vkResetFences(work->app->device, 1, &work->fence);
}

void send_and_wait(struct work *work, VkCommandBuffer commands)
{
    send_next(work, GRAPHICS, commands, work->fence);
    wait_for_fence(work);
}

static void add_transfer(struct work *work, struct barrier move)
{
    for (int back = 0; back < 2; back++) {
        move.from = back ? COMPUTE : GRAPHICS;
        move.to = back ? GRAPHICS : COMPUTE;
        if (move.buffer) {
            work->buffer_barriers[back] = grow(work->buffer_barriers[back], work->buffer_count,
                                               sizeof(VkBufferMemoryBarrier2));
            work->buffer_barriers[back][work->buffer_count] = buffer_barrier2(move);
        } else {
            work->image_barriers[back] =
                grow(work->image_barriers[back], work->image_count, sizeof(VkImageMemoryBarrier2));
            work->image_barriers[back][work->image_count] = image_barrier2(move);
        }
    }
    ++*(move.buffer ? &work->buffer_count : &work->image_count);
}

static void prepare_resources(struct work *work)
{
    begin_anew(work->commands[0]);
    for (uint32_t i = 0; i < work->size; i++) {
        VkImage image = make_image(work->app);
        cmd_barrier(work->commands[0],
                    (struct barrier){.image = image, .new_layout = VK_IMAGE_LAYOUT_GENERAL});
        add_transfer(work, (struct barrier){.image = image});
        add_transfer(work, (struct barrier){.buffer = make_buffer(work->app, 4096)});
    }
    send_and_wait(work, work->commands[0]);
}

static void prepare_single_barriers(struct work *work)
{
    prepare_resources(work);
    work->singly = true;
}

static void prepare_ranges(struct work *work)
{
    uint32_t *order = allocate(work->size * sizeof(*order));
    uint64_t random = 1;
    for (uint32_t i = 0; i < work->size; i++) {
        random = random * 6364136223846793005u + 1442695040888963407u;
        uint32_t other = (uint32_t)(random >> 33) % (i + 1);
        order[i] = order[other];
        order[other] = i;
    }
    VkBuffer buffer = make_buffer(work->app, (VkDeviceSize)work->size * RANGE_BYTES);
    for (uint32_t i = 0; i < work->size; i++)
        add_transfer(work, (struct barrier){.buffer = buffer,
                                            .offset = (VkDeviceSize)order[i] * RANGE_BYTES,
                                            .size = RANGE_BYTES});
    free(order);
}

static void cmd_transfers(const struct work *work, VkCommandBuffer commands, int back)
{
    VkDependencyInfo buffers = {.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO}, images = buffers;
    buffers.bufferMemoryBarrierCount = work->singly ? 1 : work->buffer_count;
    images.imageMemoryBarrierCount = work->singly ? 1 : work->image_count;
    for (uint32_t i = 0; i < work->buffer_count; i += buffers.bufferMemoryBarrierCount) {
        buffers.pBufferMemoryBarriers = &work->buffer_barriers[back][i];
        vkCmdPipelineBarrier2(commands, &buffers);
    }
    for (uint32_t i = 0; i < work->image_count; i += images.imageMemoryBarrierCount) {
        images.pImageMemoryBarriers = &work->image_barriers[back][i];
        vkCmdPipelineBarrier2(commands, &images);
    }
}

static uint32_t transfer_there_and_back(struct work *work)
{
    begin_anew(work->commands[0]);
    cmd_transfers(work, work->commands[0], 0);
    send_next(work, GRAPHICS, work->commands[0], VK_NULL_HANDLE);
    begin_anew(work->commands[1]);
    cmd_transfers(work, work->commands[1], 0);
    cmd_transfers(work, work->commands[1], 1);
    send_next(work, COMPUTE, work->commands[1], VK_NULL_HANDLE);
    begin_anew(work->commands[2]);
    cmd_transfers(work, work->commands[2], 1);
    send_and_wait(work, work->commands[2]);
    return 4 * (work->buffer_count + work->image_count);
}

static void prepare_sets(struct work *work, VkDescriptorType first, VkDescriptorType second)
{
    struct app *app = work->app;
    VkDescriptorSetLayout layout =
        make_set_layout(app, .bindings = {{.type = first}, {.type = second}});
    VkDescriptorPool pool = make_descriptor_pool(app, work->size, 2 * work->size, 0);
    work->layout = make_pipeline_layout(app, 1, &layout);
    work->sets = allocate(work->size * sizeof(*work->sets));
    for (uint32_t i = 0; i < work->size; i++) {
        work->sets[i] = allocate_set(app, pool, layout, 0);
        write_descriptor(app, work->sets[i], .type = first, .buffer = make_buffer(app, 256));
    }
}

static void prepare_dispatches(struct work *work)
{
    prepare_sets(work, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER);
    for (uint32_t i = 0; i < work->size; i++)
        write_descriptor(work->app, work->sets[i], .binding = 1,
                         .buffer = make_buffer(work->app, 256));
    work->pipeline = make_compute_pipeline(work->app, work->layout, CODE(copy_comp));
}

void record_dispatches(const struct work *work, VkCommandBuffer commands, uint32_t sets)
{
    begin_anew(commands);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, work->pipeline);
    for (uint32_t i = 0; i < sets; i++) {
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, work->layout, 0, 1,
                                &work->sets[i], 0, NULL);
        vkCmdDispatch(commands, 1, 1, 1);
    }
}

static uint32_t dispatch(struct work *work)
{
    record_dispatches(work, work->commands[0], work->size);
    send_and_wait(work, work->commands[0]);
    return work->size;
}

static void prepare_draws(struct work *work)
{
    struct app *app = work->app;
    prepare_sets(work, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                 VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER);
    begin_anew(work->commands[0]);
    for (uint32_t i = 0; i < work->size; i++) {
        VkImage image = make_image(app);
        cmd_barrier(work->commands[0],
                    (struct barrier){.image = image, .new_layout = VK_IMAGE_LAYOUT_GENERAL});
        write_descriptor(app, work->sets[i], .binding = 1, .view = make_view(app, image, 0));
    }
    send_and_wait(work, work->commands[0]);
    work->pipeline = make_graphics_pipeline(app, work->layout, .vertex = CODE(place_vert),
                                            .fragment = CODE(paint_frag));
}

static uint32_t draw(struct work *work)
{
    VkCommandBuffer commands = work->commands[0];
    begin_anew(commands);
    cmd_begin_drawing(commands);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, work->pipeline);
    for (uint32_t i = 0; i < work->size; i++) {
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, work->layout, 0, 1,
                                &work->sets[i], 0, NULL);
        vkCmdDraw(commands, 3, 1, 0, 0);
    }
    vkCmdEndRendering(commands);
    send_and_wait(work, commands);
    return work->size;
}

void prepare_buffers(struct work *work, uint32_t count, VkDeviceSize size)
{
    work->buffers = allocate(count * sizeof(*work->buffers));
    for (uint32_t i = 0; i < count; i++)
        work->buffers[i] = make_buffer(work->app, size);
}

static void prepare_one_buffer(struct work *work)
{
    prepare_buffers(work, 1, 256);
}

static uint32_t submit_and_wait(struct work *work)
{
    for (uint32_t i = 0; i < work->size; i++) {
        begin_anew(work->commands[0]);
        vkCmdFillBuffer(work->commands[0], work->buffers[0], 0, 256, 0);
        send_and_wait(work, work->commands[0]);
    }
    return work->size;
}

static void prepare_aliases(struct work *work)
{
    work->memory = make_memory(work->app, 256, NULL);
    work->buffers = allocate(work->size * sizeof(*work->buffers));
    for (uint32_t i = 0; i < work->size; i++)
        work->buffers[i] = make_buffer(work->app, 256, .memory = work->memory);
}

static uint32_t write_each_alias(struct work *work)
{
    const VkMemoryBarrier2 between = {
        VK_STRUCTURE_TYPE_MEMORY_BARRIER_2, NULL,
        VK_PIPELINE_STAGE_2_TRANSFER_BIT,   VK_ACCESS_2_TRANSFER_WRITE_BIT,
        VK_PIPELINE_STAGE_2_TRANSFER_BIT,   VK_ACCESS_2_TRANSFER_WRITE_BIT};
    const VkDependencyInfo info = {VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .memoryBarrierCount = 1,
                                   .pMemoryBarriers = &between};
    begin_anew(work->commands[0]);
    for (uint32_t i = 0; i < work->size; i++) {
        vkCmdPipelineBarrier2(work->commands[0], &info);
        vkCmdFillBuffer(work->commands[0], work->buffers[i], 0, 256, 0);
    }
    send_and_wait(work, work->commands[0]);
    return work->size;
}

static void prepare_held(struct work *work)
{
    prepare_one_buffer(work);
    work->gate = make_timeline(work->app, 0);
    vkBeginCommandBuffer(
        work->commands[0],
        &(VkCommandBufferBeginInfo){VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                    .flags = VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT});
    vkCmdFillBuffer(work->commands[0], work->buffers[0], 0, 256, 0);
    vkEndCommandBuffer(work->commands[0]);
}

/* The first batch waits for the host, which polls after each submit and signals after the last. */
static uint32_t submit_ahead(struct work *work)
{
    uint64_t start = work->value + 1, reached;
    VkSemaphoreSubmitInfo wait = {VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO, NULL, work->gate, start,
                                  VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,    0};
    vkQueueSubmit2(work->app->queues[GRAPHICS][0], 1,
                   &(VkSubmitInfo2){VK_STRUCTURE_TYPE_SUBMIT_INFO_2, .waitSemaphoreInfoCount = 1,
                                    .pWaitSemaphoreInfos = &wait},
                   VK_NULL_HANDLE);
    for (uint32_t i = 0; i < work->size; i++) {
        send_recorded(work, GRAPHICS, work->commands[0],
                      i + 1 < work->size ? VK_NULL_HANDLE : work->fence);
        vkGetSemaphoreCounterValue(work->app->device, work->gate, &reached);
    }
    vkSignalSemaphore(
        work->app->device,
        &(VkSemaphoreSignalInfo){VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, NULL, work->gate, start});
    wait_for_fence(work);
    return work->size;
}

/* Threads that record the same barriers and dispatches, which is the worst case for sharing. */
static void prepare_recorders(struct work *work)
{
    uint32_t threads = work->size;
    work->size = 256;
    prepare_resources(work);
    prepare_dispatches(work);
    work->recorders = allocate(threads * sizeof(*work->recorders));
    for (uint32_t i = 0; i < threads; i++) {
        work->recorders[i] = (struct recorder){
            .work = *work, .commands = begin_commands(work->app, i ? COMPUTE : GRAPHICS)};
        end_commands(work->app, work->recorders[i].commands);
    }
    work->size = threads;
}

static void record(struct recorder *recorder)
{
    for (int i = 0; i < RECORDINGS_PER_ROUND; i++) {
        record_dispatches(&recorder->work, recorder->commands, recorder->work.size);
        cmd_transfers(&recorder->work, recorder->commands, 0);
        vkEndCommandBuffer(recorder->commands);
    }
}

static atomic_uint starting;

/* Starting a thread, and waking a processor for it, can take as long as its work. */
static void *run_timed(void *data)
{
    struct recorder *recorder = data;
    for (starting--; starting;)
        thread_yield();
    uint64_t start = time_now();
    recorder->run(recorder);
    recorder->nanoseconds = time_now() - start;
    return NULL;
}

void run_at_once(struct work *work, void (*run)(struct recorder *recorder))
{
    starting = work->size;
    for (struct recorder *each = work->recorders; each < work->recorders + work->size; each++) {
        each->run = run;
        assert_int_equal(pthread_create(&each->thread, NULL, run_timed, each), 0);
    }
    work->nanoseconds = 0;
    for (struct recorder *each = work->recorders; each < work->recorders + work->size; each++) {
        pthread_join(each->thread, NULL);
        work->nanoseconds = MAX(work->nanoseconds, each->nanoseconds);
    }
}

static uint32_t record_at_once(struct work *work)
{
    run_at_once(work, record);
    return RECORDINGS_PER_ROUND * 3 * work->recorders[0].work.size;
}

const struct workload workloads[WORKLOAD_COUNT] = {
    {"transfers", "barrier", 256, 0, 0, prepare_resources, transfer_there_and_back},
    {"transfers-singly", "barrier", 256, 0, 0, prepare_single_barriers, transfer_there_and_back},
    {"ranges-1000", "barrier", 1000, 0, 0, prepare_ranges, transfer_there_and_back},
    {"ranges-10000", "barrier", 10000, 0, BEYOND_KHRONOS, prepare_ranges, transfer_there_and_back},
    {"ranges-100000", "barrier", 100000, 0, BEYOND_KHRONOS, prepare_ranges,
     transfer_there_and_back},
    {"dispatches", "bind and dispatch", 256, 0, 0, prepare_dispatches, dispatch},
    {"draws", "bind and draw", 256, 0, 0, prepare_draws, draw},
    {"submits", "submit and wait", 64, 0, 0, prepare_one_buffer, submit_and_wait},
    {"held-50", "submit and poll", 50, 0, 0, prepare_held, submit_ahead},
    {"held-500", "submit and poll", 500, 0, 0, prepare_held, submit_ahead},
    {"aliases-100", "barrier and fill", 100, 0, 0, prepare_aliases, write_each_alias},
    {"aliases-1000", "barrier and fill", 1000, 0, 0, prepare_aliases, write_each_alias},
    {"bindless-5000", "frame", 5000, WITH_INDEXING, 0, prepare_bindless, bindless_frame},
    {"bindless-50000", "frame", 50000, WITH_INDEXING, 0, prepare_bindless, bindless_frame},
    {"bindless-500000", "frame", 500000, WITH_INDEXING, 0, prepare_bindless, bindless_frame},
    {"threads-1", "recording", 1, 0, 0, prepare_recorders, record_at_once},
    {"threads-2", "recording", 2, 0, 0, prepare_recorders, record_at_once},
    {"threads-apart", "recording", 1, 0, APART, prepare_recorders, record_at_once},
    {"pool-1000", "frame", 1000, 0, MAKES_OBJECTS, prepare_pool, grow_pool},
    {"pool-10000", "frame", 10000, 0, MAKES_OBJECTS, prepare_pool, grow_pool},
    {"pool-table-1000", "frame", 1000, WITH_INDEXING, 0, prepare_pool_table, stream_range},
    {"pool-table-10000", "frame", 10000, WITH_INDEXING, 0, prepare_pool_table, stream_range},
    {"layers-200", "frame", 200, 0, 0, prepare_layers, stream_layer},
    {"layers-2000", "frame", 2000, 0, 0, prepare_layers, stream_layer},
    {"sets", "set and dispatch", 1, 0, 0, prepare_set_makers, make_sets_and_submit},
    {"sets-threads-1", "set and dispatch", 1, 0, 0, prepare_set_makers, make_sets_at_once},
    {"sets-threads-2", "set and dispatch", 2, 0, 0, prepare_set_makers, make_sets_at_once},
    {"sets-threads-apart", "set and dispatch", 1, 0, APART, prepare_set_makers, make_sets_at_once},
    {"objects-threads-1", "buffer and view", 1, 0, MAKES_OBJECTS, prepare_object_makers,
     make_objects_at_once},
    {"objects-threads-2", "buffer and view", 2, 0, MAKES_OBJECTS, prepare_object_makers,
     make_objects_at_once},
    {"objects-threads-apart", "buffer and view", 1, 0, MAKES_OBJECTS | APART, prepare_object_makers,
     make_objects_at_once},
    {"pipelines", "module and pipeline", 1, 0, MAKES_OBJECTS, prepare_pipelines, make_pipeline},
};

struct work work_begin(struct app *app, const struct workload *workload)
{
    struct work work = {.app = app,
                        .size = workload->size,
                        .timeline = make_timeline(app, 0),
                        .fence = make_fence(app)};
    for (size_t i = 0; i < COUNT_OF(work.commands); i++) {
        work.commands[i] = begin_commands(app, i == 1 ? COMPUTE : GRAPHICS);
        end_commands(app, work.commands[i]);
    }
    workload->prepare(&work);
    return work;
}

void work_join(struct work *work, const struct work *other)
{
    struct recorder *both = allocate(2 * sizeof(*both));
    both[0] = work->recorders[0];
    both[1] = other->recorders[0];
    free(work->recorders);
    work->recorders = both;
    work->size = 2;
}

uint32_t work_round(struct work *work, const struct workload *workload)
{
    uint32_t operations = workload->round(work);
    work->rounds++;
    return operations;
}

void work_end(struct work *work)
{
    for (int back = 0; back < 2; back++) {
        free(work->buffer_barriers[back]);
        free(work->image_barriers[back]);
    }
    free(work->sets);
    free(work->buffers);
    free(work->recorders);
}

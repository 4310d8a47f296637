/* Command buffers, submits and waits. */
#include "support/internal.h"

static const uint64_t patience = 60ull * 1000 * 1000 * 1000; /* nanoseconds */

/* The newest first, since handles get reused. */
static struct begun *find_begun(const struct app *app, VkCommandBuffer handle)
{
    for (size_t i = app->belongings->command_count; i--;)
        if (app->belongings->commands[i].handle == handle)
            return &app->belongings->commands[i];
    return NULL;
}

static void begin(VkCommandBuffer commands, const VkCommandBufferInheritanceInfo *inheritance)
{
    static const VkCommandBufferInheritanceInfo nothing = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO};
    VkCommandBufferBeginInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
        .flags = VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT |
                 (inheritance ? VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT : 0),
        .pInheritanceInfo = OR(inheritance, &nothing),
    };
    assert_vk(vkBeginCommandBuffer(commands, &info));
}

static VkCommandBuffer allocate_commands(struct app *app, uint32_t family,
                                         VkCommandBufferLevel level)
{
    VkCommandBufferAllocateInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, NULL,
                                        app->pools[family], level, 1};
    VkCommandBuffer commands;
    assert_vk(vkAllocateCommandBuffers(app->device, &info, &commands));
    struct belongings *all = app->belongings;
    all->commands = grow(all->commands, all->command_count, sizeof(*all->commands));
    all->commands[all->command_count++] = (struct begun){commands, family, true};
    return commands;
}

VkCommandBuffer begin_commands(struct app *app, uint32_t family)
{
    VkCommandBuffer commands = allocate_commands(app, family, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    begin(commands, NULL);
    return commands;
}

VkCommandBuffer begin_secondary(struct app *app, uint32_t family,
                                const VkCommandBufferInheritanceInfo *inheritance)
{
    VkCommandBuffer commands = allocate_commands(app, family, VK_COMMAND_BUFFER_LEVEL_SECONDARY);
    begin(commands, inheritance);
    return commands;
}

void restart_commands(struct app *app, VkCommandBuffer commands)
{
    struct begun *begun = find_begun(app, commands);
    if (begun)
        begun->recording = true;
    begin(commands, NULL);
}

void end_commands(struct app *app, VkCommandBuffer commands)
{
    struct begun *begun = find_begun(app, commands);
    if (!begun || !begun->recording)
        return;
    begun->recording = false;
    assert_vk(vkEndCommandBuffer(commands));
}

void cmd_begin_label(struct app *app, VkCommandBuffer commands, const char *name)
{
    VkDebugUtilsLabelEXT label = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                  .pLabelName = name};
    PROC(app, vkCmdBeginDebugUtilsLabelEXT)(commands, &label);
}

void cmd_end_label(struct app *app, VkCommandBuffer commands)
{
    PROC(app, vkCmdEndDebugUtilsLabelEXT)(commands);
}

/* A batch's waits or signals, in both forms. */
struct sync_list {
    uint32_t count;
    VkSemaphoreSubmitInfo infos[2];
    VkSemaphore semaphores[2];
    uint64_t values[2];
    VkPipelineStageFlags stages[2];
};

static struct sync_list list_points(struct sync_point first, struct sync_point second)
{
    struct sync_list list = {0};
    const struct sync_point points[] = {first, second};
    for (const struct sync_point *point = points; point < points + 2; point++) {
        if (!point->semaphore)
            continue;
        VkPipelineStageFlags2 stages = OR(point->stages, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT);
        list.infos[list.count] = (VkSemaphoreSubmitInfo){VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
                                                         NULL,
                                                         point->semaphore,
                                                         point->value,
                                                         stages,
                                                         0};
        list.semaphores[list.count] = point->semaphore;
        list.values[list.count] = point->value;
        list.stages[list.count++] = (VkPipelineStageFlags)stages;
    }
    return list;
}

static VkResult submit1(VkQueue queue, const struct submission *s, uint32_t count)
{
    struct sync_list waits = list_points(s->wait, s->also_wait);
    struct sync_list signals = list_points(s->signal, s->also_signal);
    VkTimelineSemaphoreSubmitInfo values = {VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
                                            NULL,
                                            waits.count,
                                            waits.values,
                                            signals.count,
                                            signals.values};
    VkSubmitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .pNext = s->app->options.api_version >= VK_API_VERSION_1_2 ? &values : NULL,
        .waitSemaphoreCount = waits.count,
        .pWaitSemaphores = waits.semaphores,
        .pWaitDstStageMask = waits.stages,
        .commandBufferCount = count,
        .pCommandBuffers = (VkCommandBuffer[]){s->commands, s->then},
        .signalSemaphoreCount = signals.count,
        .pSignalSemaphores = signals.semaphores,
    };
    return vkQueueSubmit(queue, 1, &info, s->fence);
}

static VkResult submit2(VkQueue queue, const struct submission *s, uint32_t count)
{
    struct sync_list waits = list_points(s->wait, s->also_wait);
    struct sync_list signals = list_points(s->signal, s->also_signal);
    VkCommandBufferSubmitInfo commands[] = {
        {VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO, NULL, s->commands, 0},
        {VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO, NULL, s->then, 0},
    };
    VkSubmitInfo2 info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
        .waitSemaphoreInfoCount = waits.count,
        .pWaitSemaphoreInfos = waits.infos,
        .commandBufferInfoCount = count,
        .pCommandBufferInfos = commands,
        .signalSemaphoreInfoCount = signals.count,
        .pSignalSemaphoreInfos = signals.infos,
    };
    return vkQueueSubmit2(queue, 1, &info, s->fence);
}

void app_submit(const struct submission *s)
{
    const struct begun *begun = find_begun(s->app, s->commands);
    VkQueue queue = s->app->queues[begun ? begun->family : s->family][s->queue];
    end_commands(s->app, s->commands);
    end_commands(s->app, s->then);
    uint32_t count = s->then ? 2 : s->commands ? 1 : 0;
    bool old_form = s->old_form || !has_synchronization2(s->app);
    VkResult result = old_form ? submit1(queue, s, count) : submit2(queue, s, count);
    assert_int_equal(unless_out_of_memory(result), s->result);
}

void outwait(struct app *app, uint32_t family)
{
    static VkSubmitInfo batches[800];
    for (size_t i = 0; i < COUNT_OF(batches); i++)
        batches[i].sType = VK_STRUCTURE_TYPE_SUBMIT_INFO;
    assert_vk(vkQueueSubmit(app->queues[family][0], COUNT_OF(batches), batches, VK_NULL_HANDLE));
}

void wait_fence(struct app *app, VkFence fence)
{
    assert_vk(vkWaitForFences(app->device, 1, &fence, VK_TRUE, patience));
}

void wait_timeline(struct app *app, VkSemaphore timeline, uint64_t value)
{
    VkSemaphoreWaitInfo info = {
        VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO, NULL, 0, 1, &timeline, &value};
    assert_vk(vkWaitSemaphores(app->device, &info, patience));
}

void signal_timeline(struct app *app, VkSemaphore timeline, uint64_t value)
{
    VkSemaphoreSignalInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, NULL, timeline, value};
    assert_vk(vkSignalSemaphore(app->device, &info));
}

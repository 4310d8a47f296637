/* Gives each command that runs shaders its numbers, in push constants. */
#include <string.h>

#include "observe/logging.h"

static void add_program(struct launch *launch, struct ref ref)
{
    const struct observed_program *program = ref_get(ref);
    if (!program)
        return;
    const struct shading *part = &program->shading;
    struct shading *all = &launch->all;
    launch->programs[launch->program_count++] = ref;
    all->numbers = MAX(all->numbers, part->numbers);
    all->pushed_end = MAX(all->pushed_end, part->pushed_end);
    all->sets |= part->sets;
    all->notes_vertices |= part->notes_vertices;
    all->notes_instances |= part->notes_instances;
    all->spills |= part->spills;
    all->keeps_tail |= part->keeps_tail;
    all->uses_heaps |= part->uses_heaps;
    if (part->unobserved)
        shading_refuse(all, part->reason);
}

static void find_programs(const struct observed_commands *commands, struct launch *launch)
{
    add_program(launch, commands->pipelines[launch->point]);
    for (unsigned i = 0; launch->point == POINT_GRAPHICS && i < SHADER_SLOTS; i++)
        if (!commands->pipelines[POINT_GRAPHICS].object)
            add_program(launch, commands->shaders[i]);
    if (!launch->program_count)
        shading_refuse(&launch->all, UNOBSERVED_NO_CODE);
}

static bool add_page(struct observer *observer, struct observed_commands *commands)
{
    mutex_lock(&observer->lock);
    struct page *page = page_take(observer);
    mutex_unlock(&observer->lock);
    if (!page)
        return false;
    *(struct notes_header *)page->bytes = header_for(observer, NULL, FIRST_NUMBER);
    page->next = commands->pages;
    commands->pages = page;
    commands->page_used = sizeof(struct notes_header);
    commands->spill = 0;
    return true;
}

/* Sees to it that the newest page has a current copy of the program's push constants. */
static bool spill(struct observer *observer, struct observed_commands *commands)
{
    if (commands->spill)
        return true;
    if (commands->page_used + observer->push_size > page_size(observer) &&
        !add_page(observer, commands))
        return false;
    commands->spill = commands->page_used;
    memcpy(commands->pages->bytes + commands->spill, commands->pushed, commands->pushed_end);
    commands->page_used += (commands->pushed_end + 15) & ~15u;
    return true;
}

static void add_demand(struct observed_commands *commands, struct ref program)
{
    size_t count = commands->demands.count;
    for (size_t i = count; i-- > count - MIN(count, SHADER_SLOTS);) {
        if (commands->demands.items[i].program.serial == program.serial) {
            commands->demands.items[i].commands++;
            return;
        }
    }
    struct demand *demand = array_push(&commands->demands);
    if (demand)
        *demand = (struct demand){program, 1};
}

/* `values` is NULL for the program's own. */
static void set_tail(struct observer *observer, VkCommandBuffer handle,
                     struct observed_commands *commands, bool heaps,
                     const struct notes_push *values)
{
    uint32_t offset = heaps ? PUSH_DATA_OFFSET : observer->push_offset;
    VkPushDataInfoEXT data = {
        VK_STRUCTURE_TYPE_PUSH_DATA_INFO_EXT,
        NULL,
        offset,
        {values ? (const void *)values : commands->pushed + offset, sizeof(*values)}};
    if (!heaps)
        observer->next.CmdPushConstants(handle, observer->layout, VK_SHADER_STAGE_ALL, offset,
                                        sizeof(*values), data.data.address);
    else if (observer->next.CmdPushDataEXT)
        observer->next.CmdPushDataEXT(handle, &data);
    commands->tail_taken = values;
}

/* Whatever the command is, each of its shaders finds what it expects in the push constants. */
static void push_for(struct observer *observer, VkCommandBuffer handle,
                     struct observed_commands *commands, struct launch *launch)
{
    struct shading *all = &launch->all;
    if (all->keeps_tail) {
        if (commands->tail_taken)
            set_tail(observer, handle, commands, all->uses_heaps, NULL);
        return;
    }
    bool paged =
        (all->unobserved && !all->spills) || commands->pages || add_page(observer, commands);
    commands->failed |= all->spills && !(paged && spill(observer, commands));
    if (!paged || commands->numbers + 2 * all->numbers >= NOTE_NUMBER_LIMIT)
        shading_refuse(all, UNOBSERVED_OVERFLOW);
    bool sunk = all->unobserved && !(all->spills && paged);
    VkDeviceAddress header = (sunk ? observer->sink : commands->pages)->address;
    launch->number = sunk ? 0 : commands->numbers;
    set_tail(observer, handle, commands, all->uses_heaps,
             &(struct notes_push){
                 {(uint32_t)header, (uint32_t)(header >> 32)}, launch->number, commands->spill});
    if (sunk)
        return;
    commands->numbers = MIN(commands->numbers + all->numbers, NOTE_NUMBER_LIMIT);
    for (uint32_t i = 0; i < launch->program_count; i++)
        add_demand(commands, launch->programs[i]);
}

static const struct observer_dispatch *launching(VkCommandBuffer handle, enum launch_kind kind)
{
    struct observer *observer = observer_of(handle);
    struct observed_commands *commands = commands_of(observer, handle);
    struct launch launch = {.kind = kind,
                            .point = kind == DISPATCH        ? POINT_COMPUTE
                                     : kind == TRACE         ? POINT_RAYS
                                     : kind == SHADE_SUBPASS ? POINT_SUBPASS
                                                             : POINT_GRAPHICS};
    if (commands) {
        find_programs(commands, &launch);
        push_for(observer, handle, commands, &launch);
    } else {
        shading_refuse(&launch.all, observer->obstacle);
    }
    logging_add(commands, handle, &launch);
    return &observer->next;
}

#define LIST(...) __VA_ARGS__
#define LAUNCH(name, kind, parameters, arguments)                                                  \
    VKAPI_ATTR void VKAPI_CALL observed_##name(VkCommandBuffer commandBuffer LIST parameters)      \
    {                                                                                              \
        launching(commandBuffer, kind)->name(commandBuffer LIST arguments);                        \
    }
#define HOOK(name)
#define CALL(name)
#define ALIAS(name, other)
#include "observe/commands.def"

/* The device may run any pipeline whose layout is like the bound one's. */
static const struct observer_dispatch *generating(VkCommandBuffer handle)
{
    struct observer *observer = observer_of(handle);
    struct observed_commands *commands = commands_of(observer, handle);
    if (!commands)
        return &observer->next;
    struct launch launch = {
        .all = {.unobserved = true, .keeps_tail = commands->pushed_end > observer->push_offset}};
    for (enum point point = 0; point < POINT_COUNT; point++) {
        struct launch bound = {.point = point};
        find_programs(commands, &bound);
        launch.all.uses_heaps |= bound.all.uses_heaps;
    }
    launch.all.keeps_tail |= launch.all.uses_heaps;
    push_for(observer, handle, commands, &launch);
    return &observer->next;
}

VKAPI_ATTR void VKAPI_CALL observed_CmdExecuteGeneratedCommandsEXT(
    VkCommandBuffer commandBuffer, VkBool32 isPreprocessed, const VkGeneratedCommandsInfoEXT *pInfo)
{
    generating(commandBuffer)->CmdExecuteGeneratedCommandsEXT(commandBuffer, isPreprocessed, pInfo);
}

VKAPI_ATTR void VKAPI_CALL observed_CmdExecuteGeneratedCommandsNV(
    VkCommandBuffer commandBuffer, VkBool32 isPreprocessed, const VkGeneratedCommandsInfoNV *pInfo)
{
    generating(commandBuffer)->CmdExecuteGeneratedCommandsNV(commandBuffer, isPreprocessed, pInfo);
}

VKAPI_ATTR void VKAPI_CALL observed_CmdPreprocessGeneratedCommandsEXT(
    VkCommandBuffer commandBuffer, const VkGeneratedCommandsInfoEXT *pInfo,
    VkCommandBuffer stateCommandBuffer)
{
    generating(stateCommandBuffer)
        ->CmdPreprocessGeneratedCommandsEXT(commandBuffer, pInfo, stateCommandBuffer);
}

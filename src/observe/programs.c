#include "observe/programs.h"

#include "objects/program.h"

static struct variable_slots find_slots(const struct variable *variable,
                                        const struct set_layouts *layouts)
{
    const struct set_layout *layout = set_layouts_at(layouts, variable->set);
    if (!layout || layout->hidden || variable->set >= SET_LIMIT) {
        /* Descriptor buffers and heaps reach buffers by address only. */
        enum unseen unseen = descriptor_writable(variable->kind);
        bool addressed = (!layout || layout->in_buffer) && unseen == UNSEEN_STORAGE_BUFFERS;
        return (struct variable_slots){.hidden = true,
                                       .unseen = addressed ? UNSEEN_ADDRESSED : unseen};
    }
    const struct layout_binding *binding = set_layout_binding(layout, variable->binding);
    if (!binding)
        return (struct variable_slots){0};
    return (struct variable_slots){layout->hash, binding->first, binding->count,
                                   .first_dynamic =
                                       layout->pushed ? NOT_DYNAMIC : binding->first_dynamic};
}

static void shader_drop(struct observed_shader *shader)
{
    if (--shader->holders)
        return;
    probes_finish(&shader->probes);
    mem_free(shader->slots);
    mem_free(shader);
}

/* The number after the shader's last. */
static uint32_t numbers_end(const struct observed_shader *shader)
{
    return shader->first + (probes_numbers(&shader->probes) - 1) * shader->step + 1;
}

static bool add_shader(struct shading *shading, struct observed_shader *shader)
{
    struct observed_shader **added = array_push(&shading->shaders);
    if (!added)
        return false;
    *added = shader;
    shader->holders++;
    const struct probes *probes = &shader->probes;
    shading->numbers = MAX(shading->numbers, numbers_end(shader));
    shading->pushed_end = MAX(shading->pushed_end, probes->pushed_end);
    shading->spills |= probes->spills;
    for (size_t i = 0; i < probes->variables.count; i++)
        if (shader->slots[i].count)
            shading->sets |= UINT64_C(1) << probes->variables.items[i].set;
    for (size_t i = 0; i < probes->hashed.count; i++) {
        shading->notes_vertices |= probes->hashed.items[i].kind == PROBE_VERTEX;
        shading->notes_instances |= probes->hashed.items[i].kind == PROBE_INSTANCE;
    }
    return true;
}

static bool keep_shader(struct shading *shading, struct probes *probes,
                        const struct rewrite_request *request, const struct set_layouts *layouts)
{
    struct observed_shader *shader = mem_alloc(sizeof(*shader));
    if (!shader)
        return false;
    shader->holders = 1;
    shader->probes = *probes;
    *probes = (struct probes){0};
    shader->stage = request->stage;
    shader->first = request->first;
    shader->step = request->step;
    size_t count = shader->probes.variables.count;
    shader->slots = mem_alloc_array(count, sizeof(*shader->slots));
    for (size_t i = 0; shader->slots && i < count; i++)
        shader->slots[i] = find_slots(&shader->probes.variables.items[i], layouts);
    bool kept = shader->slots && add_shader(shading, shader);
    shader_drop(shader);
    return kept;
}

uint32_t *shading_rewrite(struct shading *shading, const struct observer *observer,
                          struct rewrite_request request, const struct set_layouts *layouts,
                          size_t *size)
{
    request.push_offset = shading->uses_heaps ? PUSH_DATA_OFFSET : observer->push_offset;
    request.few_turns = observer->few_turns;
    request.wide = observer->wide;
    request.knows_pushes = observer->knows_pushes;
    request.may_spill = !observer->generates_commands && !shading->uses_heaps;
    struct rewritten out = {0};
    enum rewrite_result result = shader_rewrite(&request, &out);
    uint32_t *code = NULL;
    if (result == REWRITE_NO_ROOM) {
        shading_refuse(shading, UNOBSERVED_NO_ROOM);
    } else if (result == REWRITE_DONE && !(observer->stages & request.stage)) {
        shading_refuse(shading, UNOBSERVED_NO_ADDRESSES);
    } else if (result == REWRITE_DONE && keep_shader(shading, &out.probes, &request, layouts)) {
        code = out.code.items;
        *size = out.code.count * sizeof(*code);
        out.code.items = NULL;
    } else if (result != REWRITE_NEEDLESS) {
        shading_refuse(shading, UNOBSERVED_NOT_UNDERSTOOD);
    }
    rewritten_finish(&out);
    return code;
}

static bool numbers_clash(const struct observed_shader *a, const struct observed_shader *b)
{
    return a != b && a->first < numbers_end(b) && b->first < numbers_end(a) &&
           (a->step != b->step || a->first % a->step == b->first % b->step);
}

bool shading_link(struct shading *shading, const struct observed_program *library)
{
    if (!library) {
        shading_refuse(shading, UNOBSERVED_NO_CODE);
        return true;
    }
    const struct shading *other = &library->shading;
    if (other->unobserved)
        shading_refuse(shading, other->reason);
    shading->keeps_tail |= other->keeps_tail;
    shading->uses_heaps |= other->uses_heaps;
    size_t own = shading->shaders.count;
    for (size_t i = 0; i < other->shaders.count; i++) {
        bool known = false;
        for (size_t j = 0; j < own; j++) {
            known |= shading->shaders.items[j] == other->shaders.items[i];
            if (numbers_clash(shading->shaders.items[j], other->shaders.items[i]))
                shading_refuse(shading, UNOBSERVED_NO_ROOM);
        }
        if (!known && !add_shader(shading, other->shaders.items[i]))
            return false;
    }
    return true;
}

void shading_finish(struct shading *shading)
{
    for (size_t i = 0; i < shading->shaders.count; i++)
        shader_drop(shading->shaders.items[i]);
    array_finish(&shading->shaders);
    *shading = (struct shading){0};
}

static void finish_program(struct registry *registry, void *object)
{
    (void)registry;
    shading_finish(&((struct observed_program *)object)->shading);
}

bool program_publish(struct observer *observer, enum observed_kind kind, uint64_t handle,
                     struct program_draft *draft)
{
    static const struct object_class types[] = {
        {OBSERVED_PIPELINE, sizeof(struct observed_program), true, .finish = finish_program},
        {OBSERVED_SHADER, sizeof(struct observed_program), true, .finish = finish_program},
    };
    mutex_lock(&observer->context->lock);
    struct observed_program *program =
        object_create(&observer->registry, &types[kind == OBSERVED_SHADER], handle);
    if (program) {
        program->shading = draft->shading;
        program->group = draft->group;
        program->member = draft->member;
        program->shader_twin = draft->shader_twin;
        program->recipe = draft->recipe;
        *draft = (struct program_draft){0};
    }
    mutex_unlock(&observer->context->lock);
    return object_find(&observer->registry, kind, handle);
}

struct program_holdings program_withdraw(struct observer *observer, enum observed_kind kind,
                                         uint64_t handle)
{
    struct program_holdings held = {0};
    mutex_lock(&observer->context->lock);
    const struct observed_program *program = object_find(&observer->registry, kind, handle);
    if (program && !program->object.twins)
        held = (struct program_holdings){program->recipe, program->twin, program->group,
                                         program->shader_twin};
    object_destroy(&observer->registry, kind, handle);
    mutex_unlock(&observer->context->lock);
    return held;
}

static void pass_name(const struct observer *observer, const struct observed_program *program)
{
    VkDebugUtilsObjectNameInfoEXT info = {VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL,
                                          VK_OBJECT_TYPE_PIPELINE, HANDLE_BITS(program->twin),
                                          program->object.name};
    if (program->shader_twin.rewritten) {
        info.objectType = VK_OBJECT_TYPE_SHADER_EXT;
        info.objectHandle = HANDLE_BITS(program->shader_twin.rewritten);
    }
    if (info.objectHandle)
        observer->next.SetDebugUtilsObjectNameEXT(observer->handle, &info);
}

void program_name_twin(const struct observer *observer, const struct observed_program *program)
{
    if (program->object.name)
        pass_name(observer, program);
}

VKAPI_ATTR VkResult VKAPI_CALL
observed_SetDebugUtilsObjectNameEXT(VkDevice device, const VkDebugUtilsObjectNameInfoEXT *pNameInfo)
{
    struct observer *observer = observer_of(device);
    bool shader = pNameInfo->objectType == VK_OBJECT_TYPE_SHADER_EXT;
    struct observed_program *program =
        shader || pNameInfo->objectType == VK_OBJECT_TYPE_PIPELINE
            ? object_find(&observer->registry, shader ? OBSERVED_SHADER : OBSERVED_PIPELINE,
                          pNameInfo->objectHandle)
            : NULL;
    if (program) {
        const char *name = pNameInfo->pObjectName;
        mutex_lock(&program->making);
        mem_free(program->object.name);
        program->object.name = name ? mem_copy_string(name) : NULL;
        pass_name(observer, program);
        mutex_unlock(&program->making);
    }
    return observer->next.SetDebugUtilsObjectNameEXT(device, pNameInfo);
}

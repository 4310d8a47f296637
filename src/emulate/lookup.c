#include <string.h>

#include "emulate/device.h"
#include "emulate/emulator.h"

struct named_hook {
    const char *name;
    PFN_vkVoidFunction hook;
};

#define ENTRY(spelling, name) {"vk" #spelling, (PFN_vkVoidFunction)emulated_##name},
#define HOOK(name) ENTRY(name, name)
#define PROMOTED(name) ENTRY(name, name) ENTRY(name##KHR, name)
#define ALIASED(name, other) ENTRY(name, name) ENTRY(other, name)

static const struct named_hook hooks[] = {
    {"vkGetInstanceProcAddr", (PFN_vkVoidFunction)emulator_GetInstanceProcAddr},
    {"vkGetDeviceProcAddr", (PFN_vkVoidFunction)emulator_GetDeviceProcAddr},
#include "emulate/device_commands.def"
#include "emulate/instance_commands.def"
};

/* A command that the next layer lacks stays missing. */
static PFN_vkVoidFunction hook_or(const char *name, PFN_vkVoidFunction next)
{
    for (size_t i = 0; next && i < COUNT_OF(hooks); i++)
        if (strcmp(hooks[i].name, name) == 0)
            return hooks[i].hook;
    return next;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL emulator_GetInstanceProcAddr(VkInstance instance,
                                                                      const char *name)
{
    const struct emulated_instance *state = instance ? emulated_instance_of(instance) : NULL;
    return state ? hook_or(name, state->next.GetInstanceProcAddr(instance, name)) : NULL;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL emulator_GetDeviceProcAddr(VkDevice device,
                                                                    const char *name)
{
    const struct emulated_device *state = device ? emulated_device_of(device) : NULL;
    return state ? hook_or(name, state->next.GetDeviceProcAddr(device, name)) : NULL;
}

/* What a hook starts from. A hook for a recorded command reads:
 *
 *     struct recording r = recording_of(commandBuffer, CMD_CmdFillBuffer);
 *     if (r.cb)
 *         record_buffer(r.cb, dstBuffer, dstOffset, size, ACCESS_WRITE);
 *     r.next->CmdFillBuffer(commandBuffer, dstBuffer, dstOffset, size, data);
 *
 * and one that creates an object:
 *
 *     struct device *d = device_of(device);
 *     VkResult result = d->next.CreateFoo(device, pCreateInfo, pAllocator, pFoo);
 *     if (result == VK_SUCCESS && device_enter(d)) {
 *         foo_create(&d->context, *pFoo, pCreateInfo);
 *         device_leave(d);
 *     }
 *
 * An object is forgotten before the call down that destroys it, since its handle is free for
 * another thread from then on. */
#pragma once

#include "layer/lifetimes.h"
#include "record/command_buffer.h"

#define HOOK(name) __typeof__(*(PFN_vk##name)0) hook_##name;
#define ALIAS(name, other)
#include "layer/commands.def"
#undef HOOK
#undef ALIAS

struct recording {
    struct command_buffer *cb; /* NULL when there is nothing to do but call down */
    const struct device_dispatch *next;
};

ALWAYS_INLINE struct recording recording_of(VkCommandBuffer handle, enum command command)
{
    struct command_buffer *cb = table_find(&command_buffers, POINTER_BITS(handle));
    if (UNLIKELY(!cb || mem_exhausted()))
        return (struct recording){NULL, &device_of(handle)->next};
    cb->command = (uint16_t)command;
    cb->stack_due = cb->call_stacks;
    cb->first_access = OP_FIRST_ACCESS;
    return (struct recording){cb, cb->next};
}

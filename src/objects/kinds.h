#pragma once

#include <stdbool.h>

/* A device's end destroys the last kind first, so a kind comes after those that it points to. */
enum object_kind {
    KIND_MEMORY,
    KIND_BUFFER,
    KIND_IMAGE,
    KIND_SWAPCHAIN,
    KIND_BUFFER_VIEW,
    KIND_IMAGE_VIEW,
    KIND_ACCELERATION_STRUCTURE,
    KIND_MICROMAP,
    KIND_QUEUE,
    KIND_SEMAPHORE,
    KIND_FENCE,
    KIND_EVENT,
    KIND_QUERY_POOL,
    KIND_RENDER_PASS,
    KIND_FRAMEBUFFER,
    KIND_SHADER_MODULE,
    KIND_SET_DEFINITION,
    KIND_SET_LAYOUT,
    KIND_PIPELINE_LAYOUT,
    KIND_PIPELINE,
    KIND_SHADER,
    KIND_UPDATE_TEMPLATE,
    KIND_DESCRIPTOR_SET,
    KIND_DESCRIPTOR_POOL,
    KIND_DEFERRED_PIPELINES,
    KIND_COMMAND_BUFFER,
    KIND_COMMAND_POOL,
};

/* See struct object_class. */
static inline bool kind_lingers(enum object_kind kind)
{
    return kind == KIND_BUFFER || kind == KIND_IMAGE || kind == KIND_BUFFER_VIEW ||
           kind == KIND_IMAGE_VIEW;
}

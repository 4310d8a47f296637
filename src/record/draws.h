/* Logs what draws, dispatches and traces access, given what is bound. The caller leaves out a
 * command whose counts are zero, unless the function takes the counts. */
#pragma once

#include "record/recorder.h"

/* Who knows how much work a command does. A count that is on the device may be zero, so all that
 * the work reads is then only possibly read. */
enum counts {
    COUNTS_KNOWN,
    COUNTS_ON_DEVICE
};

/* Where an indirect draw takes its vertices from. */
enum draw_input {
    DRAW_MESHES,
    DRAW_VERTICES,
    DRAW_INDICES
};

struct run {
    uint32_t first, count;
};

/* A dispatch or a trace. */
void record_launch(struct command_buffer *cb, enum point point, enum counts counts);
void record_draw(struct command_buffer *cb, struct run vertices, struct run instances);
void record_draw_indexed(struct command_buffer *cb, struct run indices, int32_t vertex_offset,
                         struct run instances);
void record_draw_meshes(struct command_buffer *cb);
void record_draw_indirect(struct command_buffer *cb, enum draw_input input);

/* The command reads `count` structures of `size` bytes, `stride` apart, from the span's start; or
 * with COUNTS_ON_DEVICE, up to that many. Conditional rendering applies to it. */
void record_parameters(struct command_buffer *cb, struct span span, uint32_t count, uint64_t stride,
                       uint32_t size, enum counts counts);
/* A launch with shader binding tables: the one for ray generation, then the three others. */
void record_trace(struct command_buffer *cb, const struct span tables[4], enum counts counts);

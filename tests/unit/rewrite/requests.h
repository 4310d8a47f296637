#pragma once

#include <string.h>

#include "rewrite/source.h"

/* Everything that can be asked of a module's first entry point, with 128 bytes of push constants.
 */
static inline struct rewrite_request request_for(const uint32_t *code, size_t size)
{
    struct rewrite_request request = {.code = code,
                                      .size = size,
                                      .push_offset = 112,
                                      .step = 1,
                                      .vertices = true,
                                      .instances = true,
                                      .may_spill = true,
                                      .knows_pushes = true,
                                      .may_test_early = true};
    struct source source = {.code = code, .length = (uint32_t)(size / 4)};
    struct line line = line_at(&source, SOURCE_HEADER_WORDS);
    while (line.length && line.opcode != SpvOpEntryPoint)
        line = line_after(&source, line);
    if (line.length) {
        request.stage = stage_of_model(operand(line, 1));
        request.entry = line_string(line, 3);
    }
    return request;
}

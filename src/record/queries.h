/* Copies of query results to buffer memory. */
#pragma once

#include "record/rows.h"

void record_query_copy(struct command_buffer *cb, VkQueryPool handle, uint32_t count,
                       struct location destination, VkDeviceSize stride, VkQueryResultFlags flags);

/* Video decode and encode operations. */
#pragma once

#include "record/recorder.h"

void record_decode(struct command_buffer *cb, const VkVideoDecodeInfoKHR *info);
void record_encode(struct command_buffer *cb, const VkVideoEncodeInfoKHR *info);

#include "record/queries.h"

void record_query_copy(struct command_buffer *cb, VkQueryPool pool, uint32_t count,
                       struct location destination, VkDeviceSize stride, VkQueryResultFlags flags)
{
    (void)pool;
    /* Every type of query has at least one value. */
    uint64_t word = flags & VK_QUERY_RESULT_64_BIT ? 8 : 4;
    bool certain = flags & (VK_QUERY_RESULT_WAIT_BIT | VK_QUERY_RESULT_PARTIAL_BIT);
    record_rows(cb, destination, strided(word, count, stride),
                certain ? ACCESS_WRITE : ACCESS_MAY_WRITE);
}

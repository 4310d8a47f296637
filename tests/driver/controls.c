/* What a test has asked the driver to do. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "driver/internal.h"

static struct choice {
    const char *command;
    VkResult result;
} choices[8];
static atomic_uint choice_count;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static atomic_bool count_is_chosen, no_fault;
static _Atomic uint64_t chosen_count;
static _Atomic uint32_t transfers[DRIVER_FAMILIES];

void driver_return_next(const char *command, VkResult result)
{
    pthread_mutex_lock(&lock);
    if (choice_count == COUNT_OF(choices))
        abort();
    choices[choice_count++] = (struct choice){command, result};
    pthread_mutex_unlock(&lock);
}

bool take_result(const char *command, VkResult *result)
{
    if (LIKELY(!atomic_load_explicit(&choice_count, memory_order_relaxed)))
        return false;
    pthread_mutex_lock(&lock);
    unsigned i = 0;
    while (i < choice_count && !command_is(choices[i].command, command))
        i++;
    bool found = i < choice_count;
    if (found) {
        *result = choices[i].result;
        memmove(&choices[i], &choices[i + 1], (--choice_count - i) * sizeof(choices[0]));
    }
    pthread_mutex_unlock(&lock);
    return found;
}

void driver_count_next(uint64_t value)
{
    chosen_count = value;
    count_is_chosen = true;
}

bool take_count(uint64_t *value)
{
    if (!count_is_chosen || !atomic_exchange(&count_is_chosen, false))
        return false;
    *value = chosen_count;
    return true;
}

void driver_set_optimal_transfers(uint32_t family, uint32_t to_families)
{
    transfers[family] = to_families;
}

uint32_t optimal_transfers(uint32_t family)
{
    return transfers[family];
}

void driver_set_protected_no_fault(bool value)
{
    no_fault = value;
}

bool protected_no_fault(void)
{
    return no_fault;
}

void driver_reset(void)
{
    no_fault = false;
    choice_count = 0;
    count_is_chosen = false;
    for (uint32_t family = 0; family < DRIVER_FAMILIES; family++)
        transfers[family] = 0;
}

uint64_t driver_barrier_calls(VkCommandBuffer commands)
{
    return node_of(commands)->value;
}

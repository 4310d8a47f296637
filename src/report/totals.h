#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Why a draw, dispatch or trace kept its static verdict under observe_shaders. */
enum unobserved {
    UNOBSERVED_NO_ADDRESSES, /* the driver has no buffer device addresses */
    UNOBSERVED_NO_CODE,      /* a module identifier or a binary */
    UNOBSERVED_NO_ROOM,      /* its layout has no spare set or push-constant bytes */
    UNOBSERVED_NOT_UNDERSTOOD,
    UNOBSERVED_OVERFLOW,   /* of its notes */
    UNOBSERVED_UNFINISHED, /* it had to be judged before its notes could be read */
    UNOBSERVED_REASONS
};

/* What has been checked on one device so far. */
struct device_totals {
    uint32_t device;  /* its number within the process, from 1 */
    const char *name; /* VkPhysicalDeviceProperties::deviceName */
    uint32_t family_count;
    uint64_t families_used;      /* a bit for each family that ran a command buffer or presented */
    uint64_t submits, transfers; /* batches replayed; acquires checked */
    bool shared;                 /* more than one family used some buffer or image */
    /* Possible reads of another family's data that could be neither cleared nor blamed. */
    uint64_t undecided;
    bool observing;
    uint64_t observed, unobserved[UNOBSERVED_REASONS]; /* draws, dispatches and traces */
};

/* A broken barrier has had its message. The tracker is given what its author must have meant, so
 * that the other half of the transfer, and the uses that follow, draw no further ones. */
#pragma once

#include "objects/resources.h"
#include "rules/rules.h"

enum intent {
    INTENT_BARRIER, /* the barrier as repaired */
    INTENT_TAKE,    /* this family is to own the range, from a family that cannot be told */
    INTENT_UNKNOWN,
};

/* Ranges that overrun are left for the recorder to cut. */
enum intent barrier_repair(struct barrier *barrier, faults broken, const struct site *site,
                           const struct resource *resource);

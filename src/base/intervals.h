/* A set of intervals that may overlap. The caller owns the nodes. All zeroes is an empty set. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct interval {
    uint64_t begin, end; /* `end` is excluded; both are constant while in a set */
    struct interval *child[2];
    uint64_t reach; /* the highest end in this subtree */
};

struct intervals {
    struct interval *root;
};

void intervals_add(struct intervals *set, struct interval *interval);
/* `interval` is in the set. */
void intervals_remove(struct intervals *set, struct interval *interval);
/* Calls `visit` for each interval that overlaps begin..end, in order, while it returns true. */
void intervals_visit(const struct intervals *set, uint64_t begin, uint64_t end,
                     bool (*visit)(struct interval *interval, void *data), void *data);

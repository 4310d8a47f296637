/* An intrusive doubly linked list. All zeroes is an empty one. */
#pragma once

#include "base/macros.h"

struct link {
    struct link *previous, *next;
};

struct list {
    struct link *first, *last;
};

static inline void list_append(struct list *list, struct link *link)
{
    *link = (struct link){.previous = list->last};
    *(list->last ? &list->last->next : &list->first) = link;
    list->last = link;
}

static inline void list_remove(struct list *list, struct link *link)
{
    *(link->previous ? &link->previous->next : &list->first) = link->next;
    *(link->next ? &link->next->previous : &list->last) = link->previous;
}

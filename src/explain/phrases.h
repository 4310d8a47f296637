/* The phrases that the tracker's findings share. */
#pragma once

#include "track/tracker.h"

/* Short-lived text for a format's %s. */
struct phrase {
    char text[96];
};

/* "graphics", "compute", "transfer"... */
const char *family_kind(const struct tracker *tracker, uint32_t family);
/* "family 2 (transfer)" or "VK_QUEUE_FAMILY_EXTERNAL". */
struct phrase family_phrase(const struct tracker *tracker, uint8_t family);
/* "2" or "EXTERNAL". */
struct phrase family_index_phrase(uint8_t family);
/* "bytes 0..65535" or "color, mips 0..3, layer 0". */
struct phrase range_phrase(const struct resource *resource, struct range range);
struct phrase layout_phrase(uint32_t layout);
const char *event_verb(enum event_kind kind);
/* Appends the object's name in quotes, or its handle. */
void append_object_name(struct text *text, const struct object *object);
/* Appends 'buffer "name"' or 'image 0x1234'. */
void resource_append_name(const struct resource *resource, struct text *text);
/* Adds the resource as the finding's next object, and sets the finding's shape. */
void resource_describe(const struct resource *resource, struct finding *finding);
/* Appends the fix that needs no transfers, for a resource that may have some. */
void ask_for_concurrent(struct text *fix, bool has_transfers);
/* Starts a new sentence of the detail and returns that text. */
struct text *next_sentence(struct finding *finding);
/* The newest event of that kind, or NULL. */
const struct event *find_event(const struct state *state, enum event_kind kind);

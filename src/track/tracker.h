/* The ownership of every range of one device. Makes no Vulkan call. Needs the device's lock. */
#pragma once

#include "report/finding.h"
#include "track/access.h"
#include "track/resource.h"

struct transfer {
    struct range range;
};

struct tracker {
    int unused;
};

/* The command being replayed makes this access. `share` is SHARE_ALL for a buffer. */
void tracker_access(struct tracker *tracker, struct resource *resource, struct range range,
                    enum access access, uint32_t share);
/* The command being replayed may write resources that the layer cannot name. */
void tracker_unseen(struct tracker *tracker, enum unseen unseen);
/* The host writes this range of an image with a Vulkan command (host image copy). */
void tracker_host_write(struct tracker *tracker, struct resource *resource, struct range range);

/* Appends 'buffer "name"' or 'image 0x1234'. */
void resource_append_name(const struct resource *resource, struct text *text);
/* Adds the resource as the finding's next object, and sets the finding's shape. */
void resource_describe(const struct resource *resource, struct finding *finding);

#pragma once

#include "report/messages.h"
#include "settings/slice.h"

/* Sets muted[message] for each message that an item of message_id_filter names. False if the item
 * names none and is a mistake, which a number or a VUID is not: it may be another layer's. */
bool filter_apply(struct slice item, bool muted[MESSAGE_COUNT]);

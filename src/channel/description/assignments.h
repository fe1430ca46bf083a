/* Keys set from outside. They win over a channel file and may come before their segment, so the
 * channel keeps them. */
#ifndef CHANNEL_DESCRIPTION_ASSIGNMENTS_H
#define CHANNEL_DESCRIPTION_ASSIGNMENTS_H

#include "channel/description/channel.h"

/* Sets the link's keys again, and those of segments that have since come. */
lc_status assignments_replay(lc_channel *channel, lc_error *error);

/* Sets a key of the link without keeping the assignment. */
lc_status assignments_set_link(lc_channel *channel, const char *name, const char *text,
                               lc_error *error);

#endif

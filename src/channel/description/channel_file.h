/* A channel described in YAML. */
#ifndef CHANNEL_DESCRIPTION_CHANNEL_FILE_H
#define CHANNEL_DESCRIPTION_CHANNEL_FILE_H

#include "channel/description/channel.h"

/* Into a channel that has no segments yet. */
lc_status channel_file_read(lc_channel *channel, const char *path, lc_error *error);

#endif

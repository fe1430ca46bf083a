/* The keys `next` and `fext`. Each aggressor becomes a further lane: a copy of the victim's thru,
 * coupled to it by the NEXT and FEXT in the aggressor's files. */
#ifndef CHANNEL_FILES_AGGRESSORS_H
#define CHANNEL_FILES_AGGRESSORS_H

#include "channel/files/file_network.h"

/* Does nothing if neither key is given. */
lc_status file_add_aggressors(const segment_spec *segment, size_t wires_per_lane,
                              file_network *file, lc_error *error);

#endif

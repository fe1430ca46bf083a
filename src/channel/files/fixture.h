/* The key `fixture`: reads a 2x-thru, and de-embeds half of it from each end of a measurement. */
#ifndef CHANNEL_FILES_FIXTURE_H
#define CHANNEL_FILES_FIXTURE_H

#include "channel/files/file_network.h"

lc_status file_remove_fixture(const segment_spec *segment, size_t wires_per_lane,
                              file_network *file, lc_error *error);

#endif

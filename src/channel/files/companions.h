/* The files that come with a measurement: its 2x-thru (`fixture`), and the NEXT and FEXT of its
 * aggressors (`next`, `fext`). */
#ifndef CHANNEL_FILES_COMPANIONS_H
#define CHANNEL_FILES_COMPANIONS_H

#include "channel/files/file_network.h"

/* The fourth step. */
lc_status file_add_companions(const segment_spec *segment, size_t wires_per_lane,
                              file_network *file, lc_error *error);

/* All four steps. */
lc_status file_network_load(const segment_spec *segment, size_t wires_per_lane, file_network *file,
                            lc_error *error);

#endif

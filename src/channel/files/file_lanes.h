/* How a file's wires become a channel's lanes. */
#ifndef CHANNEL_FILES_FILE_LANES_H
#define CHANNEL_FILES_FILE_LANES_H

#include "channel/description/lane_choice.h"
#include "channel/files/file_network.h"

/* Which of the file's lanes the segment uses. A file with one lane may give it several times. */
lc_status file_choose_lanes(const segment_spec *segment, const file_network *file,
                            size_t wires_per_lane, lane_choice *choice, notes *remarks,
                            lc_error *error);

known_effects file_known_effects(const file_network *file, size_t wires_per_lane,
                                 const lane_choice *choice);

/* Replaces `*network`, which has the file's wires, with one that has the chosen lanes. */
lc_status file_shape_lanes(const file_network *file, size_t wires_per_lane,
                           const lane_choice *choice, lc_network **network, lc_error *error);

#endif

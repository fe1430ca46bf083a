/* A segment's Touchstone file, read and put in wire order. */
#ifndef CHANNEL_FILES_FILE_NETWORK_H
#define CHANNEL_FILES_FILE_NETWORK_H

#include "channel/description/segment.h"
#include "network/flaws/flaws.h"
#include "network/ports/port_map.h"
#include "network/quality/quality.h"
#include "touchstone/touchstone.h"

typedef struct file_network {
    lc_network *network; /* its `warnings` are those of reading and mapping */
    touchstone_facts facts;
    quality_trace quality;
    bool skips_quality; /* set by a caller that has found nothing to warn of, and judges nothing */
    flaw_list flaws;
    size_t ports; /* that the file has */
    port_map map;
    port_map straight; /* the network's wires: `map`, but for the far ends of crossed pairs */
    bool differential; /* each wire stands for a lane's differential mode */
    double *delays;    /* of each wire */
    bool blocks_dc;    /* by its 0 Hz row, which is then left out, or by its first samples */
} file_network;

/* The first step: fills in `facts`, and `network` as the file has it. */
lc_status file_network_read(const segment_spec *segment, file_network *file, lc_error *error);
/* The second: `map`, as given or found. */
lc_status file_network_map(const segment_spec *segment, file_network *file, lc_error *error);
/* The third: the rest. `wires_per_lane` is 0 if the signalling is not known. */
lc_status file_network_arrange(const segment_spec *segment, size_t wires_per_lane,
                               file_network *file, lc_error *error);

/* `file` starts zeroed, and is fit for this whatever the steps return. */
void file_network_free(file_network *file);

/* The first step for a file that comes with the segment's, and is read with its keys `as`,
 * `reference` and `ports`. `spec` is fit for segment_free() whatever this returns. */
lc_status file_read_companion(const segment_spec *segment, const char *path, segment_spec *spec,
                              file_network *file, lc_error *error);
/* Keeps the file's points within the band of such a companion, which was read from `path`. */
lc_status file_share_band(file_network *file, const lc_network *other, const char *path,
                          lc_error *error);
/* Makes such a companion's flaws the file's own. */
void file_take_flaws(file_network *file, const flaw_list *flaws, const char *path);

/* For the commands that write a network. */
void warn_of_noise_data(const char *path, const touchstone_facts *facts, notes *warnings);
/* Adds the network's warnings, but for those about a row above `f_max`. */
void file_network_pass_warnings(const file_network *file, double f_max, notes *warnings);
/* The same, and warns of the gain, asymmetry and flaws that it has up to there. */
void file_network_warn(const segment_spec *segment, const file_network *file, double f_max,
                       notes *warnings);

/* The network alone, as the segment's keys say to read it. */
lc_status segment_read_network(const segment_spec *segment, lc_network **network,
                               touchstone_facts *facts, lc_error *error);

/* How many of its wires make a lane. `wires_per_lane` is 0 if the signalling is not known. */
size_t file_lane_width(const file_network *file, size_t wires_per_lane);

/* Pairs, unless the count rules them out. */
size_t likely_wires_per_lane(size_t wires);

#endif

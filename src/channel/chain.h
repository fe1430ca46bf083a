/* A channel's segments, loaded, to be cascaded on any grid within the band that they share. */
#ifndef CHANNEL_CHAIN_H
#define CHANNEL_CHAIN_H

#include "channel/description/channel.h"
#include "channel/loaded_segment.h"

typedef struct segment_chain {
    loaded_segment *segments;
    size_t count;
    lane_layout layout;
    double f_min, f_max;  /* 0 and INFINITY for models alone */
    double waveform_from; /* f_min, or above any stray first sample */
    double delay;         /* one way, roughly, less what is de-embedded */
    double gross_delay;   /* with that added instead: it sets the ripple */
    double board_dk;      /* the `dk` key, else that of the longest trace, else NAN */
    channel_cache *cache;
} segment_chain;

/* With `wires_per_lane` 0 the files decide: if they all have the same wires, each wire is a lane.
 * `made` points into `channel` and `cache`, and is fit for chain_free() whatever this returns.
 */
lc_status chain_prepare(const lc_channel *channel, size_t wires_per_lane, channel_cache *cache,
                        segment_chain *made, notes *warnings, notes *remarks, lc_error *error);
void chain_free(segment_chain *made);

/* To rounding. */
bool chain_covers(const segment_chain *source, double hz);

lc_status chain_network(const segment_chain *source, frequency_grid grid, lc_network **network,
                        lc_error *error);
/* The segments with one role alone; `*network` is NULL if there are none. */
lc_status chain_role_network(const segment_chain *source, segment_role role, frequency_grid grid,
                             lc_network **network, lc_error *error);

#endif

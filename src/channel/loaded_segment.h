/* A segment with its file read or its model solved, which gives a network on any grid. */
#ifndef CHANNEL_LOADED_SEGMENT_H
#define CHANNEL_LOADED_SEGMENT_H

#include "channel/cache.h"
#include "channel/description/lane_choice.h"
#include "network/mixed_mode.h"

typedef struct loaded_segment {
    const segment_spec *segment;
    settings values; /* with the defaults that were used */
    segment_role role;
    size_t repeat;
    bool flip, deembed;

    size_t lanes;            /* its own; one among more is repeated */
    double length;           /* m, of all the repeats; NAN if unknown */
    double delay;            /* s, of all the repeats, roughly */
    double f_min, f_max;     /* 0 and INFINITY for a model that reads no S-parameters */
    frequency_grid own_grid; /* of those S-parameters; masks are judged at each of its points */
    known_effects known;     /* the effects that it models */
    known_effects
        omitted; /* those that it leaves out, wholly or in part, though it may have them */
    loss_basis loss;

    model *model;                     /* or NULL */
    const struct loaded_board *board; /* or NULL; a board has a `model` too */
    struct loaded_board *own_board;

    const file_network *file;  /* or NULL */
    const lc_network *samples; /* the file's network, at the length asked for */
    double *delays;            /* of each of its wires */
    size_t stray_points;       /* at its start, which masks judge but waveforms leave out */
    lane_choice choice;
    file_network own_file;
    lc_network *stretched;
} loaded_segment;

/* What the segments of one channel have in common. */
typedef struct load_context {
    lane_layout layout;
    channel_cache *cache; /* may be NULL */
    notes *warnings, *remarks;
    double board_dk;
} load_context;

/* The first step: reads a file. `made` is fit for loaded_segment_free() whatever these return. */
lc_status segment_open(const segment_spec *segment, const load_context *context,
                       loaded_segment *made, lc_error *error);
/* The second, once the wires of a lane are known: finds `lanes`. */
lc_status segment_count_lanes(loaded_segment *made, const load_context *context, lc_error *error);
/* The third, once the channel's lanes are known: the rest. */
lc_status segment_finish(loaded_segment *made, const load_context *context, lc_error *error);
void loaded_segment_free(loaded_segment *made);

/* As it stands in the channel: flipped, repeated, and as wide as `layout`. */
lc_status segment_network(const loaded_segment *source, lane_layout layout, frequency_grid grid,
                          lc_network **network, lc_error *error);

/* A bit for each modelled_effect. */
unsigned effects_to_bits(known_effects effects);
/* Sets `known` and `omitted` of a file, for lanes of so many wires. */
void segment_find_file_effects(loaded_segment *made, size_t wires_per_lane);

/* Adds its gaps, as they stand in the channel, to those of a network as wide as `layout`. */
lc_status segment_add_gaps(const loaded_segment *source, lane_layout layout, lc_network *cascade,
                           lc_error *error);

/* Warns of what is wrong with its file up to `f_max`. */
void segment_warn(const loaded_segment *source, double f_max, notes *warnings);

/* The path of its Touchstone file, or else its name. */
static inline const char *segment_source(const loaded_segment *source)
{
    return source->segment->path ? source->segment->path : source->segment->name;
}

#endif

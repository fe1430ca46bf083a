/* The parts of a channel that have no S-parameter file (traces, cables, vias and lumped parts),
 * each built from its keys and evaluated as a network on any frequency grid. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "base/config/settings.h"
#include "base/io/checksum.h"
#include "model/field/section_cache.h"
#include "network/network.h"

typedef enum segment_role {
    ROLE_NONE,
    ROLE_BOARD,
    ROLE_VIA,
    ROLE_CONNECTOR,
    ROLE_CABLE
} segment_role;

/* The effects that a segment models. The terms of the others are zero, but unknown. */
typedef struct known_effects {
    bool reflection;
    bool crosstalk;      /* NEXT and FEXT between lanes */
    bool intra_coupling; /* between the wires of a lane: the common mode is its own */
    bool mode_conversion;
    bool wire_skew; /* within a lane */
    bool lane_skew;
} known_effects;

/* Lengths in m. NAN where the model has no such thing. */
typedef struct model_geometry {
    bool microstrip; /* on an outer layer */
    double width, spacing, lane_spacing, clearance, ground_gap;
    double height; /* over the nearest plane */
    double stub;   /* what is left after any back-drilling */
    double stub_resonance_hz;
} model_geometry;

typedef struct model_facts {
    size_t lanes;
    double length;             /* m; NAN if it has none */
    double delay;              /* s, of the slowest wire, roughly */
    double differential_delay; /* s, of the differential mode; the same as `delay` if no other */
    double dk;                 /* effective, to turn a length into a delay; NAN if unknown */
    double differential_ohm, common_ohm, single_ended_ohm; /* lossless; NAN if unknown */
    model_geometry geometry;
    known_effects known;
    bool is_ideal;      /* an ideal element, which has no effects but those that its keys state */
    bool loss_invented; /* none was given, and a placeholder stands in */
    /* If the loss rests on an assumed default, a phrase such as "its df is assumed"; else NULL. */
    const char *assumption;
    const char *reflection_assumption; /* the same for its reflections */
    double f_min, f_max; /* the band of a file that the model is made from; else 0 and INFINITY */
    frequency_grid grid; /* that file's frequencies */
    double loss_stated_from_hz; /* the loss is extrapolated below this; 0 if it is computed */
    double loss_stated_hz;  /* the loss is extrapolated above this; INFINITY if it is computed */
    const char *table_path; /* a file that it read, or NULL */
    checksum table_sum;
} model_facts;

typedef struct model_kind {
    const char *name;
    const char *help;
    segment_role role;
    key_table keys; /* with `lanes`, without `name` */
} model_kind;

typedef struct model_request {
    const model_kind *kind;
    /* The length that the loss, delay and skew were stated for, if `length` has since been changed;
     * else NAN. */
    double stated_length;
    bool lacks_stated_length; /* `stated_length` is only a fallback, as for a catalogue's entry */
    size_t wires_per_lane;
    size_t channel_lanes; /* of the widest segment, for a model that differs by lane (`skew`) */
    double board_dk;      /* for a `skew` given as a length; NAN or 0 if the channel has none */
    section_cache *cache; /* may be NULL */
} model_request;

typedef struct model model;

/* NULL past the last. */
const model_kind *model_kind_at(size_t index);
const model_kind *model_kind_named(const char *name);

/* A key's default, from its row or the model's data; NULL if other keys decide it. */
const char *model_default_text(arena *memory, const model_kind *kind, const key_spec *key);

/* The lanes that the keys state or imply; 0 if they leave it open. */
size_t model_count_lanes(const model_kind *kind, const settings *values, size_t wires_per_lane);

/* Adds to `values` every default that it uses. `warnings` gets what is outside the model's range of
 * validity, and `remarks` what is worth knowing, such as a stub's resonance. */
lc_status model_create(const model_request *request, settings *values, model **made,
                       notes *warnings, notes *remarks, lc_error *error);
const model_facts *model_describe(const model *source);
/* The model as a network at REFERENCE_OHM, near ends first, on any grid from 0 Hz up. Safe across
 * threads. */
lc_status model_network(const model *source, frequency_grid grid, lc_network **network,
                        lc_error *error);
void model_free(model *source);

#endif

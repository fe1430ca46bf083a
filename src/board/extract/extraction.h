/* From a routed link to its circuit: what the steps share. */
#ifndef BOARD_EXTRACT_EXTRACTION_H
#define BOARD_EXTRACT_EXTRACTION_H

#include "board/extract/circuit.h"
#include "board/extract/reference_plane.h"
#include "board/extract/section_table.h"

/* The user's model of the parts whose reference or value fits `pattern`, which may end in '*'. */
typedef struct part_model {
    const char *pattern;
    const model *model; /* of one lane */
} part_model;

/* A via, a part, a pad or a stub on one wire. */
typedef struct discontinuity {
    double position;
    const path_step *via; /* or NULL */
    size_t footprint;     /* of a part with a model; else NO_INDEX */
    lane_element element; /* for a via, yet to be filled in */
} discontinuity;

typedef LIST_OF(discontinuity) discontinuities;

typedef struct extraction {
    /* Given. */
    arena *memory;
    survey link;
    section_cache *cache;
    const part_model *parts;
    size_t part_count;
    double extra_length[MOST_LINK_WIRES]; /* added to each wire, to try a fix */
    /* Found. */
    plane_review planes;
    section_table sections;
    LIST_OF(const via_modes *) vias;
    LIST_OF(size_t) unmodelled; /* footprints on the wires that have no model, each once */
    double via_delay[MOST_LINK_WIRES];
    double stub_resonance_hz; /* the lowest of any via, or NAN */
    const path_step *resonant_via;
    link_circuit circuit;
} extraction;

lc_status extract_link(extraction *job, lc_error *error);

/* The steps of extract_link(). */

/* Of one wire, in order. */
discontinuities list_discontinuities(extraction *job, size_t wire);
/* `steps` has one via for a wire alone, or one for each wire of a lane, from `first_wire`. */
lc_status model_vias(extraction *job, const path_step *const *steps, size_t count,
                     size_t first_wire, const via_modes **modes, lc_error *error);
lc_status build_lane(extraction *job, size_t lane, lc_error *error);

typedef struct neighbour_use neighbour_use;
typedef struct neighbour_uses {
    neighbour_use *items;
    size_t count, capacity;
} neighbour_uses;

/* Asks for the sections of lanes that run side by side; then, once they are solved and the lanes
 * built, makes the couplings. */
neighbour_uses crosstalk_request_sections(extraction *job);
lc_status crosstalk_couple(extraction *job, neighbour_uses uses, lc_error *error);

bool part_model_fits(const char *pattern, const pcb_footprint *part);

#endif

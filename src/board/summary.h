/* What is shown of a board, apart from the layout that it was taken from. Lengths are in m. */
#ifndef BOARD_SUMMARY_H
#define BOARD_SUMMARY_H

#include "board/measure.h"

/* A straight piece of a wire, or with no length, a via. */
typedef struct drawn_step {
    double complex start, end;
    size_t layer;
    bool is_via;
} drawn_step;

typedef struct wire_summary {
    size_t lane; /* from 0 */
    bool is_clock, is_routed;
    const char *from, *to; /* "U4:M3" */
    const char **nets;     /* in the order passed */
    size_t net_count;
    const char *name;  /* the first net that someone named, without its sheet */
    const char *parts; /* in series, as "R3, FL1"; or NULL */
    size_t vias;
    double length;            /* pad centre to pad centre, without via heights or series parts */
    double longest_stub;      /* 0 if it has none */
    double die_length;        /* of its two end pads */
    double via_height, delay; /* NAN unless the link was extracted */
    const drawn_step *steps;
    size_t step_count;
} wire_summary;

/* The differential impedance of a lane's traces, against the length of its first wire. */
typedef struct impedance_profile {
    const double *position, *ohm;
    size_t count;
    double slowness; /* s/m */
} impedance_profile;

typedef struct link_summary {
    const char *name, *from, *to;
    bool direction_known;
    size_t lane_count, wires_per_lane;
    const wire_summary *wires;
    const impedance_profile *profiles; /* one for each lane; NULL unless it was extracted */
} link_summary;

typedef struct board_summary {
    double version;
    const char *const *layer_names;
    size_t layer_count;
    const char *stackup; /* "given", "file", "default" or "missing"; NULL if none was needed */
    const pcb_edge *outline;
    size_t outline_count;
    const link_summary *links;
    size_t link_count;
} board_summary;

/* All of it lives in `memory`, which remembers a failure. */
const board_summary *layout_summarise(arena *memory, const board_layout *layout);

/* As in wire_summary. */
const char *layout_wire_name(const routed_link *routed, size_t wire);

#endif

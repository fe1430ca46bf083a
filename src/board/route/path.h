/* The way that a wire's signal takes from pad to pad, and what hangs from it. */
#ifndef BOARD_ROUTE_PATH_H
#define BOARD_ROUTE_PATH_H

#include "board/route/link.h"

typedef enum step_kind {
    STEP_TRACK,
    STEP_VIA,
    STEP_PART
} step_kind;

/* A position is the length of track from the wire's start. */
typedef struct path_step {
    step_kind kind;
    double position, length;
    double complex start, end;
    size_t layer, end_layer, net;
    double width;   /* of a track */
    pcb_via via;    /* or the hole of a pad */
    size_t pads[2]; /* of a part: in, then out; of a pad's hole: that pad; else NO_INDEX */
} path_step;

/* A stub, a pad along the way, or a pad at the end of a stub. */
typedef struct path_branch {
    double position, length;
    double complex at; /* where it leaves the path */
    size_t layer, net;
    size_t vias;
    size_t pad; /* or NO_INDEX */
} path_branch;

typedef struct wire_path {
    bool is_routed; /* if not, only the pads are set */
    size_t from_pad, to_pad;
    double length; /* pad centre to pad centre, without via heights or series parts */
    size_t vias;
    LIST_OF(path_step) steps;
    LIST_OF(path_branch) branches;
} wire_path;

enum {
    MOST_LINK_WIRES = MOST_LINK_LANES * MOST_LANE_WIRES
};

/* Wire w is wire w % wires_per_lane of lane w / wires_per_lane. */
typedef struct routed_link {
    const pcb *board;
    const board_link *link;
    size_t wires_per_lane, wire_count;
    wire_path paths[MOST_LINK_WIRES];
} routed_link;

/* Follows each wire between the parts that are its `ends`. The paths live in `memory`. */
lc_status link_route(arena *memory, const pcb *board, const board_link *link, routed_link *routed,
                     lc_error *error);

static inline const board_wire *routed_wire(const routed_link *routed, size_t wire)
{
    return &routed->link->lanes[wire / routed->wires_per_lane].wires[wire % routed->wires_per_lane];
}

#endif

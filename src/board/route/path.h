/* The way that a wire's signal takes from pad to pad, and what hangs from it. */
#ifndef BOARD_ROUTE_PATH_H
#define BOARD_ROUTE_PATH_H

#include "board/route/lane.h"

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

/* Between the parts that are the wire's `ends`. The path lives in `memory`. */
lc_status path_find(arena *memory, const pcb *board, const board_wire *wire, wire_path *path,
                    lc_error *error);

#endif

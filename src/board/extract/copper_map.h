/* The copper round a link, in a grid of cells, to be searched along short lines. */
#ifndef BOARD_EXTRACT_COPPER_MAP_H
#define BOARD_EXTRACT_COPPER_MAP_H

#include "board/route/path.h"

/* Copper farther from a wire than this is not looked for. */
#define MAP_REACH 6e-3

typedef enum outline_kind {
    OUTLINE_FILL,   /* an edge of a zone's copper */
    OUTLINE_GUARD,  /* a track of a net that has a zone */
    OUTLINE_SIGNAL, /* another track */
    OUTLINE_WIRE,   /* a step of one of the link's wires */
    OUTLINE_HOLE /* a via or a pad with a hole, as a line of no length, on every layer it passes */
} outline_kind;

/* The copper within `radius` of a line. */
typedef struct outline {
    double complex start, end;
    double radius;
    outline_kind kind;
    size_t net;
    size_t wire;
    const path_step *step;
} outline;

typedef struct map_entry {
    uint32_t outline, next; /* from 1; 0 ends a cell's list */
} map_entry;

typedef struct copper_map {
    const pcb *board;
    double complex low;
    double cell;
    size_t columns, rows;
    uint32_t *cells; /* [layer][row][column] */
    bool *is_own;    /* for each net: whether it is one of the link's */
    LIST_OF(outline) outlines;
    LIST_OF(map_entry) entries;
} copper_map;

typedef void outline_visitor(const outline *found, void *context);

lc_status copper_map_build(arena *memory, const routed_link *routed, copper_map *map,
                           lc_error *error);

/* Visits all that comes near the line from `start` to `end`, some of it more than once. */
void copper_map_visit(const copper_map *map, size_t layer, double complex start, double complex end,
                      outline_visitor *visit, void *context);

/* How far a ray of unit `direction` goes before it meets the outline's copper; INFINITY if never.
 */
double outline_range(const outline *found, double complex origin, double complex direction);

/* The fill that covers a place, or NULL. The link's own nets have no fills here. */
const pcb_fill *copper_map_fill_at(const copper_map *map, size_t layer, double complex place);
/* The same, and quicker, given the answer at a place nearby. */
const pcb_fill *copper_map_fill_after(const copper_map *map, size_t layer, double complex before,
                                      const pcb_fill *was, double complex place);

#endif

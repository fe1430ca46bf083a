/* The MIPI links of a board: lanes grouped by their names and by the parts that they join. */
#ifndef BOARD_ROUTE_LINK_H
#define BOARD_ROUTE_LINK_H

#include "board/route/lane.h"

enum {
    MOST_LINK_LANES = 12
};

/* The lanes are in the order of their numbers, with the clock after the second, as on the common
 * camera connectors. So two boards join lane to lane, and a two-lane link is the start of a wider
 * one. */
typedef struct board_link {
    const char *name;
    board_lane lanes[MOST_LINK_LANES];
    size_t lane_count;
    bool is_listed;       /* it looks like MIPI; another is found only by the name of a net */
    bool direction_known; /* the user gave it */
} board_link;

typedef LIST_OF(board_link) board_links;

/* What the user said; each may be NULL. */
typedef struct link_request {
    const char *link;      /* a link's name, or any of its nets */
    const char *from, *to; /* references */
    const char *nets;      /* lane by lane, parted by '+', ';' or spaces */
    size_t wires_per_lane; /* for `nets`; 0 for pairs */
} link_request;

/* Every group of lanes whose wires have two ends. */
board_links links_find(arena *memory, const netlist *list);

/* The links that fit the request, each turned to start at its transmitter. It is an error if there
 * are none. */
lc_status links_choose(arena *memory, const netlist *list, const link_request *request,
                       board_links *chosen, lc_error *error);

/* "CSI0 (J3 to J1), CSI2 (J3 to J1)" */
const char *links_describe(arena *memory, const pcb *board, board_links links);

#endif

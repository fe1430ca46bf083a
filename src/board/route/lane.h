/* A lane in the netlist: the nets that series parts join into each wire, and the parts at its ends.
 */
#ifndef BOARD_ROUTE_LANE_H
#define BOARD_ROUTE_LANE_H

#include "board/route/net_name.h"

enum {
    MOST_WIRE_NETS = 8
};

typedef struct board_wire {
    size_t nets[MOST_WIRE_NETS], net_count;
    size_t bridges[MOST_WIRE_NETS]
                  [2]; /* the pads of the series part that leads to each later net */
    size_t ends[2];    /* footprints; NO_INDEX where there is none */
} board_wire;

typedef struct board_lane {
    board_wire wires[MOST_LANE_WIRES];
    size_t wire_count;
    lane_name name;
} board_lane;

typedef struct net_facts {
    size_t first_pad, pad_count;
    size_t lane, wire; /* in the named lanes; NO_INDEX if it is in none */
    bool has_tracks;
} net_facts;

typedef struct netlist {
    const pcb *board;
    named_lanes named;
    net_facts *nets;
    size_t *next_pad; /* of the same net, or NO_INDEX */
} netlist;

lc_status netlist_build(arena *memory, const pcb *board, netlist *made, lc_error *error);

/* Follows the nets of `seed` through series parts, and picks the likeliest ends. */
board_lane lane_follow(const netlist *list, const named_lane *seed);

/* Makes the footprints `from` and `to`, either of which may be NO_INDEX, the wire's ends if it
 * reaches them, and picks the likeliest for the rest. */
void wire_choose_ends(const netlist *list, board_wire *wire, size_t from, size_t to);

bool wire_has_net(const board_wire *wire, size_t net);
bool wire_reaches(const pcb *board, const board_wire *wire, size_t footprint);

#endif

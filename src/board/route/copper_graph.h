/* One wire's copper as a graph, and the shortest ways through it. */
#ifndef BOARD_ROUTE_COPPER_GRAPH_H
#define BOARD_ROUTE_COPPER_GRAPH_H

#include "board/route/lane.h"

enum {
    MOST_WIRE_ITEMS = 10000, /* tracks, vias and pads */
    MOST_GRAPH_EDGES = 1000000
};

typedef struct graph_node {
    double complex at;
    size_t layer, net;
    size_t pad;    /* whose centre this is, or NO_INDEX */
    size_t barrel; /* likewise, in `barrels` */
    size_t first_edge;
    /* The answer of the last search. */
    double cost, length;
    size_t arrival; /* the edge that leads here; NO_INDEX at a source, or if there is no way */
    size_t source;
} graph_node;

typedef enum edge_kind {
    EDGE_TRACK,
    EDGE_BARREL,
    EDGE_PART
} edge_kind;

typedef struct graph_edge {
    edge_kind kind;
    size_t from, to, next;
    double length, cost;
    double width; /* 0 within a pad or between vias */
} graph_edge;

/* A via, or the hole of a pad. */
typedef struct graph_barrel {
    pcb_via via;
    size_t pad; /* or NO_INDEX */
} graph_barrel;

typedef struct copper_graph {
    LIST_OF(graph_node) nodes;
    LIST_OF(graph_edge) edges;
    LIST_OF(graph_barrel) barrels;
    arena memory;
} copper_graph;

/* Start from zeros, and free `memory` whatever this returns. */
lc_status copper_graph_build(const pcb *board, const board_wire *wire, copper_graph *graph,
                             lc_error *error);

/* Dijkstra's search from the nodes whose `cost` is 0; all others must have INFINITY. */
lc_status copper_graph_search(copper_graph *graph, lc_error *error);

#endif

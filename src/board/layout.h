/* A KiCad board with its links found and routed, and one of them extracted as a circuit. */
#ifndef BOARD_LAYOUT_H
#define BOARD_LAYOUT_H

#include "board/extract/extraction.h"

/* Start from zeros, and do not move it: its members point to one another. */
typedef struct board_layout {
    pcb board;
    netlist nets;
    board_links links;   /* those that fit the request */
    routed_link *routed; /* one for each of them */
    board_assumptions assumed;
    board_stackup stack;
    extraction extracted; /* of the first link, after layout_extract() */
    bool is_extracted;
    notes warnings, remarks;
    arena memory;
} board_layout;

typedef struct extract_request {
    const char *stackup;  /* or NULL */
    const char *lengthen; /* "NET:1.3mm+NET:0.2mm", or NULL */
    const part_model *parts;
    size_t part_count;
    section_cache *cache; /* may be NULL */
} extract_request;

lc_status layout_open(const char *path, const link_request *request, board_layout *layout,
                      lc_error *error);
/* The same for a layout whose `board` has been read. */
lc_status layout_find_links(board_layout *layout, const link_request *request, lc_error *error);

/* Refuses several links, and lists them. */
lc_status layout_check_single(board_layout *layout, lc_error *error);
/* Narrows the only link to some of its lanes, in the order given. */
lc_status layout_keep_lanes(board_layout *layout, const unsigned short *lanes, size_t count,
                            lc_error *error);
/* The first wire whose pads are not joined by copper, or NO_INDEX. */
size_t layout_find_unrouted(const routed_link *routed);

/* Of the only link. The parts' models must outlive the layout. */
lc_status layout_extract(board_layout *layout, const extract_request *request, lc_error *error);

/* The lane of the clock, or NO_INDEX. */
size_t layout_clock_lane(const board_layout *layout);

void layout_close(board_layout *layout);

#endif

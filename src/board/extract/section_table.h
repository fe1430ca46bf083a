/* The cross-sections that a link needs, rounded so that few have to be solved. A section that
 * occurs over a short length in all is rounded more coarsely. */
#ifndef BOARD_EXTRACT_SECTION_TABLE_H
#define BOARD_EXTRACT_SECTION_TABLE_H

#include "board/extract/survey.h"
#include "model/field/section_cache.h"

enum {
    KEY_MOST_STRIPS = 2 * MOST_LANE_WIRES + 1 /* two lanes, and ground between them */
};

/* Lengths are steps on a logarithmic scale, and 0 is none. It has no padding. */
typedef struct section_key {
    int16_t layer, planes[2];
    int16_t count, guard; /* the strip that is ground, or -1 */
    int16_t widths[KEY_MOST_STRIPS];
    int16_t gaps[KEY_MOST_STRIPS + 1]; /* before each strip; the first and last are to ground */
} section_key;

/* One use of a section. */
typedef struct section_use {
    section_key key;
    double length;
    size_t *index;  /* gets the section's place in `solved` */
    bool *mirrored; /* gets whether that has the wires from right to left */
} section_use;

typedef struct section_table {
    LIST_OF(section_use) uses;
    rlgc_matrices *solved;
    size_t count;
} section_table;

/* Of one lane, with any ground beside it. `own` is one of the view's samples. */
section_key section_key_of_lane(const survey *link, const sample *own, const lane_view *view);
/* Of the view that ends in `own`, and the one that `own` sees on that side: own lane first. */
section_key section_key_of_neighbours(const survey *link, const sample *own, side towards,
                                      const lane_view *near, const lane_view *far);

/* Solves the table's uses, and answers each. */
lc_status section_table_solve(arena *memory, const survey *link, section_cache *cache,
                              section_table *table, lc_error *error);

#endif

/* Gathers rows of numbers into a network's frequencies and matrices. The matrices hold each pair of
 * numbers as it was written, in its row and column. */
#ifndef TOUCHSTONE_SAMPLES_H
#define TOUCHSTONE_SAMPLES_H

#include "touchstone/syntax/header.h"
#include "touchstone/syntax/layout.h"
#include "touchstone/touchstone.h"

/* How the first frequency was spread over lines. A later one that differs shows where a number was
 * lost, which the count alone tells only further on. */
typedef struct row_pattern {
    number_list counts;
    size_t next;                   /* the row expected */
    size_t odd_line, found, usual; /* the first row out of step lately, if `odd_line` is not 0 */
    size_t odd_point;
} row_pattern;

/* Start from all zeros but `header` and `place`. */
typedef struct sample_store {
    const file_header *header;
    file_place *place;
    held_rows held;      /* until the number of ports is known */
    lc_network *network; /* from then on */
    size_t capacity;     /* in points */
    size_t wanted;       /* numbers in a matrix */
    bool within_point;
    size_t filled;                /* numbers in the matrix so far */
    size_t first_line, last_line; /* of the latest point */
    size_t repeats, noise_points;
    row_warning row_warnings[ROW_WARNINGS];
    bool dropped_latest; /* as a repeat */
    row_pattern pattern;
} sample_store;

lc_status samples_add(sample_store *store, const data_row *row);
lc_status samples_add_noise(sample_store *store, const data_row *row);
/* Decides the number of ports now, if rows are being held for that. */
lc_status samples_settle(sample_store *store);
/* At the end of the network data: checks that it is whole. `network` is then set. */
lc_status samples_finish(sample_store *store);
void samples_free(sample_store *store);

#endif

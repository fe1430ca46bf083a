/* The matrices of a network while it is being read: room for them, and the order of their terms. */
#ifndef TOUCHSTONE_MATRICES_H
#define TOUCHSTONE_MATRICES_H

#include "touchstone/syntax/header.h"

/* A network of no points, with room for one. Refuses a declared size that would not fit. */
lc_status matrices_start(size_t ports, const file_header *header, const file_place *place,
                         lc_network **network);
/* Makes room for more points: for all of the file's, if their number can be foreseen. */
lc_status matrices_grow(lc_network *network, size_t *capacity, const file_header *header,
                        const file_place *place);

/* Moves the terms of one matrix from the order written to rows and columns. */
void matrices_arrange(const lc_network *network, size_t point, const file_header *header);

/* The largest difference between the matrix at `point` and the next, over their largest term. */
double matrices_difference(const lc_network *network, size_t point, lc_touchstone_format format);

#endif

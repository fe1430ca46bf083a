/* The port count of a version 1 file. Its name gives it, but names get changed, so the first lines
 * are held until their layout has had its say: a frequency and its pairs make a line with an odd
 * count of numbers, and the lines that continue it have even counts. */
#ifndef TOUCHSTONE_SYNTAX_LAYOUT_H
#define TOUCHSTONE_SYNTAX_LAYOUT_H

#include "touchstone/syntax/numbers.h"

enum {
    NOISE_NUMBERS = 5 /* on each line of noise data */
};

/* The numbers of one line. */
typedef struct data_row {
    const double *values;
    size_t count, line;
    bool finite;
} data_row;

/* Start from all zeros. */
typedef struct held_rows {
    number_list values;
    data_row *rows; /* without their `values`, which follow one another in the list above */
    size_t count, capacity;
    size_t odd_rows;
} held_rows;

lc_status layout_hold(held_rows *held, const data_row *row, lc_error *error);
/* Whether more rows would tell no more. */
bool layout_is_plain(const held_rows *held);
/* At least one row is held. */
lc_status layout_find_ports(const held_rows *held, const file_place *place, size_t *ports);
void layout_free(held_rows *held);

#endif

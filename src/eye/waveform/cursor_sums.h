/* Neighbouring cursors taken in groups, with their sum tabled for every run of states. A symbol's
 * waveform is then one row from each group's table, added up.
 *
 * Reading the tables is what takes the time. So they hold 16-bit steps of about 10 uV; a group that
 * hardly changes within a symbol, as in the long tail of a loss, holds one value in place of a row;
 * and the smallest groups are left out. */
#ifndef EYE_WAVEFORM_CURSOR_SUMS_H
#define EYE_WAVEFORM_CURSOR_SUMS_H

#include "eye/link/cursors.h"

enum {
    SUM_VECTORS = TABLE_PHASES / 16
};

/* Unsigned, since a sum may wrap round on its way to a total that is within range. */
typedef uint16_t sum_vector __attribute__((vector_size(32)));

typedef union sum_row {
    sum_vector vector[SUM_VECTORS];
    int16_t phase[TABLE_PHASES];
} sum_row;

/* A run is the group's states as one number, whose lowest digit is the latest state. */
typedef struct cursor_group {
    size_t source, lag, size; /* `size` cursors, from the source's cursor `lag` */
    double error;             /* V^2, if it were simplified */
    sum_row *rows;            /* [axis][run], or NULL */
    float *flat;              /* [axis][run], V, if it has no rows */
} cursor_group;

typedef struct cursor_sums {
    size_t group_size, runs;
    size_t row_count, count; /* the groups with rows come first */
    cursor_group *groups;
    float step; /* V */
} cursor_sums;

/* For as many receivers as there are axes. All lives in `memory`. */
lc_status cursor_sums_make(arena *memory, const cursor_table *table, double negligible,
                           cursor_sums *sums, lc_error *error);

#endif

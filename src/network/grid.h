/* Frequency grids and bands. All frequencies are in Hz. */
#ifndef NETWORK_GRID_H
#define NETWORK_GRID_H

#include <math.h>

#include "base/arena.h"

/* Frequencies this close, relatively, are the same sample. */
#define SAME_FREQUENCY 1e-9

/* A view of frequencies that belong to someone else. */
typedef struct frequency_grid {
    const double *hz; /* strictly rising */
    size_t count;
} frequency_grid;

typedef struct even_band {
    double first, last, step;
} even_band;

/* Whether `hz` lies from `low` to `high`, to rounding. False for NAN. */
static inline bool band_contains(double low, double high, double hz)
{
    return hz >= low * (1 - SAME_FREQUENCY) && hz <= high * (1 + SAME_FREQUENCY);
}

static inline bool same_sample(double one, double other)
{
    return band_contains(one, one, other);
}

/* The last point at or below `hz`, or 0 if there is none. */
size_t grid_point_below(frequency_grid grid, double hz);
size_t grid_nearest(frequency_grid grid, double hz);
double grid_largest_step(frequency_grid grid);

/* "FIRST:LAST:STEP". */
lc_status band_parse(const char *text, even_band *band, lc_error *error);
lc_status band_grid(arena *memory, even_band band, frequency_grid *grid, lc_error *error);

/* Least first. */
void sort_doubles(double *values, size_t count);
/* Sorts one or more values likewise, and returns their median. */
double sort_for_median(double *values, size_t count);

#endif

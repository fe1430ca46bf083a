/* Chooses the frequency grid on which a channel is cascaded. */
#ifndef CHANNEL_GRID_H
#define CHANNEL_GRID_H

#include "channel/chain.h"

typedef struct grid_plan {
    double from, to;     /* filled with the files' own samples, and more between them */
    double widest_step;  /* there */
    const double *spots; /* single frequencies, inside that stretch or out */
    size_t spot_count;
} grid_plan;

/* The widest step that gives `points` to each turn of the channel's phase. It comes from a short
 * ladder, so that like channels get equal grids and can share their joins. */
double chain_step(const segment_chain *source, double points);

/* Whatever lies outside the shared band is left out, so the grid may be empty. */
lc_status chain_grid(arena *memory, const segment_chain *source, const grid_plan *plan,
                     frequency_grid *grid, notes *warnings, lc_error *error);

#endif

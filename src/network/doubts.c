#include "network/doubts.h"

/* An echo ripples once in every 1 / (2 delay). These are ripples in a step. */
static const double PEAK_HIDING_RIPPLES = 0.5;
static const double LOBE_HIDING_RIPPLES = 0.8;

void doubt_from(double *from_hz, double hz)
{
    *from_hz = fmin(*from_hz > 0 ? *from_hz : INFINITY, fmax(hz, 1));
}

void doubts_add_dispute(source_doubts *doubts, double size, double hz)
{
    for (size_t level = 0; level < DISPUTE_LEVELS && size >= dispute_size(level); level++) {
        doubt_from(&doubts->disputed_hz[level], hz);
    }
}

static void merge_from(double *from_hz, double other)
{
    if (other > 0) {
        doubt_from(from_hz, other);
    }
}

void doubts_merge(source_doubts *doubts, const source_doubts *more)
{
    for (size_t level = 0; level < DISPUTE_LEVELS; level++) {
        merge_from(&doubts->disputed_hz[level], more->disputed_hz[level]);
    }
    merge_from(&doubts->untimed_hz, more->untimed_hz);
    merge_from(&doubts->unusable_hz, more->unusable_hz);
    coarse_sweep *coarse = &doubts->coarse;
    merge_from(&coarse->from_hz, more->coarse.from_hz);
    if (more->coarse.step * more->coarse.delay > coarse->step * coarse->delay) {
        *coarse = (coarse_sweep){coarse->from_hz, more->coarse.step, more->coarse.delay};
    }
}

double doubts_dispute_up_to(const source_doubts *doubts, double hz)
{
    double size = 0;
    for (size_t level = 0; level < DISPUTE_LEVELS; level++) {
        const double from = doubts->disputed_hz[level];
        size = from > 0 && band_contains(0, hz, from) ? dispute_size(level) : size;
    }
    return size;
}

coarse_sweep coarse_sweep_of(frequency_grid grid, double delay)
{
    for (size_t point = 0; point + 1 < grid.count; point++) {
        if (2 * (grid.hz[point + 1] - grid.hz[point]) * delay > PEAK_HIDING_RIPPLES) {
            return (coarse_sweep){fmax(grid.hz[point], 1), grid_largest_step(grid), delay};
        }
    }
    return (coarse_sweep){0};
}

/* If the step keeps pace with the ripple across the band, every sample may lie in a null. */
double hidden_ripple_db(double step, double delay, double band)
{
    const double hidden_peak_db = 1;
    const double hidden_lobe_db = 6;
    const double ripples = 2 * step * delay;
    if (!(ripples > LOBE_HIDING_RIPPLES)) {
        return ripples > PEAK_HIDING_RIPPLES ? hidden_peak_db : -INFINITY;
    }
    const double drift = fabs(ripples - round(ripples)) * band / step;
    return drift < 0.5 ? INFINITY : hidden_lobe_db;
}

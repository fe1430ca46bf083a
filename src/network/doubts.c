#include "network/doubts.h"

/* An echo ripples once in every 1 / (2 delay). These are ripples in a step. */
static const double PEAK_HIDING_RIPPLES = 0.5;
static const double LOBE_HIDING_RIPPLES = 0.8;

static double ripples_in_step(coarse_sweep sweep)
{
    return 2 * sweep.step * sweep.delay;
}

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
    for (size_t level = 0; level < COARSE_LEVELS; level++) {
        doubts_add_step(doubts, more->coarse[level]);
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

/* Of two that start together, the one more nearly in step with the ripple hides more. */
static bool is_worse(coarse_sweep one, coarse_sweep other)
{
    return one.from_hz != other.from_hz ? one.from_hz < other.from_hz
                                        : fabs(remainder(ripples_in_step(one), 1)) <
                                              fabs(remainder(ripples_in_step(other), 1));
}

void doubts_add_step(source_doubts *doubts, coarse_sweep sweep)
{
    const double ripples = ripples_in_step(sweep);
    coarse_sweep *kept = &doubts->coarse[ripples > LOBE_HIDING_RIPPLES];
    sweep.from_hz = fmax(sweep.from_hz, 1);
    if (ripples > PEAK_HIDING_RIPPLES && (kept->from_hz == 0 || is_worse(sweep, *kept))) {
        *kept = sweep;
    }
}

void doubts_add_grid(source_doubts *doubts, frequency_grid grid, double delay)
{
    for (size_t point = 0; point + 1 < grid.count; point++) {
        doubts_add_step(doubts,
                        (coarse_sweep){grid.hz[point], grid.hz[point + 1] - grid.hz[point], delay});
    }
}

/* If the step keeps pace with the ripple across the band, every sample may lie in a null. */
double hidden_ripple_db(coarse_sweep sweep, double band)
{
    const double hidden_peak_db = 1;
    const double hidden_lobe_db = 6;
    const double ripples = sweep.from_hz <= band ? ripples_in_step(sweep) : 0;
    if (!(ripples > LOBE_HIDING_RIPPLES)) {
        return ripples > PEAK_HIDING_RIPPLES ? hidden_peak_db : -INFINITY;
    }
    const double drift = fabs(remainder(ripples, 1)) * band / sweep.step;
    return drift < 0.5 ? INFINITY : hidden_lobe_db;
}

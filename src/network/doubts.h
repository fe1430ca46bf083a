/* Faults of the data that a network was made from, which its own numbers no longer show: averaging
 * hides a contradiction, and interpolation hides coarse steps and bad rows. Each holds from some
 * frequency up, which is 0 if there is no such fault. */
#ifndef NETWORK_DOUBTS_H
#define NETWORK_DOUBTS_H

#include "network/grid.h"

/* Two sweeps of one term may differ by this amplitude, as an unused port's load reflects -26 dB. */
#define LEAST_DISPUTE 0.05

enum {
    DISPUTE_LEVELS = 5, /* each twice the last */
    COARSE_LEVELS = 2
};

typedef struct coarse_sweep {
    double from_hz;
    double step, delay; /* Hz, there; s, of the line */
} coarse_sweep;

typedef struct source_doubts {
    double disputed_hz[DISPUTE_LEVELS]; /* sweeps differ by more than dispute_size() of the level */
    coarse_sweep coarse[COARSE_LEVELS]; /* steps can hide an echo's peak, and a whole lobe */
    double untimed_hz;                  /* no use for waveforms, delays or TDR */
    double unusable_hz;                 /* no use at all */
} source_doubts;

static inline double dispute_size(size_t level)
{
    return ldexp(LEAST_DISPUTE, (int)level);
}

/* Lowers `*from_hz` to `hz`, or sets it. A fault at DC is put at 1 Hz. */
void doubt_from(double *from_hz, double hz);
/* Notes that two sweeps differ by `size` or more at `hz`. */
void doubts_add_dispute(source_doubts *doubts, double size, double hz);
void doubts_merge(source_doubts *doubts, const source_doubts *more);

/* The highest dispute_size() that is reached up to `hz`; 0 if the sweeps agree that far. */
double doubts_dispute_up_to(const source_doubts *doubts, double hz);

/* Note a step, and all those of a grid, at which a line of this delay was sampled. */
void doubts_add_step(source_doubts *doubts, coarse_sweep sweep);
void doubts_add_grid(source_doubts *doubts, frequency_grid grid, double delay);
/* How much of an echo's ripple, in dB, such samples can miss in a band; -INFINITY for none. */
double hidden_ripple_db(coarse_sweep sweep, double band);

#endif

/* The sampling instant and its jitter, with a forwarded clock, a CDR or C-PHY's trigger.
 *
 * The CDR is a second-order PLL,  H(s) = (2 z w s + w^2) / (s^2 + 2 z w s + w^2),  with damping z
 * and natural frequency w in radians a symbol. Gardner, "Phaselock Techniques". */
#ifndef EYE_CLOCK_CLOCKING_H
#define EYE_CLOCK_CLOCKING_H

#include "eye/statistical/isi_cdf.h"
#include "eye/waveform/waveform.h"

/* What a lane would deliver if it carried the clock. */
typedef struct clock_edge {
    double sample;    /* of the pulses, at which it crosses zero */
    double jitter_ui; /* peak to peak, from the aggressors' crosstalk */
    double height_v;  /* its opening, less that crosstalk */
} clock_edge;

clock_edge clock_edge_of(const pulse_set *pulses);

/* In UI, the shorter way round the pulses' period. */
double interval_between(const pulse_set *pulses, double from_sample, double to_sample);

/* The CDR, which steers its edge sample to the crossing between two bits. */
typedef struct cdr_loop {
    float lock_phase;              /* of the table, where the mean crossing lies */
    float phases_per_volt;         /* near there */
    double proportional, integral; /* gains for each crossing */
    double spread, sweep_step;     /* spread spectrum: phases a symbol, and sweeps a symbol */
    size_t settling_symbols;
    double shift, drift, sweep; /* its state: phases late, phases a symbol, and sweeps */
} cdr_loop;

typedef struct lane_timing {
    jitter jitter;         /* of the sampling instant */
    double instant_ui;     /* from the table's centre; NAN with C-PHY's trigger */
    double deskew_ui;      /* how far from there the receiver may move to the best instant */
    double skew_ui;        /* how late the data is against a clock lane; NAN without one */
    double ssc_penalty_ui; /* part of the jitter */
    cdr_loop cdr;          /* with an embedded clock */
    jitter outside_cdr;    /* the part that the loop does not itself cause */
} lane_timing;

/* `clock` is that of the clock lane, or NULL. */
lane_timing clocking_of(const pulse_set *pulses, const cursor_table *table,
                        const clock_edge *clock);

/* Moves the loop on by a symbol, sampled `late` phases after its instant. `direction` is 1 if the
 * symbol was a rise from the one before, -1 for a fall and else 0. */
void cdr_step(cdr_loop *loop, const symbol_wave *wave, float late, float direction);

#endif

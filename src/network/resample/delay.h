/* Group delay, -d(phase) / (2 pi df), and phase delay, -phase / (2 pi f), in seconds; and whether
 * the frequency step is fine enough for them. */
#ifndef NETWORK_RESAMPLE_DELAY_H
#define NETWORK_RESAMPLE_DELAY_H

#include "network/mixed_mode.h"

/* Loss grows as a power of frequency, between the skin effect's 0.5 and the dielectric's 1. */
#define LOSS_EXPONENT 0.6

/* How well a network's samples follow its response. */
typedef enum sampling_grade {
    SAMPLING_GOOD,
    SAMPLING_THIN,      /* worth a warning: the delay is over half of 1/step, or echoes are cut */
    SAMPLING_TOO_COARSE /* 1/step cannot hold the response: no use in the time domain */
} sampling_grade;

/* The causal one-way delay of each wire, into `delays`. The phase gives it only modulo
 * 1/step; `hint`, unless NAN, picks the nearest of those. */
void network_wire_delays(const lc_network *network, double hint, double *delays);

/* The same for any network: from the port `in` to `outs` neighbouring ports together. */
double network_path_delay(const lc_network *network, size_t first_out, size_t outs, size_t in,
                          double hint);

/* Grades the samples up to `f_max`. `warnings` gets the reason for any grade but good. */
sampling_grade network_grade_sampling(const lc_network *network, const double *delays, double f_max,
                                      notes *warnings);

/* By how many radians the first sample above DC breaks the trend of those after it, or 0 if it does
 * not. Tools that pad a measurement downwards leave such rows. */
double network_stray_start(const lc_network *network, size_t wire, double delay);

/* The phase delay of a transmission term at `point`, with whole turns recovered from the slope
 * below it. `rough` is the delay to take out first. NAN if nothing is transmitted there. */
double network_phase_delay(const lc_network *network, const mode_vector *out, const mode_vector *in,
                           size_t point, double rough);

#endif

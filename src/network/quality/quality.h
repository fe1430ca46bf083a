/* Passivity, reciprocity and causality, as the frequency-domain metrics of IEEE Std 370-2020.
 * The first two are 100 (1 - mean excess / 0.1) %. Causality is the share of the worst term's
 * rotation in the complex plane that is clockwise. */
#ifndef NETWORK_QUALITY_QUALITY_H
#define NETWORK_QUALITY_QUALITY_H

#include "network/network.h"

/* A gain under this, 0.04 dB, is within the error of a good calibration. */
#define WARN_GAIN 1.005

/* A member that the data cannot give is NAN. */
typedef struct quality_metric {
    double percent;
    double worst_size, worst_hz;
} quality_metric;

typedef struct network_quality {
    quality_metric passivity;   /* size: the largest singular value; NAN if none is above 1.00001 */
    quality_metric reciprocity; /* size: the mean of |Sij - Sji| */
    quality_metric causality;   /* size: the worst term's largest anticlockwise cross product */
} network_quality;

/* On the single-ended matrix as the file gives it. */
lc_status network_measure_quality(const lc_network *network, network_quality *quality,
                                  lc_error *error);

/* The sizes of the first two metrics at each frequency, so that any band can be scored. */
typedef struct quality_trace {
    frequency_grid grid;
    const double *gain, *asymmetry;
} quality_trace;

/* Unmeasured terms play no part. The trace lives in `memory`. */
lc_status network_trace_quality(arena *memory, const lc_network *network, quality_trace *trace,
                                lc_error *error);
/* Passivity and reciprocity above DC, up to the first sample that reaches `f_max`. */
network_quality quality_up_to(const quality_trace *trace, double f_max);

/* Loss hides gain. This is the gain of the first sample above DC, with its trend over the next
 * octave followed back to DC as the root of frequency. */
double quality_gain_at_dc(const quality_trace *trace);

/* Warns of what is bad enough to matter, with its size and frequency. The causality score draws
 * none, as clean data on a coarse grid scores badly too; flaws/flaws.h finds a negative delay. */
void quality_warn(const network_quality *quality, notes *warnings);

#endif

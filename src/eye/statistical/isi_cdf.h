/* How low a symbol may come at each phase of the window, and how rarely. With jitter laid over
 * them, the tails give error rates and the contours of the statistical eye. */
#ifndef EYE_STATISTICAL_ISI_CDF_H
#define EYE_STATISTICAL_ISI_CDF_H

#include <math.h>

#include "eye/statistical/opening.h"

enum {
    LEVELS_IN_OCTAVE = 2,
    CDF_LEVELS = 72 * LEVELS_IN_OCTAVE
};

/* A symbol that belongs above the threshold lies under `voltage[level]` with that level's chance.
 */
typedef struct tail {
    float voltage[CDF_LEVELS][WINDOW_PHASES];
} tail;

typedef struct isi_cdf_set {
    const constellation *code;
    float gain; /* which scales the thresholds */
    tail above[MAX_THRESHOLDS];
} isi_cdf_set;

/* Of the sampling instant, in UI. */
typedef struct jitter {
    double dj; /* dual-Dirac, peak to peak */
    double rj; /* rms */
} jitter;

static inline double cdf_probability(size_t level)
{
    return exp2(-(double)level / LEVELS_IN_OCTAVE);
}

/* The opening on whose edge the chance of error, given the symbol sent, is `ber`. */
opening isi_cdf_contour(const isi_cdf_set *cdfs, jitter timing, double ber);

/* The chance of error at the worst of the thresholds, when sampling at this time. */
double isi_cdf_error_rate(const isi_cdf_set *cdfs, jitter timing, double time_ui);

#endif

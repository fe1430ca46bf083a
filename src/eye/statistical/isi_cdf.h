/* The CDF of the sampled voltage (ISI, crosstalk, transmit jitter and noise) at each phase, and
 * from it the BER and the contours of the statistical eye. For sampling jitter of density j, in UI,
 *   BER(t, v) = integral of j(u) CDF(t + u, v) du.
 * A CDF is stored as its inverse: the voltage at each of a series of probabilities, or levels. */
#ifndef EYE_STATISTICAL_ISI_CDF_H
#define EYE_STATISTICAL_ISI_CDF_H

#include <math.h>

#include "eye/opening/opening.h"

enum {
    LEVELS_IN_OCTAVE = 2,
    CDF_LEVELS = 72 * LEVELS_IN_OCTAVE
};

/* A symbol that belongs above the threshold lies under `voltage[level]` with that level's chance.
 */
typedef struct isi_cdf {
    float voltage[CDF_LEVELS][WINDOW_PHASES];
} isi_cdf;

typedef struct isi_cdf_set {
    const constellation *code;
    float gain; /* which scales the thresholds */
    isi_cdf above[MAX_THRESHOLDS];
} isi_cdf_set;

static inline double cdf_probability(size_t level)
{
    return exp2(-(double)level / LEVELS_IN_OCTAVE);
}

/* The opening on whose edge the chance of error, given the symbol sent, is `ber`. */
opening isi_cdf_contour(const isi_cdf_set *cdfs, jitter timing, double ber);

/* The chance of error at the worst of the thresholds, when sampling at this time. */
double isi_cdf_error_rate(const isi_cdf_set *cdfs, jitter timing, double time_ui);

#endif

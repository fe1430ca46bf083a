/* The CDF of a C-PHY lane, by Monte Carlo. Its states depend on each other and its trigger on them
 * all, so the cursors cannot be convolved. The CDF is measured on random words with deterministic
 * jitter on their edges, extrapolated down to the worst sequence, and widened by noise and random
 * jitter. */
#ifndef EYE_STATISTICAL_ISI_SAMPLED_H
#define EYE_STATISTICAL_ISI_SAMPLED_H

#include "eye/statistical/isi_cdf.h"

/* `noise` is in volts rms. A constellation that is not self-clocked is sampled on a fixed clock,
 * which lets the method be held against convolution. */
lc_status isi_cdf_by_sampling(const cursor_table *table, const transceiver *ends, double noise,
                              isi_cdf_set *cdfs, lc_error *error);

#endif

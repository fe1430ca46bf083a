/* The tails of a C-PHY lane. Its states depend on each other and its trigger on them all, so the
 * cursors cannot be convolved: the tails are measured on random words, then extended. */
#ifndef EYE_STATISTICAL_ISI_SAMPLED_H
#define EYE_STATISTICAL_ISI_SAMPLED_H

#include "eye/statistical/isi_cdf.h"
#include "eye/statistical/peak_distortion.h"

/* `floors` are from the table's peak distortion, and `noise` in volts rms. An alphabet that is not
 * self-clocked is sampled on a fixed clock, which lets the method be held against convolution. */
lc_status isi_cdf_by_sampling(const cursor_table *table, const transceiver *ends,
                              const state_floors *floors, double noise, isi_cdf_set *cdfs,
                              lc_error *error);

#endif

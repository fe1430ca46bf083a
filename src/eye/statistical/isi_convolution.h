/* The CDF of an NRZ lane with independent bits. Its PDF is the convolution of the noise's with
 *   [delta(v - c_k) + delta(v + c_k)] / 2
 * for each ISI and crosstalk cursor c_k, in volts. Sanders, Resso and D'Ambrosia, "Channel
 * compliance testing utilizing novel statistical eye methodology", DesignCon 2004. */
#ifndef EYE_STATISTICAL_ISI_CONVOLUTION_H
#define EYE_STATISTICAL_ISI_CONVOLUTION_H

#include "eye/statistical/isi_cdf.h"

/* For a constellation of two states. `noise` is in volts rms. */
lc_status isi_cdf_by_convolution(const cursor_table *table, double noise, isi_cdf_set *cdfs,
                                 lc_error *error);

#endif

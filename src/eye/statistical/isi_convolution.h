/* The tails of a lane whose bits are independent, by convolving the cursors' distributions:
 * Sanders, Resso and D'Ambrosia, "Channel compliance testing utilizing novel statistical eye
 * methodology", DesignCon 2004. */
#ifndef EYE_STATISTICAL_ISI_CONVOLUTION_H
#define EYE_STATISTICAL_ISI_CONVOLUTION_H

#include "eye/statistical/isi_cdf.h"

/* For an alphabet of two states. `noise` is in volts rms. */
lc_status isi_cdf_by_convolution(const cursor_table *table, double noise, isi_cdf_set *cdfs,
                                 lc_error *error);

#endif

/* The CDF of an NRZ lane with independent bits. Its PDF is the convolution of the noise's with
 *   [delta(v - c_k) + delta(v + c_k)] / 2
 * for each ISI and crosstalk cursor c_k, in volts. Sanders, Resso and D'Ambrosia, "Channel
 * compliance testing utilizing novel statistical eye methodology", DesignCon 2004.
 *
 * A jittered edge exists only between unlike bits, so it ties its two cursors together. Along each
 * run of such cursors the PDF is carried from bit to bit, once for each value b of the latest:
 *   next_b(v) = [pdf_b(v - b c) + (pdf_-b * edge_b)(v - b c)] / 2,
 * where edge_b is the PDF of the error of an edge into b (see step_response.h). */
#ifndef EYE_STATISTICAL_ISI_CONVOLUTION_H
#define EYE_STATISTICAL_ISI_CONVOLUTION_H

#include "eye/statistical/isi_cdf.h"

/* For a constellation of two states. `noise` is in volts rms. */
lc_status isi_cdf_by_convolution(const cursor_table *table, double noise, isi_cdf_set *cdfs,
                                 lc_error *error);

#endif

/* The pulse response of a transfer function H, by inverse FFT of
 *   P(f) = H(f) T sinc(fT) exp(-j pi f T) exp(-2 (pi f sigma)^2)
 * for a pulse T seconds wide whose Gaussian edges have sigma = (20 to 80 % time) / 1.683. */
#ifndef EYE_LINK_PULSE_H
#define EYE_LINK_PULSE_H

#include "network/fft.h"

/* The frequency past which an edge of this 20 to 80 % time has next to nothing. */
double edge_bandwidth(double rise);

/* The spectrum at `frequency` of a pulse of height 1 from time 0 to `width`, whose edges are half
 * way at those times. */
double complex pulse_spectrum(double frequency, double width, double rise);

/* Fills `fft->samples` with one period, 1 / `step` long, of the response. `transfer` and `source`,
 * which is from pulse_spectrum(), hold `points` values at 0, step, 2 step...; any past half the
 * sampling rate are left out. What comes before time 0 or after the period wraps round. */
void pulse_response(const double complex *transfer, const double complex *source, size_t points,
                    double step, real_fft *fft);

#endif

#include "eye/link/pulse.h"

#include <math.h>

/* A Gaussian step goes from 20 to 80 % in this many standard deviations. */
#define RISE_IN_DEVIATIONS 1.6832424671458288

double edge_bandwidth(double rise)
{
    const double least_gain = 1e-3;
    return sqrt(-log(least_gain) / 2) * RISE_IN_DEVIATIONS / (PI * rise);
}

double complex pulse_spectrum(double frequency, double width, double rise)
{
    const double angle = PI * frequency * width;
    const double spread = PI * frequency * rise / RISE_IN_DEVIATIONS;
    const double sinc = angle == 0 ? 1 : sin(angle) / angle;
    return width * sinc * exp(-2 * spread * spread) * cexp(-I * angle);
}

void pulse_response(const double complex *transfer, const double complex *source, size_t points,
                    double step, real_fft *fft)
{
    const size_t half = fft->size / 2;
    const size_t used = points < half ? points : half;
    for (size_t point = 0; point < used; point++) {
        fft->spectrum[point] = step * transfer[point] * source[point];
    }
    for (size_t point = used; point <= half; point++) {
        fft->spectrum[point] = 0;
    }
    fft_inverse(fft);
}

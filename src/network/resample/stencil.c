/* The least-squares (Wiener) interpolator, as for radio channels: Hoeher, Kaiser and Robertson,
 * "Two-dimensional pilot-symbol-aided channel estimation by Wiener filtering", 1997.
 *
 * Samples correlate across frequency as the Fourier transform of when the power arrives, and for a
 * line that is known: a thru's after one delay, a reflection's at once and after the round trip.
 * Taking out a single delay would serve the first but not the second. */
#include "network/resample/stencil.h"

#include <math.h>

/* Shares of the power, beside 1 for each main arrival. */
#define INNER_REFLECTIONS 1.0 /* from along the line */
#define SLOW_TAIL 1e-3        /* of the skin effect, in the interval next to DC */
#define STRAGGLERS 1e-5       /* at any time */
#define NOISE 1e-11

/* Over how many intervals an arrival stays alike; stragglers and tails do so over fewer. */
#define ARRIVAL_REACH 14.0
#define STRAGGLER_REACH 3.0
#define TAIL_REACH 1.5
/* How many intervals from DC the slow tail matters. */
#define TAIL_INTERVALS 8.0

static size_t taps_for(double turns_per_step)
{
    return turns_per_step < 0.025 ? 4 : turns_per_step < 0.08 ? 8 : MOST_TAPS;
}

/* Samples much closer together than the interval is wide add noise and nothing else. */
stencil stencil_around(frequency_grid grid, size_t below, double delay)
{
    const double *hz = grid.hz;
    stencil made = {.taps = 2, .point = {below, below + 1}, .width = hz[below + 1] - hz[below]};
    const double from_dc = hz[below + 1] / made.width;
    made.tail = from_dc < TAIL_INTERVALS ? SLOW_TAIL / (from_dc * from_dc * from_dc) : 0;
    const size_t wanted = taps_for(made.width * delay);
    const double gap = made.width / 4;
    for (size_t low = below, high = below + 1; made.taps < wanted;) {
        const size_t before = made.taps;
        if (hz[low] - gap >= hz[0]) {
            const bool near = hz[low - 1] <= hz[low] - gap;
            low = near ? low - 1 : grid_point_below(grid, hz[low] - gap);
            made.point[made.taps++] = low;
        }
        if (hz[high] + gap < hz[grid.count - 1]) {
            const bool near = hz[high + 1] >= hz[high] + gap;
            high = near ? high + 1 : grid_point_below(grid, hz[high] + gap) + 1;
            made.point[made.taps++] = high;
        }
        /* A lopsided stencil magnifies noise, so it stays short. */
        if (made.taps == before || (made.taps == before + 1 && made.taps > wanted / 2 + 1)) {
            break;
        }
    }
    for (size_t tap = 0; tap < made.taps; tap++) {
        made.offset[tap] = hz[made.point[tap]] - hz[below];
    }
    return made;
}

bool stencil_same_shape(const stencil *one, const stencil *other)
{
    bool same = one->taps == other->taps && one->tail == other->tail;
    for (size_t tap = 0; same && tap < one->taps; tap++) {
        same = fabs(one->offset[tap] - other->offset[tap]) <= 1e-9 * one->width;
    }
    return same;
}

/* The transform of power that falls off exponentially to both sides. */
static double bell(double intervals, double reach)
{
    return reach * reach / (reach * reach + intervals * intervals);
}

/* Between two frequencies `apart`, for which one delay gives the phasor z. */
static double complex correlation(const term_weights *term, const stencil *shape, double apart,
                                  double complex z)
{
    const double angle = 2 * PI * apart * term->delay;
    const double intervals = apart / shape->width;
    /* Power spread evenly over one round trip from time 0. */
    const double complex spread =
        z *
        (fabs(angle) > 1e-2 ? -cimag(z) / angle : 1 - angle * angle / 6 * (1 - angle * angle / 20));
    const double complex round_trip = z * z;
    const double complex arrivals = term->reflects
                                        ? 1 + round_trip + INNER_REFLECTIONS * spread +
                                              term->echoes * round_trip * (round_trip + spread)
                                        : z * (1 + term->echoes * (round_trip + spread));
    /* A tail only follows its arrival, so its transform is 1 / (1 + j x). */
    const double complex tail = shape->tail > 0 ? shape->tail * bell(intervals, TAIL_REACH) *
                                                      (1 - I * intervals / TAIL_REACH)
                                                : 0;
    return arrivals * (bell(intervals, ARRIVAL_REACH) + tail) +
           STRAGGLERS * z * bell(intervals, STRAGGLER_REACH);
}

/* Cholesky's factor of the samples' correlations, with the reciprocals on its diagonal. It is
 * written out because a logarithmic sweep needs a new one, of a few rows, for every interval. */
void weights_prepare(term_weights *term, const stencil *shape)
{
    for (size_t row = 0; row < shape->taps; row++) {
        term->phasor[row] = delay_phasor(shape->offset[row], term->delay);
        for (size_t column = 0; column <= row; column++) {
            double complex sum =
                correlation(term, shape, shape->offset[column] - shape->offset[row],
                            term->phasor[column] * conj(term->phasor[row]));
            for (size_t k = 0; k < column; k++) {
                sum -= term->factor[row][k] * conj(term->factor[column][k]);
            }
            term->factor[row][column] = column < row ? sum * creal(term->factor[column][column])
                                                     : 1 / sqrt(fmax(creal(sum), 0) + NOISE);
        }
    }
}

void weights_at(term_weights *term, const stencil *shape, double offset)
{
    const double complex phasor = delay_phasor(offset, term->delay);
    double complex *weight = term->weight;
    for (size_t row = 0; row < shape->taps; row++) {
        double complex sum =
            correlation(term, shape, offset - shape->offset[row], phasor * conj(term->phasor[row]));
        for (size_t k = 0; k < row; k++) {
            sum -= term->factor[row][k] * weight[k];
        }
        weight[row] = sum * creal(term->factor[row][row]);
    }
    for (size_t row = shape->taps; row-- > 0;) {
        weight[row] *= creal(term->factor[row][row]);
        for (size_t k = 0; k < row; k++) {
            weight[k] -= conj(term->factor[row][k]) * weight[row];
        }
    }
}

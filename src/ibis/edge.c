#include "ibis/edge.h"

#include <math.h>

#include "ibis/bisect.h"

/* A Gaussian step goes from 20 to 80 % in this many standard deviations. */
static const double RISE_IN_SIGMAS = 1.6832424671458288;

typedef struct filtered_step {
    double sigma, tau;
    double level; /* that is sought */
} filtered_step;

/* The CDF of the exponentially modified Gaussian, with u = t / sigma and k = sigma / tau:
 *   Phi(u) - exp(k^2 / 2 - k u) Phi(u - k).
 * Where the second Phi would underflow, its asymptote is used. */
static double step_at(const filtered_step *step, double time)
{
    const double u = time / step->sigma;
    const double k = step->sigma / step->tau;
    const double lag = k - u > 25 ? exp(-u * u / 2) / (sqrt(2 * PI) * (k - u))
                                  : exp(k * (k / 2 - u)) * erfc((k - u) / sqrt(2)) / 2;
    return erfc(-u / sqrt(2)) / 2 - lag;
}

static double step_excess(const void *context, double time)
{
    const filtered_step *step = context;
    return step_at(step, time) - step->level;
}

static double step_crossing(double rise, double tau, double level)
{
    const filtered_step step = {rise / RISE_IN_SIGMAS, tau, level};
    return bisect_rising(step_excess, &step, -rise, rise + 3 * tau);
}

typedef struct slowed_edge {
    double edge, tau;
} slowed_edge;

static double edge_excess(const void *context, double rise)
{
    const slowed_edge *goal = context;
    return step_crossing(rise, goal->tau, 0.8) - step_crossing(rise, goal->tau, 0.2) - goal->edge;
}

double ibis_edge_before_pad(double edge, double tau)
{
    const slowed_edge goal = {edge, tau};
    return edge > tau * log(4) ? bisect_rising(edge_excess, &goal, 0, edge) : 0;
}

static double share_at(const ibis_curve *waveform, size_t point)
{
    const double *volts = waveform->y;
    return (volts[point] - volts[0]) / (volts[waveform->count - 1] - volts[0]);
}

/* Between the point and the one after it. */
static double crossing_after(const ibis_curve *waveform, size_t point, double level)
{
    const double before = share_at(waveform, point);
    return waveform->x[point] + (waveform->x[point + 1] - waveform->x[point]) * (level - before) /
                                    (share_at(waveform, point + 1) - before);
}

/* 20 % is sought backwards from the middle, so that a glitch before the edge is passed over. */
tabled_edge ibis_measure_edge(const ibis_curve *waveform)
{
    size_t middle = 0;
    while (share_at(waveform, middle + 1) < 0.5) {
        middle++;
    }
    size_t low = middle;
    while (share_at(waveform, low) > 0.2) {
        low--;
    }
    size_t high = middle;
    while (share_at(waveform, high + 1) < 0.8) {
        high++;
    }
    double peak = 1;
    for (size_t point = high; point < waveform->count; point++) {
        peak = fmax(peak, share_at(waveform, point));
    }
    return (tabled_edge){crossing_after(waveform, high, 0.8) - crossing_after(waveform, low, 0.2),
                         crossing_after(waveform, middle, 0.5), peak - 1};
}

double ibis_edge_error(const ibis_curve *waveform, double rise, double tau)
{
    const filtered_step step = {rise / RISE_IN_SIGMAS, tau, 0};
    const double shift = step_crossing(rise, tau, 0.5) - ibis_measure_edge(waveform).half_way;
    double largest = 0;
    for (size_t point = 0; point < waveform->count; point++) {
        largest = fmax(
            largest, fabs(share_at(waveform, point) - step_at(&step, waveform->x[point] + shift)));
    }
    return largest;
}

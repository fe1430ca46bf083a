#include "network/resample/delay.h"

#include <math.h>
#include <stdint.h>

/* Over a smaller step, the change of phase is mostly noise. It allows delays up to a microsecond.
 */
#define LEAST_STEP_HZ 1e6
/* Steps within this ratio of each other are averaged together. */
#define STEP_SPREAD 1.25
/* De-embedding can leave a delay a little below zero. */
#define MOST_ADVANCE 50e-12
/* Where 1/step is longer than this, a delay close to it is less likely than an advance. */
#define LONG_PERIOD 30e-9

enum {
    MOST_ALIASES = 3,
    FEW_STEPS = 8,
    ENOUGH_STEPS = 256
};

typedef struct signal_path {
    const lc_network *network;
    size_t first_out, outs, in;
} signal_path;

/* What the steps of one size say. */
typedef struct step_group {
    double complex turn; /* summed, with the delay so far taken out */
    double step;         /* the mean */
    double next_step;    /* the least of the larger ones */
} step_group;

/* Summed over the outputs, so that it stays steady while coupled wires trade the signal. */
static double complex correlation(const signal_path *path, size_t from, size_t to)
{
    double complex sum = 0;
    for (size_t out = path->first_out; out < path->first_out + path->outs; out++) {
        sum += network_at(path->network, to, out, path->in) *
               conj(network_at(path->network, from, out, path->in));
    }
    return sum;
}

/* Thins a long sweep by the golden ratio, since a fixed stride could keep time with the ripple. */
static bool is_picked(size_t point, size_t points)
{
    const uint64_t fraction = (uint32_t)(point * 0x9E3779B9U);
    return (fraction * points) >> 32 < ENOUGH_STEPS;
}

/* Sums the steps from `least` up to `most`, which is left out. */
static step_group sum_steps(const signal_path *path, double least, double most, double delay)
{
    const double *hz = path->network->frequency;
    const size_t points = path->network->points;
    const double least_step = fmin(LEAST_STEP_HZ, (hz[points - 1] - hz[0]) / 8);
    step_group group = {0, 0, INFINITY};
    double count = 0;
    double rotated_step = 0;
    double complex rotation = 1;
    for (size_t from = 0, to = 1; to < points; to++) {
        const double step = hz[to] - hz[from];
        if (step < least_step) {
            continue;
        }
        if (step >= most) {
            group.next_step = step < group.next_step ? step : group.next_step;
        } else if (step >= least && (count == 0 || is_picked(from, points))) {
            if (delay != 0 && step != rotated_step) {
                rotation = delay_phasor(step, -delay);
                rotated_step = step;
            }
            group.turn += correlation(path, from, to) * rotation;
            group.step += step;
            count++;
        }
        from = to;
    }
    group.step /= count;
    return group;
}

static double make_causal(double delay, double period)
{
    const double advance = period > LONG_PERIOD ? period / 10 : fmin(MOST_ADVANCE, period / 4);
    return delay < -advance ? delay + period : delay;
}

/* The group delay, weighted by power. The finest steps are read first, and each reading unwraps
 * the coarser steps. */
static double slope_delay(const signal_path *path, double hint)
{
    double delay = isnan(hint) ? 0 : hint;
    double total_weight = 0;
    double least = sum_steps(path, 0, 0, 0).next_step;
    while (least < INFINITY) {
        const step_group group = sum_steps(path, least, least * STEP_SPREAD, delay);
        const double weight = cabs(group.turn) * group.step;
        if (weight > 0 && weight < INFINITY) {
            double reading = delay - carg(group.turn) / (2 * PI * group.step);
            if (total_weight == 0 && isnan(hint)) {
                reading = make_causal(reading, 1 / group.step);
            }
            total_weight += weight;
            delay += (reading - delay) * weight / total_weight;
        }
        least = group.next_step;
    }
    return delay;
}

double network_path_delay(const lc_network *network, size_t first_out, size_t outs, size_t in,
                          double hint)
{
    const double hz = network->frequency[0];
    if (network->points > 1) {
        return slope_delay(&(signal_path){network, first_out, outs, in}, hint);
    }
    double complex sum = 0;
    for (size_t out = first_out; out < first_out + outs; out++) {
        sum += network_at(network, 0, out, in);
    }
    const double rough = isnan(hint) ? 0 : hint;
    const double delay =
        hz > 0 ? rough - carg(sum * delay_phasor(hz, -rough)) / (2 * PI * hz) : rough;
    return isnan(hint) && hz > 0 ? make_causal(delay, 1 / hz) : delay;
}

/* A wire's phase is zero at DC. On an even grid that is offset from DC, each further 1/step of
 * delay moves that intercept, so a delay longer than 1/step gives itself away. */
static double resolve_alias(const lc_network *network, size_t wire, double delay)
{
    const double *hz = network->frequency;
    if (network->points < 3) {
        return delay;
    }
    const double step = hz[1] - hz[0];
    const double mean_step = (hz[network->points - 1] - hz[0]) / (double)(network->points - 1);
    const double complex first = network_at(network, 0, network_wires(network) + wire, wire);
    const double miss = fabs(carg(first * delay_phasor(hz[0], -delay)));
    const bool telling = hz[0] < step && fabs(mean_step - step) < 1e-3 * step && cabs(first) > 0.7;
    for (int alias = 1; telling && miss > PI / 5 && alias <= MOST_ALIASES; alias++) {
        const double longer = delay + alias / step;
        if (fabs(carg(first * delay_phasor(hz[0], -longer))) < PI / 20) {
            return longer;
        }
    }
    return delay;
}

void network_wire_delays(const lc_network *network, double hint, double *delays)
{
    const size_t wires = network_wires(network);
    for (size_t wire = 0; wire < wires; wire++) {
        const double delay = network_path_delay(network, wires, wires, wire, hint);
        delays[wire] = isnan(hint) ? resolve_alias(network, wire, delay) : delay;
    }
}

typedef struct phase_trace {
    const lc_network *network;
    const mode_vector *out, *in;
    double rough;
} phase_trace;

static double complex term_at(const phase_trace *trace, size_t point)
{
    return network_mode_term(trace->network, point, trace->out, trace->in) *
           delay_phasor(trace->network->frequency[point], -trace->rough);
}

static double phase_change(const phase_trace *trace, size_t from, size_t to)
{
    double change = 0;
    double complex before = term_at(trace, from);
    for (size_t point = from + 1; point <= to; point++) {
        const double complex term = term_at(trace, point);
        change += carg(term * conj(before));
        before = term;
    }
    return change;
}

/* The first point above DC, and above the corner of any coupling capacitor. */
static size_t first_passing(const phase_trace *trace, size_t point)
{
    const lc_network *network = trace->network;
    const double power = complex_power(term_at(trace, point));
    size_t first = 0;
    while (first < point && (network->frequency[first] == 0 ||
                             complex_power(network_mode_term(network, first, trace->out,
                                                             trace->in)) < 0.8 * power)) {
        first++;
    }
    return first;
}

double network_phase_delay(const lc_network *network, const mode_vector *out, const mode_vector *in,
                           size_t point, double rough)
{
    const phase_trace trace = {network, out, in, rough};
    const double *hz = network->frequency;
    if (!(hz[point] > 0) || !(cabs(term_at(&trace, point)) > 0)) {
        return NAN;
    }
    const size_t first = first_passing(&trace, point);
    const size_t octave = grid_point_below(network_grid(network), 2 * hz[first]);
    const size_t few =
        first + FEW_STEPS < network->points ? first + FEW_STEPS : network->points - 1;
    const size_t last = octave > few ? octave : few;
    const double slope =
        last > first ? phase_change(&trace, first, last) / (hz[last] - hz[first]) : 0;
    const double phase = carg(term_at(&trace, first));
    /* A line through the lowest samples meets DC at whole turns, or at a half if a pair is crossed.
     */
    const double intercept = phase - slope * hz[first];
    const bool crossed = last > first && cos(intercept) < -sqrt(0.5);
    const double at_dc = intercept - remainder(intercept, crossed ? PI : 2 * PI);
    return rough - (phase - at_dc + phase_change(&trace, first, point)) / (2 * PI * hz[point]);
}

#include "network/quality/quality.h"

#include <math.h>

#include "base/text/quantity.h"
#include "network/quality/passivity.h"
#include "network/simd/network_sweep.h"
#include "network/unknown.h"

#define RECIPROCAL_SIZE 1e-6
#define SCORE_SCALE 0.1

/* Below this, asymmetry is within the noise of a good measurement and moves no result. */
#define WARN_ASYMMETRY 0.01

static const quality_metric UNKNOWN_METRIC = {NAN, NAN, NAN};

typedef struct point_sizes {
    const lc_network *network;
    double *gain, *asymmetry; /* one for each point */
} point_sizes;

SIMD_KERNEL static void sum_asymmetry(simd_matrix s, double *sums)
{
    for (size_t row = 1; row < s.rows; row++) {
        for (size_t column = 0; column < row; column++) {
            const simd_complex *there = simd_at(s, row, column);
            const simd_complex *back = simd_at(s, column, row);
            FOR_EACH_SLOT (slot) {
                const double re = there->re[slot] - back->re[slot];
                const double im = there->im[slot] - back->im[slot];
                sums[slot] += sqrt(re * re + im * im);
            }
        }
    }
}

static bool measure_step(simd_work *work, const void *context)
{
    const point_sizes *sizes = context;
    const size_t ports = sizes->network->ports;
    const simd_matrix s = simd_load(work, sizes->network->s, ports, ports);
    double gains[SIMD_WIDTH];
    double sums[SIMD_WIDTH] = {0};
    simd_gains(work, s, gains);
    sum_asymmetry(s, sums);
    for (size_t slot = 0; slot < work->count; slot++) {
        sizes->gain[work->first + slot] = gains[slot];
        sizes->asymmetry[work->first + slot] = 2 * sums[slot] / (double)(ports * (ports - 1));
    }
    return true;
}

static quality_metric score(frequency_grid grid, const double *sizes, double floor)
{
    double excess = 0;
    size_t worst = 0;
    for (size_t point = 0; point < grid.count; point++) {
        excess += sizes[point] <= floor ? 0 : sizes[point] - floor;
        worst = sizes[point] > sizes[worst] ? point : worst;
    }
    const double percent = 100 * fmax(0, 1 - excess / (double)grid.count / SCORE_SCALE);
    return (quality_metric){percent, sizes[worst], grid.hz[worst]};
}

/* Positive where the trace through three samples turns clockwise, as a delay makes it. */
static inline double turn(const double complex *first, size_t stride)
{
    const double *before = (const double *)first;
    const double *at = (const double *)(first + stride);
    const double *after = (const double *)(first + 2 * stride);
    return (at[1] - before[1]) * (after[0] - at[0]) - (at[0] - before[0]) * (after[1] - at[1]);
}

SIMD_KERNEL static void sum_turns(const lc_network *network, double *restrict net,
                                  double *restrict total)
{
    const size_t elements = network->ports * network->ports;
    for (size_t point = 1; point + 1 < network->points; point++) {
        const double complex *before = network_matrix(network, point - 1);
#pragma omp simd
        for (size_t i = 0; i < elements; i++) {
            const double size = turn(before + i, elements);
            net[i] += size;
            total[i] += fabs(size);
        }
    }
}

static quality_metric causality(const lc_network *network, double *net, double *total)
{
    const size_t elements = network->ports * network->ports;
    quality_metric metric = {100, NAN, NAN};
    const double complex *trace = NULL;
    sum_turns(network, net, total);
    for (size_t i = 0; i < elements; i++) {
        const double percent = total[i] > 0 ? 50 * (1 + net[i] / total[i]) : 100;
        if (percent < metric.percent) {
            metric.percent = percent;
            trace = network->s + i;
        }
    }
    for (size_t point = 1; trace && point + 1 < network->points; point++, trace += elements) {
        const double size = -turn(trace, elements);
        if (size > 0 && !(size <= metric.worst_size)) {
            metric.worst_size = size;
            metric.worst_hz = network->frequency[point];
        }
    }
    return metric;
}

static lc_status trace_matrices(arena *memory, const lc_network *network, point_sizes *sizes,
                                lc_error *error)
{
    *sizes = (point_sizes){network, arena_array(memory, network->points, sizeof(double)),
                           arena_array(memory, network->points, sizeof(double))};
    TRY(arena_status(memory, error));
    return network_sweep(network, measure_step, sizes, 4, "the gain cannot be calculated", error);
}

/* The measured terms of each column: a lower bound on the gain, whatever the others are. */
static double measured_gain(const lc_network *network, size_t point)
{
    double most = PASSIVE_GAIN * PASSIVE_GAIN;
    for (size_t column = 0; column < network->ports; column++) {
        double power = 0;
        for (size_t row = 0; row < network->ports; row++) {
            power += network_is_unmeasured(network, row, column)
                         ? 0
                         : complex_power(network_at(network, point, row, column));
        }
        most = fmax(most, power);
    }
    return sqrt(most);
}

lc_status network_trace_quality(arena *memory, const lc_network *network, quality_trace *trace,
                                lc_error *error)
{
    point_sizes sizes;
    const double *hz = arena_copy(memory, network->frequency, network->points, sizeof *hz);
    TRY(trace_matrices(memory, network, &sizes, error));
    const bool partial = network_has_unmeasured(network);
    for (size_t point = 0; partial && point < network->points; point++) {
        sizes.gain[point] = measured_gain(network, point);
    }
    *trace = (quality_trace){{hz, network->points}, sizes.gain, sizes.asymmetry};
    return LC_OK;
}

static network_quality score_points(frequency_grid grid, const double *gain,
                                    const double *asymmetry)
{
    network_quality quality = {score(grid, gain, PASSIVE_GAIN),
                               score(grid, asymmetry, RECIPROCAL_SIZE), UNKNOWN_METRIC};
    if (quality.passivity.worst_size <= PASSIVE_GAIN) {
        quality.passivity.worst_size = quality.passivity.worst_hz = NAN;
    }
    return quality;
}

network_quality quality_up_to(const quality_trace *trace, double f_max)
{
    const frequency_grid all = trace->grid;
    const size_t first = all.hz[0] == 0 && all.count > 1 ? 1 : 0;
    size_t last = grid_point_below(all, f_max);
    last += last + 1 < all.count && (last < first || !band_contains(0, all.hz[last], f_max));
    return score_points((frequency_grid){all.hz + first, last + 1 - first}, trace->gain + first,
                        trace->asymmetry + first);
}

double quality_gain_at_dc(const quality_trace *trace)
{
    const frequency_grid grid = trace->grid;
    const size_t first = grid.hz[0] == 0 && grid.count > 1 ? 1 : 0;
    const size_t octave = grid_point_below(grid, 2.01 * grid.hz[first]);
    const double gain = trace->gain[first];
    if (octave == first || !(gain > WARN_GAIN)) {
        return gain;
    }
    const double growth = fmax(sqrt(grid.hz[octave] / grid.hz[first]) - 1, 0.2);
    return gain * pow(fmax(gain / trace->gain[octave], 1), 1 / growth);
}

static lc_status measure(arena *memory, const lc_network *network, network_quality *quality,
                         lc_error *error)
{
    const size_t elements = network->ports * network->ports;
    double *turns = arena_array(memory, 2 * elements, sizeof *turns);
    point_sizes sizes;
    TRY(trace_matrices(memory, network, &sizes, error));
    *quality = score_points(network_grid(network), sizes.gain, sizes.asymmetry);
    if (network->ports == 1) {
        quality->reciprocity = UNKNOWN_METRIC;
    }
    if (network->points > 2) {
        quality->causality = causality(network, turns, turns + elements);
    }
    return LC_OK;
}

lc_status network_measure_quality(const lc_network *network, network_quality *quality,
                                  lc_error *error)
{
    arena memory = {0};
    const lc_status status = measure(&memory, network, quality, error);
    arena_free(&memory);
    return status;
}

void quality_warn(const network_quality *quality, notes *warnings)
{
    const quality_metric gain = quality->passivity;
    const quality_metric asymmetry = quality->reciprocity;
    if (gain.worst_size > WARN_GAIN) {
        notes_add(warnings,
                  "the data is not passive: it has a gain of %s dB at %s, which can make the "
                  "result look too good; check the calibration or de-embedding",
                  number_format(20 * log10(gain.worst_size), 3).text,
                  quantity_show_hz(gain.worst_hz).text);
    }
    if (asymmetry.worst_size > WARN_ASYMMETRY) {
        notes_add(warnings,
                  "the data is not reciprocal: Sij and Sji differ by %s on average at %s; check "
                  "the calibration, and that both directions were measured",
                  number_format(asymmetry.worst_size, 3).text,
                  quantity_show_hz(asymmetry.worst_hz).text);
    }
}

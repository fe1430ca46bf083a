#include "network/resample/interpolate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "network/resample/stencil.h"
#include "network/simd/simd_matrix.h"

/* Terms share their weights if their delays differ by less than this much of 1/step. */
#define SHARED_TURN 0.01

enum {
    MOST_DELAYS = 64,
    ECHO_SAMPLES = 32,
    CHUNK = 4 /* elements summed side by side */
};

/* Neighbouring elements of the matrix that share their weights. */
typedef struct element_run {
    size_t first, count;
    const term_weights *term;
} element_run;

typedef struct interpolator {
    const lc_network *source;
    double longest_delay, echoes;
    term_weights *terms;
    size_t term_count;
    element_run *runs;
    size_t run_count;
    stencil around, prepared;
} interpolator;

/* An echo has met two reflections, so its power is about the square of theirs. */
static double echo_share(const lc_network *source)
{
    double sum = 0;
    double count = 0;
    for (size_t point = 0; point < source->points; point += source->points / ECHO_SAMPLES + 1) {
        for (size_t port = 0; port < source->ports; port++) {
            sum += fmin(complex_power(network_at(source, point, port, port)), 1);
            count++;
        }
    }
    return sum / count * (sum / count);
}

static term_weights *find_term(interpolator *work, double delay, bool reflects)
{
    for (size_t i = 0; i < work->term_count; i++) {
        if (work->terms[i].delay == delay && work->terms[i].reflects == reflects) {
            return &work->terms[i];
        }
    }
    term_weights *term = &work->terms[work->term_count++];
    term->delay = delay;
    term->reflects = reflects;
    term->echoes = work->echoes;
    return term;
}

static lc_status plan_runs(arena *memory, interpolator *work, const port_timing *timing,
                           lc_error *error)
{
    const size_t ports = work->source->ports;
    double least = timing[0].delay;
    double most = least;
    for (size_t port = 1; port < ports; port++) {
        least = fmin(least, timing[port].delay);
        most = fmax(most, timing[port].delay);
    }
    const double turns = (most - least) * grid_largest_step(network_grid(work->source));
    const double levels = fmin(floor(turns / SHARED_TURN) + 1, MOST_DELAYS);
    const double spacing = (most - least) / levels;
    work->longest_delay = fmax(fabs(least), fabs(most));
    work->terms = arena_array(memory, 2 * (size_t)levels, sizeof *work->terms);
    work->runs = arena_array(memory, ports * ports, sizeof *work->runs);
    TRY(arena_status(memory, error));
    for (size_t i = 0; ports > 0 && i < ports * ports; i++) {
        const port_timing out = timing[i / ports];
        const port_timing in = timing[i % ports];
        const double above = (out.delay + in.delay) / 2 - least;
        const double level = levels > 1 ? fmin(floor(above / spacing), levels - 1) : 0;
        const term_weights *term =
            find_term(work, least + (level + 0.5) * spacing, out.end == in.end);
        if (i > 0 && work->runs[work->run_count - 1].term == term) {
            work->runs[work->run_count - 1].count++;
        } else {
            work->runs[work->run_count++] = (element_run){i, 1, term};
        }
    }
    return LC_OK;
}

/* `parts` doubles from `at`: a constant wherever this is inlined, so that the loops vanish. */
static inline void sum_parts(const double *const *samples, const double complex *weight,
                             size_t taps, size_t at, size_t parts, double *restrict out)
{
    double by_real[2 * CHUNK] = {0};
    double by_imaginary[2 * CHUNK] = {0};
    for (size_t tap = 0; tap < taps; tap++) {
        const double re = creal(weight[tap]);
        const double im = cimag(weight[tap]);
#pragma omp simd
        for (size_t part = 0; part < parts; part++) {
            by_real[part] += re * samples[tap][at + part];
            by_imaginary[part] += im * samples[tap][at + part];
        }
    }
    for (size_t part = 0; part < parts; part += 2) {
        out[at + part] = by_real[part] - by_imaginary[part + 1];
        out[at + part + 1] = by_real[part + 1] + by_imaginary[part];
    }
}

SIMD_KERNEL static void sum_samples(const interpolator *work, double *out)
{
    const size_t taps = work->around.taps;
    const double *samples[MOST_TAPS];
    for (size_t tap = 0; tap < taps; tap++) {
        samples[tap] = (const double *)network_matrix(work->source, work->around.point[tap]);
    }
    for (const element_run *run = work->runs; run < work->runs + work->run_count; run++) {
        size_t at = run->first;
        for (; at + CHUNK <= run->first + run->count; at += CHUNK) {
            sum_parts(samples, run->term->weight, taps, 2 * at, (size_t)2 * CHUNK, out);
        }
        for (; at < run->first + run->count; at++) {
            sum_parts(samples, run->term->weight, taps, 2 * at, 2, out);
        }
    }
}

static void interpolate_between(interpolator *work, size_t below, double hz, double complex *matrix)
{
    if (work->around.taps == 0 || work->around.point[0] != below) {
        work->around = stencil_around(network_grid(work->source), below, work->longest_delay);
        if (!stencil_same_shape(&work->around, &work->prepared)) {
            work->prepared = work->around;
            for (size_t i = 0; i < work->term_count; i++) {
                weights_prepare(&work->terms[i], &work->prepared);
            }
        }
    }
    for (size_t i = 0; i < work->term_count; i++) {
        weights_at(&work->terms[i], &work->prepared, hz - work->source->frequency[below]);
    }
    sum_samples(work, (double *)matrix);
}

lc_status interpolate_ports(const lc_network *source, const port_timing *timing, lc_network *made,
                            lc_error *error)
{
    arena memory = {0};
    interpolator work = {.source = source, .echoes = echo_share(source)};
    const lc_status status = plan_runs(&memory, &work, timing, error);
    size_t below = 0;
    for (size_t point = 0; status == LC_OK && point < made->points; point++) {
        const double hz = made->frequency[point];
        const double slack = hz * SAME_FREQUENCY;
        while (below + 1 < source->points && source->frequency[below] < hz &&
               source->frequency[below + 1] <= hz + slack) {
            below++;
        }
        if (hz - source->frequency[below] <= slack || below + 1 == source->points) {
            memcpy(network_matrix(made, point), network_matrix(source, below),
                   source->ports * source->ports * sizeof *source->s);
        } else {
            interpolate_between(&work, below, hz, network_matrix(made, point));
        }
    }
    arena_free(&memory);
    return status;
}

lc_status interpolate_wires(const lc_network *network, const double *delays, lc_network *made,
                            lc_error *error)
{
    const size_t wires = network_wires(network);
    port_timing *timing = memory_array(network->ports, sizeof *timing, error);
    if (!timing) {
        return LC_ERROR_MEMORY;
    }
    for (size_t wire = 0; wire < wires; wire++) {
        const double delay = isfinite(delays[wire]) ? delays[wire] : 0;
        timing[wire] = (port_timing){delay, END_NEAR};
        timing[wires + wire] = (port_timing){delay, END_FAR};
    }
    const lc_status status = interpolate_ports(network, timing, made, error);
    free(timing);
    return status;
}

/* Past the last sample, the network goes on as it ended: each mode keeps its own delay, the loss
 * keeps its slope, and the reflections fade. That is the last matrix followed by a passive line,
 *     S(f) = E S(last) E',    E = diag(I, U),    U = decay * delays * Q exp(j rates df) Q^H,
 * so the result is continuous, as reciprocal as the data, and can never grow. */
#include <lapacke.h>
#include <math.h>

#include "network/resample/interpolate.h"
#include "network/simd/network_sweep.h"

/* Shares of the top frequency. */
#define TREND_BAND 0.25
#define REFLECTION_FADE 0.25

typedef struct continuation {
    const lc_network *network;
    const double *delays;
    lc_network *made;
    double decay;          /* nepers per Hz */
    double complex *modes; /* Q, by columns */
    double *rates;         /* radians per Hz, beyond the wires' own delays */
} continuation;

/* The least-squares slope of the log of the transmission. */
static double fit_decay(const lc_network *network, size_t first)
{
    const size_t wires = network_wires(network);
    double mean = 0;
    for (size_t point = first; point < network->points; point++) {
        mean += network->frequency[point] / (double)(network->points - first);
    }
    double covariance = 0;
    double variance = 0;
    for (size_t point = first; point < network->points; point++) {
        double power = 1e-30;
        for (size_t wire = 0; wire < wires; wire++) {
            power += network_power_to(network, point, wire, END_FAR);
        }
        const double offset = network->frequency[point] - mean;
        covariance += offset * 0.5 * log(power);
        variance += offset * offset;
    }
    return covariance < 0 && variance > 0 ? -covariance / variance : 0;
}

/* Adds one step to the normal equations  A X = B  of  dT/df = X^H T,  where T is the transmission
 * less the wires' delays. All three are stored by columns. */
static void add_step(const continuation *job, size_t point, double complex *a, double complex *b,
                     double complex *middle)
{
    const lc_network *network = job->network;
    const size_t wires = network_wires(network);
    const double step = network->frequency[point + 1] - network->frequency[point];
    double complex *change = middle + wires * wires;
    for (size_t out = 0; out < wires; out++) {
        const double complex half = delay_phasor(step / 2, job->delays[out]);
        for (size_t in = 0; in < wires; in++) {
            const double complex before = network_at(network, point, wires + out, in) * half;
            const double complex after =
                network_at(network, point + 1, wires + out, in) * conj(half);
            middle[out * wires + in] = (before + after) / 2;
            change[out * wires + in] = after - before;
        }
    }
    for (size_t i = 0; i < wires * wires; i++) {
        const size_t row = i % wires * wires;
        const size_t column = i / wires * wires;
        for (size_t in = 0; in < wires; in++) {
            a[i] += step * middle[row + in] * conj(middle[column + in]);
            b[i] += middle[row + in] * conj(change[column + in]);
        }
    }
}

/* The lossless part of X^H is j Q rates Q^H. If it cannot be found, the rates stay zero. */
static void fit_modes(const continuation *job, size_t first, double complex *room)
{
    const size_t wires = network_wires(job->network);
    const int size = (int)wires;
    double complex *a = room;
    double complex *b = a + wires * wires;
    for (size_t point = first; point + 1 < job->network->points; point++) {
        add_step(job, point, a, b, b + wires * wires);
    }
    double trace = 0;
    for (size_t wire = 0; wire < wires; wire++) {
        trace += creal(a[wire * wires + wire]);
    }
    for (size_t wire = 0; wire < wires; wire++) {
        a[wire * wires + wire] += 1e-6 * trace; /* a mode that has died tells nothing */
    }
    bool found = LAPACKE_zposv(LAPACK_COL_MAJOR, 'L', size, size, a, size, b, size) == 0;
    for (size_t i = 0; i < wires * wires; i++) {
        job->modes[i] = 0.5 * I * (b[i] - conj(b[i % wires * wires + i / wires]));
    }
    found =
        found && LAPACKE_zheev(LAPACK_COL_MAJOR, 'V', 'L', size, job->modes, size, job->rates) == 0;
    for (size_t i = 0; !found && i < wires * wires; i++) {
        job->modes[i] = i % wires == i / wires;
        job->rates[i % wires] = 0;
    }
}

static double beyond(const continuation *job, const simd_work *work, size_t slot)
{
    return job->made->frequency[simd_point(work, slot)] -
           job->network->frequency[job->network->points - 1];
}

static simd_matrix added_line(const continuation *job, simd_work *work)
{
    const size_t wires = network_wires(job->network);
    const simd_matrix left = simd_take(work, wires, wires);
    const simd_matrix right = simd_take(work, wires, wires);
    const simd_matrix added = simd_take(work, wires, wires);
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        const double hz = beyond(job, work, slot);
        /* Kept clear of subnormal numbers, which are slow. */
        const double size = exp(-fmin(job->decay * hz, 50));
        for (size_t row = 0; row < wires; row++) {
            const double complex own = size * delay_phasor(hz, job->delays[row]);
            const double complex modal = delay_phasor(hz, -job->rates[row] / (2 * PI));
            for (size_t k = 0; k < wires; k++) {
                simd_set(simd_at(left, row, k), slot, own * job->modes[k * wires + row]);
                simd_set(simd_at(right, row, k), slot, modal * conj(job->modes[row * wires + k]));
            }
        }
    }
    simd_multiply(work, added, left, right);
    return added;
}

/* Scaling both reflections by a number from 0 to 1 keeps a network passive. */
static void fade_reflections(const continuation *job, const simd_work *work)
{
    const size_t wires = network_wires(job->network);
    const double span = REFLECTION_FADE * job->network->frequency[job->network->points - 1];
    for (size_t slot = 0; slot < work->count; slot++) {
        const double fade = 0.5 + 0.5 * cos(PI * fmin(beyond(job, work, slot) / span, 1));
        double complex *matrix = network_matrix(job->made, work->first + slot);
        for (size_t row = 0; row < 2 * wires; row++) {
            for (size_t column = 0; column < wires; column++) {
                matrix[row * 2 * wires + (row < wires ? 0 : wires) + column] *= fade;
            }
        }
    }
}

static bool continue_step(simd_work *work, const void *context)
{
    const continuation *job = context;
    const size_t ports = job->network->ports;
    const size_t wires = ports / 2;
    const simd_matrix added = added_line(job, work);
    const simd_matrix transposed = simd_take(work, wires, wires);
    const simd_matrix s = simd_take(work, ports, ports);
    const simd_matrix half = simd_take(work, ports, ports);
    for (size_t i = 0; i < wires * wires; i++) {
        transposed.at[i] = *simd_at(added, i % wires, i / wires);
    }
    simd_fill(s, network_matrix(job->network, job->network->points - 1));
    simd_copy(simd_block(half, 0, 0, wires, ports), simd_block(s, 0, 0, wires, ports));
    simd_multiply(work, simd_block(half, wires, 0, wires, ports), added,
                  simd_block(s, wires, 0, wires, ports));
    simd_copy(simd_block(s, wires, 0, wires, wires), simd_block(half, wires, 0, wires, wires));
    simd_multiply(work, simd_block(s, 0, wires, ports, wires),
                  simd_block(half, 0, wires, ports, wires), transposed);
    simd_store(work, s, job->made->s);
    fade_reflections(job, work);
    return true;
}

lc_status extrapolate_above_band(const lc_network *network, const double *delays, lc_network *made,
                                 lc_error *error)
{
    const size_t wires = network_wires(network);
    const double top = network->frequency[network->points - 1];
    const size_t first = grid_point_below(network_grid(network), (1 - TREND_BAND) * top);
    arena memory = {0};
    continuation job = {network, delays, made, fit_decay(network, first), NULL, NULL};
    /* With a spare column, which OpenBLAS 0.3.21 may read. */
    job.modes = arena_array(&memory, (wires + 1) * wires, sizeof *job.modes);
    job.rates = arena_array(&memory, wires, sizeof *job.rates);
    double complex *room = arena_array(&memory, 4 * wires * wires, sizeof *room);
    lc_status status = arena_status(&memory, error);
    if (status == LC_OK) {
        fit_modes(&job, first, room);
        status = network_sweep(made, continue_step, &job, 3, "the response cannot be extrapolated",
                               error);
    }
    arena_free(&memory);
    return status;
}

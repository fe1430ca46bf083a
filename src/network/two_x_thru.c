/* Positions along a fixture are counted in layers. A layer is a quarter of a wave at the top
 * frequency, so its round trip is one sample of the TDR. */
#include "network/two_x_thru.h"

#include "network/cascade.h"
#include "network/resample/delay.h"
#include "network/resample/resample.h"

/* Lossless layers ahead of the port, which hold what the limited band smears to before time 0. */
#define LEAD_IN 1.0
/* The TDR's period is this many one-way delays of the measurement, so that its echoes die. */
#define PERIOD_IN_DELAYS 8.0

enum {
    LEAST_BINS = 128,
    MOST_BINS = 1 << 14,
    TAPER = 24 /* samples over which the step response fades in */
};

/* One mode, on an even grid from DC. */
typedef struct mode_bench {
    arena memory;
    frequency_grid grid;
    double complex *gamma;  /* of one layer of the fixture */
    double complex *weight; /* the step response at time 0 is Re sum(weight S11) */
    double layers;          /* in one fixture */
    lc_network *measured, *thru, *even_measured, *even_thru;
} mode_bench;

typedef struct peeled_fixture {
    double lead; /* layers ahead of the port */
    size_t count;
    double *rho; /* of each layer's impedance, against the reference */
} peeled_fixture;

static double top_of(const mode_bench *bench)
{
    return bench->grid.hz[bench->grid.count - 1];
}

static lc_status find_propagation(mode_bench *bench, double delay, lc_error *error)
{
    const size_t bins = bench->grid.count;
    bench->gamma = arena_array(&bench->memory, bins, sizeof *bench->gamma);
    TRY(arena_status(&bench->memory, error));
    double rest = 0; /* the phase, less that of `delay` */
    double complex before = network_at(bench->even_thru, 0, 1, 0);
    for (size_t bin = 0; bin < bins; bin++) {
        const double hz = bench->grid.hz[bin];
        const double complex thru =
            network_at(bench->even_thru, bin, 1, 0) * delay_phasor(hz, -delay);
        const double accepted = 1 - complex_power(network_at(bench->even_thru, bin, 0, 0));
        rest += carg(thru * conj(before));
        before = thru;
        bench->gamma[bin] =
            -0.5 * log(complex_power(thru) / accepted) + I * (2 * PI * hz * delay - rest);
    }
    bench->layers = cimag(bench->gamma[bins - 1]) / PI;
    bool usable = bench->layers > 0 && bench->layers < (double)bins / 2;
    for (size_t bin = 0; usable && bin < bins; bin++) {
        bench->gamma[bin] /= 2 * bench->layers;
        usable = isfinite(creal(bench->gamma[bin]));
    }
    return usable ? LC_OK
                  : error_set(error, LC_ERROR_DATA,
                              "the 2x-thru shows no delay and loss that a fixture could have; "
                              "check its ports and its calibration");
}

/* The inverse DFT, summed over the samples up to time 0: all that peeling may have left there. */
static lc_status find_weights(mode_bench *bench, lc_error *error)
{
    const size_t last = bench->grid.count - 1;
    const size_t flat = (size_t)(bench->layers + LEAD_IN) + 2;
    bench->weight = arena_array(&bench->memory, last + 1, sizeof *bench->weight);
    TRY(arena_status(&bench->memory, error));
    for (size_t bin = 0; bin <= last; bin++) {
        const double complex turn = cexp(-I * PI * (double)bin / (double)last);
        double complex phasor = (bin == 0 || bin == last ? 0.5 : 1) / (double)last;
        for (size_t back = 0; back < flat + TAPER; back++, phasor *= turn) {
            const double faded = back < flat ? 0 : (double)(back - flat) / TAPER;
            bench->weight[bin] += phasor * (1 - faded * faded * (3 - 2 * faded));
        }
    }
    return LC_OK;
}

/* Linear between the bins. */
static double complex gamma_at(const mode_bench *bench, double hz)
{
    const double place = hz / bench->grid.hz[1];
    const size_t below = (size_t)fmin(place, (double)(bench->grid.count - 2));
    return bench->gamma[below] +
           (place - (double)below) * (bench->gamma[below + 1] - bench->gamma[below]);
}

/* gamma l of one layer, of which the part ahead of the port is lossless. */
static double complex layer_exponent(const mode_bench *bench, const peeled_fixture *fixture,
                                     size_t layer, double hz)
{
    const double from = (double)layer - fixture->lead;
    const double to = fmin(from + 1, bench->layers);
    return (fmin(to, 0) - fmin(from, 0)) * I * PI / 2 * hz / top_of(bench) +
           (fmax(to, 0) - fmax(from, 0)) * gamma_at(bench, hz);
}

static lc_status peel(mode_bench *bench, size_t port, peeled_fixture *fixture, lc_error *error)
{
    const size_t bins = bench->grid.count;
    /* A reflection that is real at the top frequency does not ring (the Nyquist rate point). */
    const double turns = carg(network_at(bench->even_measured, bins - 1, port, port)) / PI;
    fixture->lead = LEAD_IN + turns - floor(turns);
    fixture->count = (size_t)ceil(fixture->lead + bench->layers);
    fixture->rho = arena_array(&bench->memory, fixture->count, sizeof *fixture->rho);
    double complex *seen = arena_array(&bench->memory, bins, sizeof *seen);
    TRY(arena_status(&bench->memory, error));
    for (size_t bin = 0; bin < bins; bin++) {
        seen[bin] = network_at(bench->even_measured, bin, port, port) *
                    delay_phasor(bench->grid.hz[bin], fixture->lead / (2 * top_of(bench)));
    }
    for (size_t layer = 0; layer < fixture->count; layer++) {
        double rho = 0;
        for (size_t bin = 0; bin < bins; bin++) {
            rho += creal(bench->weight[bin] * seen[bin]);
        }
        fixture->rho[layer] = rho = fmax(-0.9, fmin(0.9, rho));
        for (size_t bin = 0; bin < bins; bin++) {
            const double complex beyond =
                (seen[bin] - rho) / (1 - rho * seen[bin]) *
                cexp(2 * layer_exponent(bench, fixture, layer, bench->grid.hz[bin]));
            seen[bin] = (beyond + rho) / (1 + rho * beyond);
        }
    }
    return LC_OK;
}

/* S11, S21 and S22 of a fixture, with port 1 at the instrument. */
typedef struct fixture_terms {
    double complex outer, thru, inner;
} fixture_terms;

static fixture_terms fixture_at(const mode_bench *bench, const peeled_fixture *fixture, double hz)
{
    fixture_terms s = {0, delay_phasor(hz, -fixture->lead / (4 * top_of(bench))), 0};
    for (size_t layer = 0; layer < fixture->count; layer++) {
        const double rho = fixture->rho[layer];
        const double complex passed = cexp(-layer_exponent(bench, fixture, layer, hz));
        const double complex echoes = 1 - rho * rho * passed * passed;
        const double complex reflection = rho * (1 - passed * passed) / echoes;
        const double complex thru = (1 - rho * rho) * passed / echoes;
        const double complex loop = 1 / (1 - s.inner * reflection);
        s = (fixture_terms){s.outer + s.thru * s.thru * reflection * loop, s.thru * thru * loop,
                            reflection + thru * thru * s.inner * loop};
    }
    return s;
}

/* Adds the mode's part of a fixture whose near end is at the instrument. */
static void add_mode(const mode_bench *bench, const peeled_fixture *fixture,
                     const mode_vector *mode, lc_network *made)
{
    const size_t wires = network_wires(made);
    for (size_t point = 0; point < made->points; point++) {
        const fixture_terms s = fixture_at(bench, fixture, made->frequency[point]);
        for (size_t i = 0; i < mode->count * mode->count; i++) {
            const double share = mode->weight[i / mode->count] * mode->weight[i % mode->count];
            double complex *near = network_matrix(made, point) +
                                   mode->port[i / mode->count] * made->ports +
                                   mode->port[i % mode->count];
            near[0] += share * s.outer;
            near[wires] += share * s.thru;
            near[wires * made->ports] += share * s.thru;
            near[wires * made->ports + wires] += share * s.inner;
        }
    }
}

/* Orthonormal modes of a lane, the common one first. A trio's suit wires in a row or a triangle. */
static mode_vector lane_eigenmode(size_t lane, size_t wires, size_t which)
{
    static const double shapes[3][3][3] = {
        {{1}}, {{1, 1}, {1, -1}}, {{1, 1, 1}, {1, 0, -1}, {1, -2, 1}}};
    const double *shape = shapes[wires - 1][which];
    const double size = sqrt(shape[0] * shape[0] + shape[1] * shape[1] + shape[2] * shape[2]);
    mode_vector mode = {.count = wires};
    for (size_t wire = 0; wire < wires; wire++) {
        mode.port[wire] = lane * wires + wire;
        mode.weight[wire] = shape[wire] / size;
    }
    return mode;
}

static lc_status set_up(mode_bench *bench, double measured_rough, double thru_rough,
                        lc_error *error)
{
    const double delay = network_path_delay(bench->measured, 1, 1, 0, measured_rough);
    const double thru_delay = network_path_delay(bench->thru, 1, 1, 0, thru_rough);
    const double top = bench->measured->frequency[bench->measured->points - 1];
    const double wanted = fmax(PERIOD_IN_DELAYS * delay * top, (double)bench->measured->points);
    const double bins = ceil(fmin(fmax(wanted, LEAST_BINS), MOST_BINS));
    TRY(band_grid(&bench->memory, (even_band){0, top, top / bins}, &bench->grid, error));
    TRY(network_extrapolate(bench->measured, &delay, bench->grid, &bench->even_measured, error));
    TRY(network_extrapolate(bench->thru, &thru_delay, bench->grid, &bench->even_thru, error));
    TRY(find_propagation(bench, thru_delay, error));
    return find_weights(bench, error);
}

static lc_status split_mode(mode_bench *bench, timed_wires measured, timed_wires thru,
                            const mode_vector *mode, lc_network *const *fixtures, lc_error *error)
{
    mode_vector thru_mode = *mode;
    for (size_t i = 0; i < mode->count; i++) {
        thru_mode.port[i] %= network_wires(thru.network);
    }
    TRY(network_of_mode(measured.network, mode, &bench->measured, error));
    TRY(network_of_mode(thru.network, &thru_mode, &bench->thru, error));
    TRY(set_up(bench, measured.delays[mode->port[0]], thru.delays[thru_mode.port[0]], error));
    for (size_t end = 0; end < 2; end++) {
        peeled_fixture fixture;
        TRY(peel(bench, end, &fixture, error));
        add_mode(bench, &fixture, mode, fixtures[end]);
    }
    return LC_OK;
}

static lc_status split_and_remove(lc_network *measured, const double *delays, timed_wires thru,
                                  size_t wires_per_lane, lc_network **fixtures, lc_error *error)
{
    TRY(network_new_on(measured->ports, network_grid(measured), &fixtures[0], error));
    TRY(network_new_on(measured->ports, network_grid(measured), &fixtures[1], error));
    for (size_t i = 0; i < network_wires(measured); i++) {
        const mode_vector mode =
            lane_eigenmode(i / wires_per_lane, wires_per_lane, i % wires_per_lane);
        mode_bench bench = {0};
        const lc_status status =
            split_mode(&bench, (timed_wires){measured, delays}, thru, &mode, fixtures, error);
        lc_network_free(bench.measured);
        lc_network_free(bench.thru);
        lc_network_free(bench.even_measured);
        lc_network_free(bench.even_thru);
        arena_free(&bench.memory);
        TRY(status);
    }
    /* Each in turn is taken off the far end, where the measurement has it flipped. */
    for (size_t end = 0; end < 2; end++) {
        network_flip(measured);
        network_flip(fixtures[end]);
        TRY(network_invert(fixtures[end], error));
        TRY(network_append(measured, fixtures[end], error));
    }
    return LC_OK;
}

lc_status network_remove_fixtures(lc_network *measured, const double *delays, timed_wires thru,
                                  size_t wires_per_lane, lc_error *error)
{
    lc_network *fixtures[2] = {NULL, NULL};
    const lc_status status =
        split_and_remove(measured, delays, thru, wires_per_lane, fixtures, error);
    lc_network_free(fixtures[0]);
    lc_network_free(fixtures[1]);
    return status;
}

#include <math.h>

#include "eye/link/pulse.h"
#include "eye/link/termination.h"
#include "network/cascade.h"
#include "support/networks.h"
#include "support/testing.h"

#define PERIOD 40e-9
#define WIDTH 2e-9
#define RISE 50e-12

enum {
    SAMPLES = 8000,
    POINTS = 1600
};

static const even_sweep sweep = {0, 1 / PERIOD, POINTS};

static double sigma(void)
{
    return RISE / (2 * 0.8416212335729143);
}

static double step(double time)
{
    return erfc(-time / (sigma() * sqrt(2))) / 2;
}

static void respond(const lc_network *wire, termination ends, real_fft *fft)
{
    static double complex transfer[POINTS];
    static double complex source[POINTS];
    lc_error error;
    for (size_t point = 0; point < POINTS; point++) {
        source[point] = pulse_spectrum(wire->frequency[point], WIDTH, RISE);
    }
    assert_ok(network_terminate(wire, &ends, transfer, &error));
    assert_ok(fft_create(SAMPLES, fft, &error));
    pulse_response(transfer, source, POINTS, sweep.step, fft);
}

/* A Gaussian step through a first-order lag. */
static double rc_step(double time, double tau)
{
    const double lead = sigma() * sigma() / tau;
    return step(time) - exp((lead / 2 - time) / tau) * step(time - lead);
}

static void a_pad_charges_as_an_rc(void **state)
{
    (void)state;
    lc_network *wire = stepped_line(&(uniform_wire){.ohm = 50, .delay = 1e-9}, 1, sweep);
    real_fft fft;
    respond(wire, (termination){50, 0, 150, 8e-12, INFINITY, 1}, &fft);
    const double tau = 37.5 * 8e-12;
    for (size_t sample = 0; sample < SAMPLES / 2; sample++) {
        const double time = (double)sample * PERIOD / SAMPLES - 1e-9;
        assert_near(fft.samples[sample], 0.75 * (rc_step(time, tau) - rc_step(time - WIDTH, tau)),
                    1e-6);
    }
    fft_free(&fft);
    lc_network_free(wire);
}

static void echoes_follow_the_bounce_diagram(void **state)
{
    (void)state;
    const double ohm = 65;
    const double delay = 0.7e-9;
    const double loads[] = {30, 200, INFINITY};
    lc_network *wire = stepped_line(&(uniform_wire){.ohm = ohm, .delay = delay}, 1, sweep);
    for (size_t index = 0; index < COUNT_OF(loads); index++) {
        real_fft fft;
        respond(wire, (termination){25, 0, loads[index], 0, INFINITY, 1}, &fft);
        const double near = (25 - ohm) / (25 + ohm);
        const double far = (1 - ohm / loads[index]) / (1 + ohm / loads[index]);
        for (size_t sample = 0; sample < SAMPLES / 2; sample += 7) {
            double expected = 0;
            for (int trip = 0; trip < 30; trip++) {
                const double time = (double)sample * PERIOD / SAMPLES - (2 * trip + 1) * delay;
                expected += ohm / (25 + ohm) * (1 + far) * pow(near * far, trip) *
                            (step(time) - step(time - WIDTH));
            }
            assert_near(fft.samples[sample], expected, 1e-6);
        }
        fft_free(&fft);
    }
    lc_network_free(wire);
}

/* Differences see only the resistors; the common mode sees the capacitor in series with them. */
static void a_star_loads_each_mode_its_own_way(void **state)
{
    (void)state;
    lc_error error;
    lc_network *wire = stepped_line(&(uniform_wire){.ohm = 50}, 1, (even_sweep){0, 1e8, 5});
    lc_network *trios = NULL;
    assert_ok(network_widen(wire, 6, &trios, &error));
    double complex transfer[5][6][6];
    const termination ends = {40, 0, 60, 0, 20e-12, 3};
    assert_ok(network_terminate(trios, &ends, transfer[0][0], &error));
    for (size_t point = 0; point < 5; point++) {
        const double complex *row = transfer[point][4];
        const double complex star = 2 * PI * I * trios->frequency[point] * 20e-12 / 3;
        assert_near(row[4] - row[3], 0.6, 1e-12);
        assert_near(row[3] + row[4] + row[5], (1 + 60 * star) / (1 + 100 * star), 1e-12);
        assert_near(row[2], 0, 1e-12);
    }
    assert_refused(network_terminate(wire, &ends, transfer[0][0], &error), "lanes of 3");
    free_networks(wire, trios);
}

static void matched_ends_give_half_of_each_transmission(void **state)
{
    (void)state;
    lc_error error;
    random_stream stream = {4};
    lc_network *network = random_network(8, 3, &stream);
    double complex transfer[3][4][4];
    assert_ok(network_terminate(network, &(termination){50, 0, 50, 0, INFINITY, 2}, transfer[0][0],
                                &error));
    for (size_t term = 0; term < 16; term++) {
        assert_near(transfer[2][term / 4][term % 4],
                    network_at(network, 2, 4 + term / 4, term % 4) / 2, 1e-12);
    }
    lc_network_free(network);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pad_charges_as_an_rc),
        cmocka_unit_test(echoes_follow_the_bounce_diagram),
        cmocka_unit_test(a_star_loads_each_mode_its_own_way),
        cmocka_unit_test(matched_ends_give_half_of_each_transmission),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "network/quality/passivity.h"
#include "network/quality/quality.h"
#include "support/networks.h"
#include "support/testing.h"

static const even_sweep sweep = {0, 25e6, 200};
static const uniform_wire wire = {45, 1e-9, 0.5, 0.5, 1};

/* A NULL `warning` expects none. */
static network_quality measured(const lc_network *network, const char *warning)
{
    lc_error error;
    network_quality quality;
    notes warnings = {0};
    assert_ok(network_measure_quality(network, &quality, &error));
    quality_warn(&quality, &warnings);
    assert_int_equal(warnings.count > 0, warning != NULL);
    if (warning) {
        assert_contains(warnings.items[0], warning);
    }
    notes_free(&warnings);
    return quality;
}

static void scale_point(lc_network *network, size_t point, double factor)
{
    for (size_t i = 0; i < network->ports * network->ports; i++) {
        network_matrix(network, point)[i] *= factor;
    }
}

static void passivity_agrees_with_lapacks_singular_values(void **state)
{
    static const size_t sizes[] = {1, 2, 3, 4, 8, 20, SIMD_LARGE + 1};
    random_stream stream = {1};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        lc_network *network = random_network(sizes[i], 43, &stream);
        double excess = 0;
        for (size_t point = 0; point < network->points; point++) {
            scale_point(network, point, point == 41 ? 1.5 : point % 5 == 0 ? 1.1 : 1);
            excess += fmax(largest_gain(network, point) - 1.00001, 0) / 43;
        }
        const quality_metric got = measured(network, "not passive").passivity;
        assert_near(got.percent, 100 * (1 - excess / 0.1), 1e-5);
        assert_near(got.worst_size, largest_gain(network, 41), 1e-8);
        assert_near(got.worst_hz, 4.2e9, 0);
        free_networks(network);
    }
}

static void a_lossless_line_is_perfect_until_it_is_given_gain(void **state)
{
    const uniform_wire lossless = {40, 1e-9, 0, 0, 0};
    lc_network *network = separate_wires((uniform_wire[]){lossless, lossless}, 2, sweep);
    const network_quality quality = measured(network, NULL);
    assert_near(quality.passivity.percent, 100, 0);
    assert_true(isnan(quality.passivity.worst_size));
    assert_near(quality.reciprocity.percent, 100, 0);
    assert_near(quality.causality.percent, 100, 1e-9);
    scale_point(network, 40, 1.06);
    assert_near(measured(network, "0.506 dB at 1 GHz").passivity.worst_size, 1.06, 1e-8);
    free_networks(network);
}

static void reciprocity_is_the_mean_difference(void **state)
{
    lc_network *network = coupled_pair(wire, wire, sweep);
    network_matrix(network, 8)[2] += 0.12 * I;
    const quality_metric got = measured(network, "not reciprocal").reciprocity;
    assert_near(got.worst_size, 0.02, 1e-12);
    assert_near(got.worst_hz, 2e8, 0);
    assert_near(got.percent, 100 * (1 - (0.02 - 1e-6) / 200 / 0.1), 1e-9);
    free_networks(network);
}

static void causality_is_the_clockwise_share(void **state)
{
    lc_network *path = zero_network(1, (even_sweep){0, 1e9, 4});
    path->s[1] = 0.1; /* right, then 3 down (clockwise), then 1/3 right (anticlockwise) */
    path->s[2] = 0.1 - 0.3 * I;
    path->s[3] = 0.1 + 0.1 / 3 - 0.3 * I;
    const quality_metric got = measured(path, NULL).causality;
    assert_near(got.percent, 75, 1e-9);
    assert_near(got.worst_size, 0.01, 1e-12);
    assert_near(got.worst_hz, 2e9, 0);
    free_networks(path);
}

static void phase_of_the_wrong_sign_is_not_causal(void **state)
{
    lc_network *network = stepped_line(&wire, 1, sweep);
    for (size_t i = 0; i < network->points * 4; i++) {
        network->s[i] = conj(network->s[i]);
    }
    assert_near(measured(network, NULL).causality.percent, 0, 0.1);
    free_networks(network);
}

static void one_port_at_one_point_gives_only_passivity(void **state)
{
    lc_network *network = zero_network(1, (even_sweep){0, 1, 1});
    const network_quality quality = measured(network, NULL);
    assert_near(quality.passivity.percent, 100, 0);
    assert_true(isnan(quality.reciprocity.percent) && isnan(quality.causality.percent));
    free_networks(network);
}

static void gain_too_large_to_square_is_still_gain(void **state)
{
    lc_network *network = coupled_pair(wire, wire, sweep);
    scale_point(network, 3, 1e200);
    assert_near(measured(network, "not passive").passivity.percent, 0, 0);
    free_networks(network);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(passivity_agrees_with_lapacks_singular_values),
        cmocka_unit_test(a_lossless_line_is_perfect_until_it_is_given_gain),
        cmocka_unit_test(reciprocity_is_the_mean_difference),
        cmocka_unit_test(causality_is_the_clockwise_share),
        cmocka_unit_test(phase_of_the_wrong_sign_is_not_causal),
        cmocka_unit_test(one_port_at_one_point_gives_only_passivity),
        cmocka_unit_test(gain_too_large_to_square_is_still_gain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

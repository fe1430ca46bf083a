#include <string.h>

#include "network/mixed_mode.h"
#include "support/networks.h"
#include "support/testing.h"

static const even_sweep one_point = {1e9, 1, 1};
/* Asymmetric and non-reciprocal. */
static const double complex z[4] = {60 + 10 * I, 20 - 5 * I, 35 + 15 * I, 90 - 30 * I};

/* Frickey, "Conversions between S, Z, Y, h, ABCD and T parameters", 1994. Travelling waves have
 * no conjugates. */
static lc_network *scattering_of_z(const double complex *reference, wave_kind waves)
{
    const bool power = waves == WAVES_POWER;
    const double complex one = reference[0];
    const double complex two = reference[1];
    const double complex divisor = (z[0] + one) * (z[3] + two) - z[1] * z[2];
    const double complex root = power ? sqrt(creal(one) * creal(two)) : csqrt(one) * csqrt(two);
    lc_network *network = zero_network(2, one_point);
    network->s[0] = ((z[0] - (power ? conj(one) : one)) * (z[3] + two) - z[1] * z[2]) / divisor;
    network->s[1] = 2 * z[1] * root / divisor;
    network->s[2] = 2 * z[2] * root / divisor;
    network->s[3] = ((z[0] + one) * (z[3] - (power ? conj(two) : two)) - z[1] * z[2]) / divisor;
    network->reference[0] = creal(one);
    network->reference[1] = creal(two);
    return network;
}

static void every_kind_of_parameter_gives_the_same_s(void **state)
{
    lc_error error;
    const double complex det = z[0] * z[3] - z[1] * z[2];
    const double complex matrices[][4] = {
        [PARAMETER_Y] = {z[3] / det, -z[1] / det, -z[2] / det, z[0] / det},
        [PARAMETER_Z] = {z[0], z[1], z[2], z[3]},
        [PARAMETER_G] = {1 / z[0], -z[1] / z[0], z[2] / z[0], det / z[0]},
        [PARAMETER_H] = {det / z[3], z[1] / z[3], -z[2] / z[3], 1 / z[3]},
    };
    lc_network *want = scattering_of_z((double complex[]){40, 75}, WAVES_POWER);
    for (parameter_kind kind = PARAMETER_Y; kind <= PARAMETER_H; kind++) {
        lc_network *got = NULL;
        assert_ok(network_copy(want, &got, &error));
        memcpy(got->s, matrices[kind], sizeof matrices[kind]);
        assert_ok(network_from_parameters(got, kind, &error));
        assert_same_network(got, want, 1e-12);
        free_networks(got);
    }
    free_networks(want);
}

static void renormalising_matches_the_closed_form(void **state)
{
    lc_error error;
    lc_network *got = scattering_of_z((double complex[]){40, 75}, WAVES_POWER);
    lc_network *want = scattering_of_z((double complex[]){100, 10}, WAVES_POWER);
    assert_ok(network_renormalise(got, want->reference, &error));
    assert_same_network(got, want, 1e-12);
    assert_near(got->reference[1], 10, 0);
    free_networks(got, want);
}

static void complex_references_work_for_both_kinds_of_wave(void **state)
{
    lc_error error;
    const double complex reference[] = {45 - 12 * I, 70 + 25 * I};
    lc_network *want = scattering_of_z((double complex[]){50, 50}, WAVES_POWER);
    for (wave_kind waves = WAVES_TRAVELLING; waves <= WAVES_POWER; waves++) {
        lc_network *got = scattering_of_z(reference, waves);
        assert_ok(network_renormalise_from(got, reference, waves, &error));
        assert_same_network(got, want, 1e-12);
        free_networks(got);
    }
    free_networks(want);
}

static void a_plain_thru_has_no_z_but_renormalises(void **state)
{
    lc_error error;
    lc_network *thru = stepped_line(NULL, 0, one_point);
    assert_ok(network_renormalise(thru, (double[]){25, 100}, &error));
    assert_near(thru->s[0], 0.6, 1e-12);
    assert_near(thru->s[2], 0.8, 1e-12);
    free_networks(thru);
}

static void mixed_mode_terms_follow_their_definitions_and_convert_back(void **state)
{
    lc_error error;
    random_stream stream = {1};
    const lane_layout pair = {1, 2};
    const modal_port order[] = {{MODE_DIFFERENTIAL, 0, 1},
                                {MODE_DIFFERENTIAL, 2, 3},
                                {MODE_COMMON, 0, 1},
                                {MODE_COMMON, 2, 3}};
    lc_network *network = random_network(4, 1, &stream);
    lc_network *modal = zero_network(4, one_point);
    for (size_t i = 0; i < 16; i++) {
        const mode_vector out = lane_mode(pair, 0, (network_end)(i / 4 % 2), order[i / 4].kind, 0);
        const mode_vector in = lane_mode(pair, 0, (network_end)(i % 2), order[i % 4].kind, 0);
        modal->s[i] = network_mode_term(network, 0, &out, &in);
    }
    const double complex *s = network->s;
    assert_near(network_at(modal, 0, 1, 0), (s[8] - s[9] - s[12] + s[13]) / 2, 1e-12); /* Sdd21 */
    assert_near(network_at(modal, 0, 3, 0), (s[8] - s[9] + s[12] - s[13]) / 2, 1e-12); /* Scd21 */
    assert_near(network_at(modal, 0, 0, 3), (s[2] + s[3] - s[6] - s[7]) / 2, 1e-12);   /* Sdc12 */
    assert_ok(network_from_modes(modal, order, PARAMETER_S, &error));
    assert_same_network(modal, network, 1e-12);
    free_networks(network, modal);
}

static void a_trio_has_three_differences_in_turn(void **state)
{
    const lane_layout trios = {2, 3};
    const mode_vector ca = lane_mode(trios, 1, END_FAR, MODE_DIFFERENTIAL, 2);
    const mode_vector common = lane_mode(trios, 0, END_FAR, MODE_COMMON, 0);
    assert_int_equal(lane_mode_count(trios, MODE_DIFFERENTIAL), 3);
    assert_true(ca.port[0] == 11 && ca.port[1] == 9 && ca.weight[0] > 0 && ca.weight[1] < 0);
    assert_true(common.count == 3 && common.port[0] == 6);
    assert_near(3 * common.weight[2] * common.weight[2], 1, 1e-12);
}

/* 30 ohm from port 2 to ground and 70 from port 1, where the difference is V2 - V1. */
static void modal_y_and_z_keep_the_pairs_polarity(void **state)
{
    lc_error error;
    const modal_port order[] = {{MODE_DIFFERENTIAL, 1, 0}, {MODE_COMMON, 1, 0}};
    const double modal[] = {100, -20, -20, 25};
    const double inverse[] = {25 / 2100.0, 20 / 2100.0, 20 / 2100.0, 100 / 2100.0};
    for (parameter_kind kind = PARAMETER_Y; kind <= PARAMETER_Z; kind++) {
        lc_network *network = zero_network(2, one_point);
        for (size_t i = 0; i < 4; i++) {
            network->s[i] = kind == PARAMETER_Z ? modal[i] : inverse[i];
        }
        assert_ok(network_from_modes(network, order, kind, &error));
        assert_ok(network_from_parameters(network, kind, &error));
        assert_near(network->s[0], 20 / 120.0, 1e-12);
        assert_near(network->s[1], 0, 1e-12);
        assert_near(network->s[3], -20 / 80.0, 1e-12);
        free_networks(network);
    }
}

static void what_has_no_s_parameters_is_refused(void **state)
{
    lc_error error;
    lc_network *one = zero_network(1, one_point);
    lc_network *two = zero_network(2, one_point);
    const modal_port twice[] = {{MODE_DIFFERENTIAL, 0, 1}, {MODE_DIFFERENTIAL, 1, 0}};
    const modal_port pair[] = {{MODE_DIFFERENTIAL, 0, 1}, {MODE_COMMON, 1, 0}};
    one->s[0] = -50;
    two->reference[0] = 75;
    assert_refused(network_from_parameters(one, PARAMETER_Z, &error), "at 1 GHz");
    assert_refused(network_from_parameters(one, PARAMETER_H, &error), "2 ports");
    assert_refused(lc_network_renormalise(one, NAN, &error), "above 0 ohm");
    assert_refused(network_renormalise_from(one, (double complex[]){5 * I}, WAVES_POWER, &error),
                   "port 1");
    assert_refused(network_from_modes(two, twice, PARAMETER_S, &error), "does not fit");
    assert_refused(network_from_modes(two, pair, PARAMETER_S, &error), "same reference");
    free_networks(one, two);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_parameter_gives_the_same_s),
        cmocka_unit_test(renormalising_matches_the_closed_form),
        cmocka_unit_test(complex_references_work_for_both_kinds_of_wave),
        cmocka_unit_test(a_plain_thru_has_no_z_but_renormalises),
        cmocka_unit_test(mixed_mode_terms_follow_their_definitions_and_convert_back),
        cmocka_unit_test(a_trio_has_three_differences_in_turn),
        cmocka_unit_test(modal_y_and_z_keep_the_pairs_polarity),
        cmocka_unit_test(what_has_no_s_parameters_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

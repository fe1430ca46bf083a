#include "network/resample/delay.h"
#include "network/resample/eigenmodes.h"
#include "network/resample/length_scaling.h"
#include "network/resample/resample.h"
#include "support/networks.h"
#include "support/testing.h"

static const even_sweep sweep = {0, 5e7, 240};

static uniform_wire longer(uniform_wire wire, double factor)
{
    return (uniform_wire){wire.ohm, wire.delay * factor, wire.skin_db * factor,
                          wire.dielectric_db * factor, wire.dc_ohm * factor};
}

/* A NULL `warning` expects none. */
static void stretch(lc_network *network, double factor, const char *warning)
{
    lc_error error;
    double delays[4];
    notes warnings = {0};
    network_wire_delays(network, NAN, delays);
    assert_ok(network_scale_length(network, delays, factor, &warnings, &error));
    assert_int_equal(warnings.count > 0, warning != NULL);
    if (warning) {
        assert_contains(warnings.items[0], warning);
    }
    notes_free(&warnings);
}

/* On the grid of `want`. */
static void assert_matches(const lc_network *network, const lc_network *want, double within)
{
    lc_error error;
    double delays[4];
    lc_network *got = NULL;
    network_wire_delays(network, NAN, delays);
    assert_ok(network_resample(network, delays, network_grid(want), &got, &error));
    assert_same_network(got, want, within);
    free_networks(got);
}

static void assert_stretches(uniform_wire odd, uniform_wire even, even_sweep grid)
{
    static const double factors[] = {0.13, 0.5, 1.7, 12.3};
    for (size_t i = 0; i < COUNT_OF(factors); i++) {
        lc_network *got = coupled_pair(odd, even, grid);
        lc_network *want = coupled_pair(longer(odd, factors[i]), longer(even, factors[i]), grid);
        stretch(got, factors[i], NULL);
        assert_matches(got, want, 2e-5 * fmax(factors[i], 1));
        free_networks(got, want);
    }
}

static void a_mismatched_lossy_pair_becomes_the_pair_of_that_length(void **state)
{
    const uniform_wire odd = {38, 1e-9, 0.5, 0.6, 2};
    const uniform_wire even = {62, 1.15e-9, 0.4, 0.7, 2};
    assert_stretches(odd, even, sweep);
    assert_stretches(odd, even, (even_sweep){1.32e9, 3e8, 30});
    assert_stretches(odd, even, (even_sweep){1, 1e3, 20});
}

static void lossless_lines_pass_through_their_half_waves(void **state)
{
    assert_stretches((uniform_wire){35, 1e-9}, (uniform_wire){60, 1e-9}, sweep);
    assert_stretches((uniform_wire){35, 1e-9}, (uniform_wire){60, 1.25e-9}, sweep);
    assert_stretches((uniform_wire){50, 1e-9}, (uniform_wire){50, 1e-9}, sweep);
}

static void skew_grows_with_the_length(void **state)
{
    const uniform_wire wires[] = {{45, 1e-9, 0.3}, {52, 1.4e-9, 0.3}, {50, 0.2e-9}};
    const uniform_wire after[] = {longer(wires[0], 2.5), longer(wires[1], 2.5),
                                  longer(wires[2], 2.5)};
    lc_network *got = separate_wires(wires, 3, sweep);
    lc_network *want = separate_wires(after, 3, sweep);
    stretch(got, 2.5, NULL);
    assert_matches(got, want, 5e-5);
    free_networks(got, want);
}

static void a_much_longer_line_is_still_sampled_finely_enough(void **state)
{
    const uniform_wire wire = {40, 0.5e-9, 0.05, 0.05, 0.1};
    const uniform_wire long_wire = longer(wire, 30);
    lc_network *got = stepped_line(&wire, 1, sweep);
    lc_network *want = stepped_line(&long_wire, 1, (even_sweep){2e8, 7e6, 1000});
    stretch(got, 30, NULL);
    assert_matches(got, want, 2e-3);
    free_networks(got, want);
}

static void what_is_no_uniform_line_is_warned_of_and_stays_passive(void **state)
{
    const uniform_wire trace = {50, 1e-9, 0.3, 0.3, 1};
    const uniform_wire connector = {35, 4e-11};
    for (size_t sections = 2; sections <= 3; sections++) {
        lc_network *network =
            stepped_line((uniform_wire[]){connector, trace, connector}, sections, sweep);
        stretch(network, 1.5, "not a uniform line");
        for (size_t point = 0; point < network->points; point++) {
            assert_true(largest_gain(network, point) <= 1.00001);
        }
        free_networks(network);
    }
}

static void the_noise_floor_starts_at_60_db(void **state)
{
    lc_network *network = stepped_line(&(uniform_wire){50, 8e-9, 4, 6}, 1, sweep);
    const size_t point = grid_nearest(network_grid(network), network_noise_floor_hz(network));
    assert_true(cabs(network_at(network, point, 1, 0)) < 1e-3);
    assert_true(cabs(network_at(network, point - 1, 1, 0)) >= 1e-3);
    free_networks(network);
}

static void no_length_and_no_thru_are_refused(void **state)
{
    lc_error error;
    lc_network *network = zero_network(2, sweep);
    assert_refused(network_scale_length(network, (double[]){0}, 0, NULL, &error), "above 0");
    assert_refused(network_scale_length(network, (double[]){0}, 2, NULL, &error), "at 50 MHz");
    free_networks(network);
}

/* LAPACK prints a complaint if it is asked for the eigenvectors of what is not finite. */
static void a_thru_too_weak_to_divide_by_has_no_transfer_matrix(void **state)
{
    lc_error error;
    arena memory = {0};
    eigenmodes tracker;
    lc_network *network = zero_network(2, sweep);
    network_matrix(network, 1)[1] = network_matrix(network, 1)[2] = 1e-310;
    assert_ok(eigenmodes_start(&memory, network, (double[]){0}, &tracker, &error));
    assert_false(eigenmodes_set_transfer(&tracker, 1));
    arena_free(&memory);
    free_networks(network);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mismatched_lossy_pair_becomes_the_pair_of_that_length),
        cmocka_unit_test(lossless_lines_pass_through_their_half_waves),
        cmocka_unit_test(skew_grows_with_the_length),
        cmocka_unit_test(a_much_longer_line_is_still_sampled_finely_enough),
        cmocka_unit_test(what_is_no_uniform_line_is_warned_of_and_stays_passive),
        cmocka_unit_test(the_noise_floor_starts_at_60_db),
        cmocka_unit_test(no_length_and_no_thru_are_refused),
        cmocka_unit_test(a_thru_too_weak_to_divide_by_has_no_transfer_matrix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}


#include "network/cascade.h"
#include "network/resample/delay.h"
#include "network/tdr/tdr.h"
#include "support/networks.h"
#include "support/testing.h"

static const even_sweep sweep = {2e7, 2e7, 500};
static arena memory;

static lc_status look_into(lc_network *network, network_end end, mode_kind kind,
                           tdr_profile *profile, lc_error *error)
{
    double delays[2];
    const mode_vector mode = lane_mode((lane_layout){1, network_wires(network)}, 0, end, kind, 0);
    network_wire_delays(network, NAN, delays);
    const lc_status status = network_tdr(&memory, network, delays, &mode, kind, profile, error);
    free_networks(network);
    return status;
}

static tdr_profile profile_of(lc_network *network, network_end end, mode_kind kind)
{
    lc_error error;
    tdr_profile profile;
    assert_ok(look_into(network, end, kind, &profile, &error));

    return profile;
}

static double ohm_at(const tdr_profile *profile, double time)
{
    const size_t sample = (size_t)lround((time - profile->start) / profile->step);
    assert_true(sample < profile->count);
    return profile->ohm[sample];
}

static void assert_even(tdr_profile profile, double ohm, double within)
{
    assert_near(profile.least, ohm, within);
    assert_near(profile.typical, ohm, within);
    assert_near(profile.most, ohm, within);
}

static void steps_are_read_through_those_before_them_from_either_end(void **state)
{
    const uniform_wire steps[] = {{30, 0.3e-9}, {75, 0.4e-9}, {45, 1e-9}};
    const tdr_profile near = profile_of(stepped_line(steps, 3, sweep), END_NEAR, MODE_SINGLE);
    const tdr_profile far = profile_of(stepped_line(steps, 3, sweep), END_FAR, MODE_SINGLE);
    assert_near(ohm_at(&near, -0.1e-9), 50, 0.3);
    assert_near(ohm_at(&near, 0.15e-9), 30, 0.3);
    assert_near(ohm_at(&near, 0.5e-9), 75, 0.75);
    assert_near(ohm_at(&near, 1.2e-9), 45, 0.45);
    assert_near(ohm_at(&far, 0.5e-9), 45, 0.45);
    assert_near(ohm_at(&far, 1.55e-9), 30, 0.3);
    assert_near(near.typical, 45, 0.45);
    assert_near(near.least, 30, 0.6);
    assert_near(near.most, 75, 1.5);
}

static void each_mode_of_a_pair_has_its_own_reference(void **state)
{
    const uniform_wire odd = {42, 1e-9};
    const uniform_wire even = {58, 1.1e-9};
    assert_even(profile_of(coupled_pair(odd, even, sweep), END_NEAR, MODE_DIFFERENTIAL), 84, 0.2);
    assert_even(profile_of(coupled_pair(odd, even, sweep), END_NEAR, MODE_COMMON), 29, 0.1);
    assert_near(profile_of(coupled_pair(odd, even, sweep), END_NEAR, MODE_SINGLE).typical, 50, 0.7);
}

static void copper_loss_does_not_pass_for_impedance(void **state)
{
    const uniform_wire wires[] = {
        {45, 0.7e-9, 0.5, 0, 0.5}, {45, 2e-9, 2, 0, 2}, {45, 3e-9, 3, 0, 8}};
    for (size_t i = 0; i < COUNT_OF(wires); i++) {
        assert_even(
            profile_of(coupled_pair(wires[i], wires[i], sweep), END_NEAR, MODE_DIFFERENTIAL), 90,
            1.5);
    }
}

static void a_true_step_survives_that_correction(void **state)
{
    const uniform_wire steps[] = {{45, 1e-9, 0.7, 0, 1}, {55, 0.8e-9, 0.5, 0, 1}};
    const tdr_profile profile = profile_of(stepped_line(steps, 2, sweep), END_NEAR, MODE_SINGLE);
    assert_near(profile.least, 45, 0.5);
    assert_near(profile.most, 55, 1.5);
}

static void the_stated_rise_is_that_of_the_edge(void **state)
{
    const uniform_wire steps[] = {{50, 1e-9}, {51, 1e-9}};
    const tdr_profile profile = profile_of(stepped_line(steps, 2, sweep), END_NEAR, MODE_SINGLE);
    const size_t edge = (size_t)lround((1e-9 - profile.start) / profile.step);
    assert_near(profile.ohm[edge], 50.5, 0.02);
    /* One sample is this much of the rise, which spans 0.6 of the step. */
    assert_near(profile.ohm[edge + 1] - 50.5, 0.6 * 2 * profile.step / profile.rise, 0.02);
}

static void a_coupling_capacitor_is_looked_through(void **state)
{
    lc_error error;
    const even_sweep from_dc = {0, 2e7, 500};
    lc_network *network = coupling_capacitors(1, 1e-7, from_dc);
    lc_network *trace = stepped_line(&(uniform_wire){44, 1e-9}, 1, from_dc);
    assert_ok(network_append(network, trace, &error));
    assert_even(profile_of(network, END_NEAR, MODE_SINGLE), 44, 0.3);
    free_networks(trace);
}

static void a_line_shorter_than_the_edge_is_fitted_if_it_is_even(void **state)
{
    const even_sweep low = {1e7, 1e7, 300};
    const double delays[] = {2e-11, 1e-10, 4e-10};
    for (size_t i = 0; i < COUNT_OF(delays); i++) {
        const uniform_wire odd = {42, delays[i], 4e8 * delays[i], 0, 1e9 * delays[i]};
        const uniform_wire even = {58, 1.1 * delays[i]};
        assert_even(profile_of(coupled_pair(odd, even, low), END_NEAR, MODE_DIFFERENTIAL), 84, 1);
        assert_even(profile_of(coupled_pair(odd, even, low), END_FAR, MODE_COMMON), 29, 0.01);
    }
    const uniform_wire steps[] = {{42, 1.5e-10}, {58, 1.5e-10}};
    assert_true(isnan(profile_of(stepped_line(steps, 2, low), END_NEAR, MODE_SINGLE).typical));
}

static void what_the_data_cannot_show_is_not_guessed(void **state)
{
    lc_error error;
    tdr_profile profile;
    const uniform_wire via = {40, 2e-12};
    const uniform_wire cable = {40, 4e-9};
    assert_true(isnan(profile_of(stepped_line(&via, 1, sweep), END_NEAR, MODE_SINGLE).typical));
    assert_refused(look_into(stepped_line(&cable, 1, (even_sweep){0, 2e8, 50}), END_NEAR,
                             MODE_SINGLE, &profile, &error),
                   "too far apart");
    assert_refused(look_into(stepped_line(&cable, 1, (even_sweep){5e8, 1e7, 500}), END_NEAR,
                             MODE_SINGLE, &profile, &error),
                   "too far apart");
    assert_refused(look_into(stepped_line(&via, 1, (even_sweep){1e9, 1, 1}), END_NEAR, MODE_SINGLE,
                             &profile, &error),
                   "too narrow");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steps_are_read_through_those_before_them_from_either_end),
        cmocka_unit_test(each_mode_of_a_pair_has_its_own_reference),
        cmocka_unit_test(copper_loss_does_not_pass_for_impedance),
        cmocka_unit_test(a_true_step_survives_that_correction),
        cmocka_unit_test(the_stated_rise_is_that_of_the_edge),
        cmocka_unit_test(a_coupling_capacitor_is_looked_through),
        cmocka_unit_test(a_line_shorter_than_the_edge_is_fitted_if_it_is_even),
        cmocka_unit_test(what_the_data_cannot_show_is_not_guessed),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    arena_free(&memory);
    return failures;
}

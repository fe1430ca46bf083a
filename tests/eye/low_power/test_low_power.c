/* The low-power waveforms against bounce diagrams, RC charging and modal sums. */
#include <math.h>

#include "eye/low_power/low_power.h"
#include "support/testing.h"

/* Lossless lanes between their ends. */
typedef struct fixture {
    size_t lanes, wires_per_lane;
    double odd_ohm, even_ohm; /* of one wire; only pairs may differ */
    double delay;
    double last_wire_ohm; /* makes the last wire a bare series resistor, unless 0 */
    bool blocks_dc;
    transceiver ends;
    low_power_request request;
    arena memory;
    notes warnings;
} fixture;

static fixture matched(signalling kind, link_mode mode, double delay)
{
    fixture made = {.lanes = 1,
                    .wires_per_lane = signalling_wires(kind),
                    .odd_ohm = 50,
                    .even_ohm = 50,
                    .delay = delay,
                    .ends = {.signalling = kind,
                             .mode = mode,
                             .swing = 0.2,
                             .aggressor_swing = 0.2,
                             .tx_z = {1, {100}},
                             .rx_z = {1, {100}},
                             .star_c = kind == SIGNALLING_DPHY ? INFINITY : 10e-12,
                             .terminated = true},
                    .request = {.f_max = INFINITY}};
    lc_error error;
    settings values = {0};
    assert_ok(low_power_resolve(mode, &values, &made.request.driver, NULL, &error));
    settings_free(&values);
    return made;
}

static void uniform_line(double ohm, double turns, double complex *back, double complex *thru)
{
    const double mismatch = (ohm - 50) / (ohm + 50);
    const double complex pass = cexp(-2 * PI * I * turns);
    const double complex loop = 1 - mismatch * mismatch * pass * pass;
    *back = mismatch * (1 - pass * pass) / loop;
    *thru = pass * (1 - mismatch * mismatch) / loop;
}

static void join(lc_network *network, size_t point, size_t to, size_t from, double complex back,
                 double complex thru)
{
    const size_t wires = network_wires(network);
    double complex *s = network_matrix(network, point);
    s[to * network->ports + from] = s[(wires + to) * network->ports + wires + from] = back;
    s[(wires + to) * network->ports + from] = s[to * network->ports + wires + from] = thru;
}

static void fill_point(const fixture *setup, lc_network *network, size_t point)
{
    const double turns = network->frequency[point] * setup->delay;
    double complex back[2];
    double complex thru[2];
    uniform_line(setup->even_ohm, turns, &back[0], &thru[0]);
    uniform_line(setup->odd_ohm, turns, &back[1], &thru[1]);
    const size_t wires = network_wires(network);
    for (size_t wire = 0; wire < wires; wire++) {
        join(network, point, wire, wire, (back[0] + back[1]) / 2, (thru[0] + thru[1]) / 2);
        if (setup->wires_per_lane == 2) {
            join(network, point, wire ^ 1U, wire, (back[0] - back[1]) / 2, (thru[0] - thru[1]) / 2);
        }
    }
    const double series = setup->last_wire_ohm;
    if (series > 0) {
        join(network, point, wires - 1, wires - 1, series / (series + 100), 100 / (series + 100));
    }
    if (setup->blocks_dc && network->frequency[point] == 0) {
        join(network, point, 0, 0, 1, 0);
    }
}

/* The result's texts last until finish(). */
static low_power_result run(fixture *setup)
{
    lc_error error;
    setup->request.ends = &setup->ends;
    setup->request.lanes = setup->lanes;
    setup->request.delay = setup->delay;
    frequency_grid grid;
    assert_ok(low_power_plan_grid(&setup->memory, &setup->request, &grid, &error));
    lc_network *network = NULL;
    if (grid.count > 0) {
        assert_ok(network_new_on(2 * setup->lanes * setup->wires_per_lane, grid, &network, &error));
        for (size_t point = 0; point < grid.count; point++) {
            fill_point(setup, network, point);
        }
    }
    low_power_result result;
    assert_ok(
        low_power_run(&setup->memory, &setup->request, network, &result, &setup->warnings, &error));
    lc_network_free(network);
    return result;
}

static void finish(fixture *setup)
{
    arena_free(&setup->memory);
    notes_free(&setup->warnings);
}

static double reading(fixture *setup, low_power_measure which)
{
    const low_power_result result = run(setup);
    assert_null(result.incomplete);
    finish(setup);
    return result.readings[which].value;
}

/* A Gaussian step is at 90 % after 1.2816 deviations, and 20 to 80 % takes 1.6832. */
static void a_matched_driver_delivers_its_own_edge(void **state)
{
    (void)state;
    fixture setup = matched(SIGNALLING_DPHY, LINK_LP, 20e-9);
    setup.request.driver.z = 50;
    assert_near(reading(&setup, LOW_POWER_HIGH), 1.2, 1e-3);
    assert_near(reading(&setup, LOW_POWER_LOW), 0, 1e-3);
    assert_near(reading(&setup, LOW_POWER_GLITCH), 0, 1e-9);
    assert_near(reading(&setup, LOW_POWER_SETTLING), 5e-9 * 1.2816 / 1.6832, 0.02e-9);

    setup = matched(SIGNALLING_CPHY, LINK_LVLP, 1e-9);
    assert_near(reading(&setup, LOW_POWER_HIGH), 0.95, 1e-3);
}

/* After n arrivals at the open end, the step is at 1 - g^n, with g = (110 - 50) / (110 + 50). */
static void a_long_line_climbs_the_bounce_diagram(void **state)
{
    (void)state;
    const double g = 0.375;
    fixture setup = matched(SIGNALLING_DPHY, LINK_LP, 25e-9);
    assert_near(reading(&setup, LOW_POWER_HIGH), 1.2 * (1 - g), 2e-3);
    assert_near(reading(&setup, LOW_POWER_LOW), 1.2 * g, 2e-3);
    /* The third arrival, two round trips on, reaches the band when it is half way. */
    setup.request.driver.tolerance = (g * g + g * g * g) / 2;
    assert_near(reading(&setup, LOW_POWER_SETTLING), 100e-9, 0.1e-9);
}

static void a_strong_driver_rings(void **state)
{
    (void)state;
    const double g = 1.0 / 3; /* 25 ohm: each round trip inverts */
    fixture setup = matched(SIGNALLING_DPHY, LINK_LP, 25e-9);
    setup.request.driver.z = 25;
    /* The cursors are (1 + g)(-g)^n: the odd ones lower a high, and the even ones lift a low. */
    assert_near(reading(&setup, LOW_POWER_HIGH), 1.2 * (1 + g) * (1 - g / (1 - g * g)), 3e-3);
    assert_near(reading(&setup, LOW_POWER_LOW), 1.2 * (1 + g) * g * g / (1 - g * g), 3e-3);
}

/* A Gaussian edge of deviation d delays an exponential's tail by d^2 / (2 tau). */
static void the_slowest_wire_charges_as_rc(void **state)
{
    (void)state;
    fixture setup = matched(SIGNALLING_CPHY, LINK_LP, 0);
    setup.lanes = 2;
    setup.last_wire_ohm = 90;
    setup.ends.rx_c = 50e-12;
    const double tau = (110 + 90) * 50e-12;
    const double deviation = 5e-9 / 1.6832;
    const low_power_result result = run(&setup);
    const low_power_reading *settling = &result.readings[LOW_POWER_SETTLING];
    assert_near(settling->value, tau * log(10) + deviation * deviation / (2 * tau), 0.05e-9);
    assert_int_equal(settling->lane, 1);
    assert_string_equal(settling->where, "lane 2, wire C");
    finish(&setup);
}

/* The quiet wire carries half the difference of the modes, whose cursors are (1 - g) g^n. Those of
 * the even mode are the larger only in the first state, and the rest add up to as much. */
static void a_coupled_pair_glitches_by_its_modes(void **state)
{
    (void)state;
    fixture setup = matched(SIGNALLING_DPHY, LINK_LP, 25e-9);
    setup.odd_ohm = 45;
    setup.even_ohm = 70;
    const double odd = (110.0 - 45) / (110 + 45);
    const double even = (110.0 - 70) / (110 + 70);
    assert_near(reading(&setup, LOW_POWER_GLITCH), 1.2 * (odd - even) / 2, 2e-3);
}

static void only_dphy_wakes_into_an_open_receiver(void **state)
{
    (void)state;
    fixture setup = matched(SIGNALLING_DPHY, LINK_ALP, 22e-9);
    assert_near(reading(&setup, LOW_POWER_HIGH), 0.4, 1e-3);
    assert_true(isnan(reading(&setup, LOW_POWER_GLITCH)));
    assert_true(isnan(reading(&setup, LOW_POWER_SETTLING)));

    setup = matched(SIGNALLING_CPHY, LINK_ALP, 22e-9);
    assert_near(reading(&setup, LOW_POWER_HIGH), 0.2, 1e-3);
    setup.ends.terminated = false;
    assert_near(reading(&setup, LOW_POWER_HIGH), 0.4, 1e-3);
}

static void the_wake_pulse_takes_the_worst_termination(void **state)
{
    (void)state;
    fixture setup = matched(SIGNALLING_CPHY, LINK_ALP, 0.1e-9);
    setup.lanes = 2;
    setup.ends.tx_z = setup.ends.rx_z = (impedance_choices){2, {80, 125}};
    assert_near(reading(&setup, LOW_POWER_HIGH), 0.2 * 2.25 * 80 / (125 + 80), 1e-3);
    assert_near(reading(&setup, LOW_POWER_GLITCH), 0, 1e-9);
}

static void a_band_without_dc_is_extended_with_a_warning(void **state)
{
    (void)state;
    fixture setup = matched(SIGNALLING_DPHY, LINK_LP, 2e-9);
    const double exact = reading(&setup, LOW_POWER_SETTLING);
    setup.request.f_min = setup.request.f_step = 20e6;
    const low_power_result result = run(&setup);
    assert_near(result.readings[LOW_POWER_SETTLING].value, exact, 0.1e-9);
    assert_contains(setup.warnings.items[0], "starts at 20 MHz");
    finish(&setup);
}

static void assert_incomplete(fixture setup, const char *reason)
{
    const low_power_result result = run(&setup);
    assert_contains(result.incomplete, reason);
    assert_true(isnan(result.readings[LOW_POWER_HIGH].value));
    finish(&setup);
}

static void data_that_cannot_tell_is_incomplete(void **state)
{
    (void)state;
    const fixture good = matched(SIGNALLING_DPHY, LINK_LP, 20e-9);
    fixture setup = good;
    setup.request.f_step = 30e6;
    assert_incomplete(setup, "under 25 MHz");
    setup = good;
    setup.request.f_max = 150e6;
    assert_incomplete(setup, "stops at 150 MHz");
    setup = good;
    setup.request.differential_only = true;
    assert_incomplete(setup, "differential 2-port");
    setup = good;
    setup.blocks_dc = true;
    assert_incomplete(setup, "no path at DC");
    setup = good;
    setup.delay = 10e-6;
    assert_incomplete(setup, "rings for too long");
    setup = matched(SIGNALLING_DPHY, LINK_LP, 0);
    setup.last_wire_ohm = 1500;
    setup.ends.rx_c = 300e-12;
    assert_incomplete(setup, "has not died away");
}

static void given_keys_win_and_idle_ones_are_named(void **state)
{
    (void)state;
    lc_error error;
    settings values = {0};
    notes warnings = {0};
    low_power_driver driver;
    assert_ok(settings_set(&values, key_find(&low_power_keys, "lp.z"), "80ohm", &error));
    assert_ok(low_power_resolve(LINK_LVLP, &values, &driver, &warnings, &error));
    assert_near(driver.z, 80, 0);
    assert_near(driver.state, 50e-9, 1e-18);
    assert_int_equal(warnings.count, 0);
    assert_ok(low_power_resolve(LINK_HS, &values, &driver, &warnings, &error));
    assert_near(driver.z, 80, 0);
    assert_near(driver.level, 1.2, 1e-12);
    assert_ok(low_power_resolve(LINK_ALP, &values, &driver, &warnings, &error));
    assert_int_equal(warnings.count, 1);
    assert_contains(warnings.items[0], "lp.z has no effect");
    notes_free(&warnings);
    settings_free(&values);
}

static void a_noticed_dc_block_gives_no_levels(void **state)
{
    (void)state;
    fixture setup = matched(SIGNALLING_DPHY, LINK_HS, 1e-9);
    setup.request.ends = &setup.ends;
    setup.request.blocks_dc = true;
    lc_error error;
    low_power_result result;
    assert_ok(low_power_run(&setup.memory, &setup.request, NULL, &result, NULL, &error));
    assert_contains(result.incomplete, "no path at DC");
    assert_true(isnan(result.readings[LOW_POWER_HIGH].value));
    arena_free(&setup.memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_matched_driver_delivers_its_own_edge),
        cmocka_unit_test(a_long_line_climbs_the_bounce_diagram),
        cmocka_unit_test(a_strong_driver_rings),
        cmocka_unit_test(the_slowest_wire_charges_as_rc),
        cmocka_unit_test(a_coupled_pair_glitches_by_its_modes),
        cmocka_unit_test(only_dphy_wakes_into_an_open_receiver),
        cmocka_unit_test(the_wake_pulse_takes_the_worst_termination),
        cmocka_unit_test(a_band_without_dc_is_extended_with_a_warning),
        cmocka_unit_test(data_that_cannot_tell_is_incomplete),
        cmocka_unit_test(a_noticed_dc_block_gives_no_levels),
        cmocka_unit_test(given_keys_win_and_idle_ones_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "network/cascade.h"
#include "network/resample/delay.h"
#include "support/networks.h"
#include "support/testing.h"

static const mode_vector near_end = {1, {0}, {1}};
static const mode_vector far_end = {1, {1}, {1}};

static lc_network *ideal_wire(double delay, even_sweep sweep)
{
    return stepped_line(&(uniform_wire){.ohm = 50, .delay = delay}, 1, sweep);
}

static double delay_of(double delay, even_sweep sweep, double hint)
{
    double found = NAN;
    lc_network *network = ideal_wire(delay, sweep);
    network_wire_delays(network, hint, &found);
    free_networks(network);
    return found;
}

static void the_causal_delay_is_taken_unless_a_hint_picks_another(void **state)
{
    const even_sweep coarse = {0, 2e8, 40};
    assert_near(delay_of(2e-9, coarse, NAN), 2e-9, 1e-15);
    assert_near(delay_of(4.9e-9, coarse, NAN), 4.9e-9, 1e-15);
    assert_near(delay_of(7e-9, coarse, NAN), 2e-9, 1e-15);
    assert_near(delay_of(7e-9, coarse, 6e-9), 7e-9, 1e-15);
    assert_near(delay_of(-5e-12, coarse, NAN), -5e-12, 1e-15);
    assert_near(delay_of(0.7e-9, (even_sweep){1e9, 1, 1}, NAN), 0.7e-9, 1e-15);
    assert_near(delay_of(1e-9, (even_sweep){0, 1, 1}, NAN), 0, 0);
}

static void an_offset_grid_shows_a_delay_beyond_its_period(void **state)
{
    assert_near(delay_of(12e-9, (even_sweep){5e7, 2e8, 40}, NAN), 12e-9, 1e-15);
}

static void fine_steps_unwrap_coarse_ones_despite_noise(void **state)
{
    random_stream stream = {1};
    double found = NAN;
    lc_network *network = zero_network(2, (even_sweep){0, 1, 300});
    for (size_t point = 0; point < network->points; point++) {
        network->frequency[point] = pow(10, (double)point / 30);
        network_matrix(network, point)[2] =
            delay_phasor(network->frequency[point], 20e-9) + 1e-3 * I * random_normal(&stream);
    }
    network_wire_delays(network, NAN, &found);
    assert_near(found, 20e-9, 1e-12);
    free_networks(network);
}

static void coupled_wires_have_the_mean_delay_of_their_modes(void **state)
{
    double delays[2];
    lc_network *pair = coupled_pair((uniform_wire){50, 1e-9}, (uniform_wire){50, 1.2e-9},
                                    (even_sweep){0, 1e7, 1000});
    network_wire_delays(pair, NAN, delays);
    assert_near(delays[1], 1.1e-9, 1e-14);
    free_networks(pair);
}

static void phase_delay_has_its_whole_turns_however_late_the_start(void **state)
{
    const uniform_wire lossy = {50, 5e-9, 2, 0, 0};
    const double want = 5e-9 + 2 / (20 * log10(exp(1))) * sqrt(2) / (2 * PI * 2e9);
    for (size_t skipped = 0; skipped <= 100; skipped += 10) {
        lc_network *network =
            stepped_line(&lossy, 1, (even_sweep){(double)skipped * 2e7, 2e7, 150});
        assert_near(network_phase_delay(network, &far_end, &near_end, 100 - skipped, 5.3e-9), want,
                    1e-13);
        free_networks(network);
    }
}

static void phase_delay_ignores_polarity_and_coupling_capacitors(void **state)
{
    lc_error error;
    const even_sweep sweep = {0, 1e5, 5000};
    lc_network *network = ideal_wire(3e-9, sweep);
    lc_network *block = coupling_capacitors(1, 1e-9, sweep);
    const mode_vector crossed = {1, {1}, {-1}};
    assert_near(network_phase_delay(network, &crossed, &near_end, 4999, 3.1e-9), 3e-9, 1e-15);
    assert_ok(network_append(network, block, &error));
    assert_near(network_phase_delay(network, &far_end, &near_end, 4999, 3.1e-9), 3e-9, 2e-12);
    assert_true(isnan(network_phase_delay(network, &far_end, &near_end, 0, 3e-9)));
    free_networks(network, block);
}

static void assert_grade(lc_network *network, double hint, sampling_grade want, const char *warning)
{
    double delay = NAN;
    notes warnings = {0};
    network_wire_delays(network, hint, &delay);
    assert_int_equal(network_grade_sampling(network, &delay, 5e9, &warnings), want);
    assert_int_equal(warnings.count > 0, want != SAMPLING_GOOD);
    if (warning) {
        assert_contains(warnings.items[0], warning);
    }
    notes_free(&warnings);
    free_networks(network);
}

static void a_grid_is_graded_by_what_it_can_hold(void **state)
{
    const even_sweep fine = {1e7, 1e7, 600};
    const even_sweep coarse = {0, 2e8, 30};
    const uniform_wire bumpy = {30, 3e-9, 0, 0, 0};
    const uniform_wire lossy = {50, 5e-9, 6, 0, 0};
    assert_grade(stepped_line(&bumpy, 1, fine), NAN, SAMPLING_GOOD, NULL);
    assert_grade(stepped_line(&lossy, 1, fine), NAN, SAMPLING_GOOD, NULL);
    assert_grade(ideal_wire(2e-9, coarse), NAN, SAMPLING_GOOD, NULL);
    assert_grade(ideal_wire(3e-9, coarse), NAN, SAMPLING_THIN, "delay=");
    assert_grade(stepped_line(&bumpy, 1, coarse), NAN, SAMPLING_TOO_COARSE, "too coarse");
    assert_grade(ideal_wire(6e-9, coarse), 6e-9, SAMPLING_TOO_COARSE, "too coarse");
    assert_grade(stepped_line(&lossy, 1, coarse), NAN, SAMPLING_TOO_COARSE, "this much loss");
    assert_grade(ideal_wire(1e-10, (even_sweep){0, 2e9, 4}), NAN, SAMPLING_TOO_COARSE, "coarse");
    assert_grade(ideal_wire(1e-10, (even_sweep){1e9, 1, 1}), NAN, SAMPLING_TOO_COARSE, "too few");
}

static void a_slow_link_needs_no_finer_steps_than_a_fast_one(void **state)
{
    const double delay = 1e-9;
    lc_network *network = ideal_wire(delay, (even_sweep){1e8, 1e8, 100});
    assert_int_equal(network_grade_sampling(network, &delay, 6e7, NULL), SAMPLING_GOOD);
    assert_int_equal(network_grade_sampling(network, &delay, 3e8, NULL), SAMPLING_GOOD);
    free_networks(network);
}

static void a_late_or_padded_start_is_graded_down(void **state)
{
    assert_grade(ideal_wire(1e-9, (even_sweep){3e8, 1e7, 500}), NAN, SAMPLING_THIN, "300 MHz");
    assert_grade(ideal_wire(1e-9, (even_sweep){1e9, 1e7, 500}), NAN, SAMPLING_TOO_COARSE, "1 GHz");
    lc_network *padded = ideal_wire(1e-9, (even_sweep){5e7, 5e7, 100});
    padded->s[2] = 1;
    assert_grade(padded, NAN, SAMPLING_THIN, "18 degrees");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_causal_delay_is_taken_unless_a_hint_picks_another),
        cmocka_unit_test(an_offset_grid_shows_a_delay_beyond_its_period),
        cmocka_unit_test(fine_steps_unwrap_coarse_ones_despite_noise),
        cmocka_unit_test(coupled_wires_have_the_mean_delay_of_their_modes),
        cmocka_unit_test(phase_delay_has_its_whole_turns_however_late_the_start),
        cmocka_unit_test(phase_delay_ignores_polarity_and_coupling_capacitors),
        cmocka_unit_test(a_grid_is_graded_by_what_it_can_hold),
        cmocka_unit_test(a_slow_link_needs_no_finer_steps_than_a_fast_one),
        cmocka_unit_test(a_late_or_padded_start_is_graded_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

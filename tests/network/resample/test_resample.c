
#include <string.h>

#include "network/cascade.h"
#include "network/resample/delay.h"
#include "network/resample/resample.h"
#include "support/networks.h"
#include "support/testing.h"

static const uniform_wire odd = {43, 2e-9, 1, 1, 1};
static const uniform_wire even = {57, 2.06e-9, 1, 1, 1};

/* The network on the grid of `truth`. */
static lc_network *extended_like(const lc_network *network, const lc_network *truth)
{
    lc_error error;
    double delays[4];
    lc_network *made = NULL;
    network_wire_delays(network, NAN, delays);
    assert_ok(network_extrapolate(network, delays, network_grid(truth), &made, &error));
    return made;
}

static double error_against(const lc_network *network, lc_network *truth)
{
    lc_network *made = extended_like(network, truth);
    const double distance = network_distance(made, truth);
    free_networks(made, truth);
    return distance;
}

static void own_samples_come_through_unchanged(void **state)
{
    random_stream stream = {1};
    lc_network *network = random_network(4, 30, &stream);
    network_matrix(network, 5)[0] = 3; /* gain too */
    lc_network *finer = zero_network(4, (even_sweep){1e8 * (1 + 1e-13), 1e8 / 3, 88});
    lc_network *made = extended_like(network, finer);
    for (size_t point = 0; point < network->points; point++) {
        assert_memory_equal(network_matrix(made, 3 * point), network_matrix(network, point),
                            16 * sizeof *network->s);
    }
    free_networks(network, finer, made);
}

/* The figures of docs/accuracy.md. */
static void every_term_is_accurate_on_coarse_grids(void **state)
{
    static const struct {
        double step, within;
    } cases[] = {{1e7, 1e-4}, {5e7, 1e-4}, {1e8, 1e-3}, {2e8, 0.02}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const double step = cases[i].step;
        lc_network *network = coupled_pair(odd, even, (even_sweep){0, step, (size_t)(8e9 / step)});
        lc_network *truth = coupled_pair(odd, even, (even_sweep){5e8, 7.1e6, 900});
        assert_near(error_against(network, truth), 0, cases[i].within);
        free_networks(network);
    }
}

static void wires_of_unlike_length_each_keep_their_delay(void **state)
{
    const uniform_wire wires[] = {{48, 0.2e-9}, {52, 1.5e-9}, {50, 3.5e-9}};
    lc_network *network = separate_wires(wires, 3, (even_sweep){0, 2e8, 40});
    assert_near(error_against(network, separate_wires(wires, 3, (even_sweep){1e9, 7e6, 700})), 0,
                3e-3);
    free_networks(network);
}

static void a_logarithmic_sweep_with_a_dense_segment_is_followed(void **state)
{
    lc_network *network = zero_network(4, (even_sweep){0, 1, 700});
    double hz = 1e3;
    for (size_t point = 0; point < network->points; point++) {
        lc_network *sample = coupled_pair(odd, even, (even_sweep){hz, 1, 1});
        network->frequency[point] = hz;
        memcpy(network_matrix(network, point), sample->s, 16 * sizeof *network->s);
        hz += point >= 500 && point < 560 ? 1e3 : fmin(0.03 * hz, 6e7);
        free_networks(sample);
    }
    assert_near(error_against(network, coupled_pair(odd, even, (even_sweep){0, 7e6, 1000})), 0,
                2e-3);
    free_networks(network);
}

static void no_gain_is_invented(void **state)
{
    const uniform_wire resonant[] = {{15, 0.1e-9}, {50, 1.3e-9}, {15, 0.1e-9}};
    lc_network *network = stepped_line(resonant, 3, (even_sweep){3e8, 2e8, 30});
    lc_network *grid = zero_network(2, (even_sweep){0, 1.3e7, 900});
    lc_network *made = extended_like(network, grid);
    for (size_t point = 0; point < made->points; point++) {
        assert_true(largest_gain(made, point) <= 1.00001);
    }
    free_networks(network, grid, made);
}

static void dc_is_real_and_whole_turns_are_recovered(void **state)
{
    static const struct {
        double start, within;
    } cases[] = {{1e7, 0.004}, {5e7, 0.01}, {1e8, 0.02}, {1.3e9, 0.12}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const double start = cases[i].start;
        lc_network *network = coupled_pair(odd, even, (even_sweep){start, 1e7, 400});
        lc_network *truth = coupled_pair(odd, even, (even_sweep){0, start / 50, 50});
        lc_network *made = extended_like(network, truth);
        assert_same_network(made, truth, cases[i].within);
        assert_near(cimag(network_at(made, 0, 2, 0)), 0, 0);
        free_networks(network, truth, made);
    }
}

static void past_the_end_each_mode_goes_on_and_nothing_grows(void **state)
{
    const uniform_wire fast = {50, 2e-9, 0, 1, 0};
    const uniform_wire slow = {50, 2.2e-9, 0, 1, 0};
    lc_network *network = coupled_pair(fast, slow, (even_sweep){0, 2.5e7, 161});
    lc_network *truth = coupled_pair(fast, slow, (even_sweep){4e9, 1e7, 200});
    lc_network *made = extended_like(network, truth);
    for (size_t point = 1; point < made->points; point++) {
        assert_near(network_at(made, point, 2, 0), network_at(truth, point, 2, 0), 0.04);
        assert_near(network_at(made, point, 0, 3), network_at(truth, point, 0, 3), 0.04);
        assert_true(largest_gain(made, point) <= largest_gain(made, point - 1));
    }
    free_networks(network, truth, made);
}

static void any_data_is_continued_without_a_jump_or_gain(void **state)
{
    random_stream stream = {2};
    for (size_t points = 1; points < 12; points++) {
        lc_network *network = random_network(6, points, &stream);
        const double top = network->frequency[points - 1];
        lc_network *step = zero_network(6, (even_sweep){top, 100, 2});
        lc_network *wide = zero_network(6, (even_sweep){0, top / 7, 50});
        lc_network *near = extended_like(network, step);
        lc_network *far = extended_like(network, wide);
        for (size_t i = 0; i < 36; i++) {
            assert_near(near->s[36 + i], near->s[i], 1e-3);
        }
        for (size_t point = 0; point < far->points; point++) {
            assert_true(largest_gain(far, point) <= 1.00001);
        }
        free_networks(network, step, wide, near, far);
    }
}

static lc_network *blocked_pair(even_sweep sweep)
{
    lc_error error;
    lc_network *network = coupled_pair(odd, even, sweep);
    lc_network *blocks = coupling_capacitors(2, 1e-7, sweep);
    assert_ok(network_append(network, blocks, &error));
    free_networks(blocks);
    return network;
}

static void a_block_at_dc_is_kept_and_does_not_ring(void **state)
{
    notes warnings = {0};
    lc_network *network = blocked_pair((even_sweep){0, 2.5e7, 100});
    network_drop_dead_dc(network, &warnings);
    assert_int_equal(warnings.count, 0);
    assert_near(error_against(network, blocked_pair((even_sweep){0, 6e6, 100})), 0, 0.02);
    free_networks(network);
}

static void a_dead_dc_row_is_dropped(void **state)
{
    static const double complex faults[] = {0, 0.5, 2, I};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        notes warnings = {0};
        lc_network *network = coupled_pair(odd, even, (even_sweep){0, 2.5e7, 10});
        lc_network *want = coupled_pair(odd, even, (even_sweep){2.5e7, 2.5e7, 9});
        network_drop_dead_dc(network, &warnings);
        assert_int_equal(network->points, 10);
        for (size_t element = 0; element < 16; element++) {
            network->s[element] *= faults[i];
        }
        network_drop_dead_dc(network, &warnings);
        assert_same_network(network, want, 0);
        assert_contains(warnings.items[0], "0 Hz");
        notes_free(&warnings);
        free_networks(network, want);
    }
}

static void any_network_is_interpolated_within_its_band(void **state)
{
    lc_error error;
    const size_t order[] = {0, 2, 3, 1};
    lc_network *network = coupled_pair(odd, even, (even_sweep){1e8, 1e8, 50});
    lc_network *exact = coupled_pair(odd, even, (even_sweep){2.25e9, 1, 1});
    lc_network *file = reordered_network(network, order);
    lc_network *want = reordered_network(exact, order);
    lc_network *one_port = zero_network(1, (even_sweep){1e8, 1e8, 50});
    lc_network *got = NULL;
    assert_ok(network_resample_unmapped(file, network_grid(want), &got, &error));
    assert_same_network(got, want, 1e-3);
    lc_network_free(got);
    for (size_t point = 0; point < network->points; point++) {
        one_port->s[point] = network_at(network, point, 0, 0);
    }
    assert_ok(network_resample_unmapped(one_port, network_grid(want), &got, &error));
    assert_near(got->s[0], want->s[0], 1e-3);
    assert_refused(
        network_resample_unmapped(file, (frequency_grid){(double[]){6e9}, 1}, &file, &error),
        "100 MHz to 5 GHz");
    assert_refused(network_resample(network, (double[]){0, 0}, (frequency_grid){(double[]){0}, 1},
                                    &file, &error),
                   "outside");
    free_networks(network, exact, file, want, one_port, got);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(own_samples_come_through_unchanged),
        cmocka_unit_test(every_term_is_accurate_on_coarse_grids),
        cmocka_unit_test(wires_of_unlike_length_each_keep_their_delay),
        cmocka_unit_test(a_logarithmic_sweep_with_a_dense_segment_is_followed),
        cmocka_unit_test(no_gain_is_invented),
        cmocka_unit_test(dc_is_real_and_whole_turns_are_recovered),
        cmocka_unit_test(past_the_end_each_mode_goes_on_and_nothing_grows),
        cmocka_unit_test(any_data_is_continued_without_a_jump_or_gain),
        cmocka_unit_test(a_block_at_dc_is_kept_and_does_not_ring),
        cmocka_unit_test(a_dead_dc_row_is_dropped),
        cmocka_unit_test(any_network_is_interpolated_within_its_band),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

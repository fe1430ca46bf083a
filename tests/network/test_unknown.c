#include "network/unknown.h"
#include "support/networks.h"
#include "support/testing.h"

static const even_sweep sweep = {20e6, 20e6, 200};

/* As a one-path analyser writes it, and then as a check takes it. */
static lc_network *driven_from_one_end(const lc_network *whole)
{
    lc_error error;
    lc_network *half = NULL;
    assert_ok(network_copy(whole, &half, &error));
    for (size_t i = 1; i < 4 * half->points; i += 2) {
        half->s[i] = 0;
    }
    network_find_unmeasured(half);
    network_fill_by_reciprocity(half);
    network_find_unmeasured_end(half);
    network_estimate_reflections(half);
    assert_true(network_is_unmeasured(half, 1, 1));
    assert_false(network_is_unmeasured(half, 0, 1));
    return half;
}

static void a_lossless_line_leaves_no_doubt(void **state)
{
    lc_network *whole = stepped_line((uniform_wire[]){{35, 0.2e-9}, {70, 0.5e-9}}, 2, sweep);
    lc_network *half = driven_from_one_end(whole);
    assert_same_network(half, whole, 1e-9);
    assert_near(network_reflection_doubt(half, 1, 100), 0, 1e-9);
    free_networks(whole, half);
}

static void the_true_reflection_is_within_the_doubt(void **state)
{
    lc_network *whole =
        stepped_line((uniform_wire[]){{45, 1e-9, 1, 1}, {20, 0.1e-9, 0.01}}, 2, sweep);
    lc_network *half = driven_from_one_end(whole);
    assert_true(network_distance(half, whole) > 0.2);
    for (size_t point = 0; point < sweep.points; point++) {
        const double miss = cabs(network_at(half, point, 1, 1) - network_at(whole, point, 1, 1));
        assert_true(miss <= network_reflection_doubt(half, 1, point));
        assert_true(largest_gain(half, point) <= 1 + 1e-9);
    }
    free_networks(whole, half);
}

static void matched_uncoupled_wires_are_wholly_known(void **state)
{
    lc_network *ideal = separate_wires((uniform_wire[]){{50, 1e-9}, {60, 1e-9}}, 2, sweep);
    network_find_unmeasured(ideal);
    network_find_unmeasured_end(ideal);
    assert_false(network_has_unmeasured(ideal));
    free_networks(ideal);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lossless_line_leaves_no_doubt),
        cmocka_unit_test(the_true_reflection_is_within_the_doubt),
        cmocka_unit_test(matched_uncoupled_wires_are_wholly_known),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

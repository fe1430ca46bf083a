#include "network/cascade.h"
#include "network/convert.h"
#include "support/networks.h"
#include "support/testing.h"

static const size_t port_counts[] = {2, 4, 6, 8, 20, 66};

static lc_network *joined(const lc_network *first, const lc_network *second)
{
    lc_error error;
    lc_network *both = NULL;
    assert_ok(lc_network_cascade(first, second, &both, &error));
    return both;
}

static lc_network *two_port(double complex s11, double complex s21, double complex s22)
{
    lc_network *network = zero_network(2, (even_sweep){0, 1, 1});
    network->s[0] = s11;
    network->s[1] = network->s[2] = s21;
    network->s[3] = s22;
    return network;
}

static void two_ports_follow_masons_rule(void **state)
{
    random_stream stream = {1};
    lc_network *first = random_network(2, 11, &stream);
    lc_network *second = random_network(2, 11, &stream);
    lc_network *both = joined(first, second);
    for (size_t point = 0; point < both->points; point++) {
        const double complex *a = network_matrix(first, point);
        const double complex *b = network_matrix(second, point);
        const double complex *s = network_matrix(both, point);
        const double complex loop = 1 - a[3] * b[0];
        assert_near(s[0], a[0] + a[1] * b[0] * a[2] / loop, 1e-12);
        assert_near(s[1], a[1] * b[1] / loop, 1e-12);
        assert_near(s[2], a[2] * b[2] / loop, 1e-12);
        assert_near(s[3], b[3] + b[2] * a[3] * b[1] / loop, 1e-12);
    }
    free_networks(first, second, both);
}

static void scatter(const lc_network *network, const double complex *in, double complex *out)
{
    for (size_t row = 0; row < network->ports; row++) {
        out[row] = 0;
        for (size_t column = 0; column < network->ports; column++) {
            out[row] += network_at(network, 0, row, column) * in[column];
        }
    }
}

static void many_ports_match_the_sum_of_their_bounces(void **state)
{
    enum {
        WIRES = 3,
        PORTS = 6
    };
    random_stream stream = {2};
    lc_network *first = random_network(PORTS, 1, &stream);
    lc_network *second = random_network(PORTS, 1, &stream);
    lc_network *both = joined(first, second);
    for (size_t driven = 0; driven < PORTS; driven++) {
        double complex in[2][PORTS] = {0};
        double complex out[2][PORTS];
        in[driven / WIRES][driven] = 1;
        for (int bounce = 0; bounce < 500; bounce++) {
            scatter(first, in[0], out[0]);
            scatter(second, in[1], out[1]);
            for (size_t wire = 0; wire < WIRES; wire++) {
                in[0][WIRES + wire] = out[1][wire];
                in[1][wire] = out[0][WIRES + wire];
            }
        }
        for (size_t port = 0; port < PORTS; port++) {
            assert_near(network_at(both, 0, port, driven), out[port / WIRES][port], 1e-12);
        }
    }
    free_networks(first, second, both);
}

static void cascading_is_associative_and_keeps_passivity(void **state)
{
    random_stream stream = {3};
    for (size_t i = 0; i < COUNT_OF(port_counts); i++) {
        lc_network *a = random_network(port_counts[i], 9, &stream);
        lc_network *b = random_network(port_counts[i], 9, &stream);
        lc_network *c = random_network(port_counts[i], 9, &stream);
        lc_network *ab = joined(a, b);
        lc_network *bc = joined(b, c);
        lc_network *left = joined(ab, c);
        lc_network *right = joined(a, bc);
        assert_same_network(left, right, 1e-12);
        for (size_t point = 0; point < left->points; point++) {
            assert_true(largest_gain(left, point) <= 1);
        }
        free_networks(a, b, c, ab, bc, left, right);
    }
}

static void neither_reference_nor_direction_changes_a_join(void **state)
{
    lc_error error;
    random_stream stream = {4};
    lc_network *a = random_network(8, 9, &stream);
    lc_network *b = random_network(8, 9, &stream);
    lc_network *want = joined(a, b);
    network_flip(a);
    network_flip(b);
    assert_ok(lc_network_renormalise(a, 37, &error));
    assert_ok(lc_network_renormalise(b, 37, &error));
    lc_network *got = joined(b, a);
    assert_ok(lc_network_renormalise(got, 50, &error));
    network_flip(got);
    assert_same_network(got, want, 1e-12);
    free_networks(a, b, want, got);
}

static void de_embedding_undoes_a_join_from_either_side(void **state)
{
    lc_error error;
    random_stream stream = {5};
    for (size_t i = 0; i < COUNT_OF(port_counts); i++) {
        lc_network *fixture = random_network(port_counts[i], 3, &stream);
        lc_network *device = random_network(port_counts[i], 3, &stream);
        lc_network *before = joined(fixture, device);
        lc_network *after = joined(device, fixture);
        assert_ok(network_invert(fixture, &error));
        lc_network *from_before = joined(fixture, before);
        lc_network *from_after = joined(after, fixture);
        assert_same_network(from_before, device, 1e-9);
        assert_same_network(from_after, device, 1e-9);
        free_networks(fixture, device, before, after, from_before, from_after);
    }
}

static void a_repeated_line_is_a_longer_line(void **state)
{
    lc_error error;
    const even_sweep sweep = {0, 1e8, 30};
    for (size_t count = 1; count < 9; count++) {
        const double times = (double)count;
        lc_network *got = stepped_line(&(uniform_wire){42, 1e-10, 0.1, 0.1, 1}, 1, sweep);
        lc_network *want = stepped_line(
            &(uniform_wire){42, 1e-10 * times, 0.1 * times, 0.1 * times, times}, 1, sweep);
        assert_ok(network_repeat(got, count, &error));
        assert_same_network(got, want, 1e-12);
        free_networks(got, want);
    }
}

static void widened_copies_are_uncoupled(void **state)
{
    lc_error error;
    random_stream stream = {6};
    lc_network *network = random_network(4, 2, &stream);
    lc_network *wide = NULL;
    assert_ok(network_widen(network, 3, &wide, &error));
    for (size_t row = 0; row < 12; row++) {
        for (size_t column = 0; column < 12; column++) {
            const bool same_copy = row % 6 / 2 == column % 6 / 2;
            const double complex own =
                network_at(network, 1, row / 6 * 2 + row % 2, column / 6 * 2 + column % 2);
            assert_near(network_at(wide, 1, row, column), same_copy ? own : 0, 0);
        }
    }
    free_networks(network, wide);
}

static void dc_blocks_back_to_back_stay_a_block(void **state)
{
    lc_error error;
    lc_network *block = two_port(1, 0, 1);
    lc_network *both = joined(block, block);
    assert_same_network(both, block, 1e-12);
    assert_refused(network_invert(block, &error), "passes nothing");
    free_networks(block, both);
}

static void a_blocked_wire_leaves_its_neighbour_alone(void **state)
{
    lc_network *network = zero_network(4, (even_sweep){0, 1, 1});
    network->s[0 * 4 + 0] = network->s[2 * 4 + 2] = 1;
    network->s[1 * 4 + 3] = network->s[3 * 4 + 1] = 0.9;
    lc_network *both = joined(network, network);
    network->s[1 * 4 + 3] = network->s[3 * 4 + 1] = 0.81;
    assert_same_network(both, network, 1e-12);
    free_networks(network, both);
}

static void what_cannot_be_joined_is_refused(void **state)
{
    lc_error error;
    lc_network *both = NULL;
    lc_network *active = two_port(1, 0.5, 1);
    lc_network *wider = zero_network(4, (even_sweep){0, 1, 1});
    lc_network *shifted = zero_network(2, (even_sweep){1, 1, 1});
    assert_refused(lc_network_cascade(active, active, &both, &error), "resonates");
    assert_refused(lc_network_cascade(active, wider, &both, &error), "number of ports");
    assert_refused(lc_network_cascade(active, shifted, &both, &error), "frequency 0");
    shifted->reference[1] = 75;
    assert_refused(lc_network_cascade(shifted, shifted, &both, &error), "renormalise");
    free_networks(active, wider, shifted);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_ports_follow_masons_rule),
        cmocka_unit_test(many_ports_match_the_sum_of_their_bounces),
        cmocka_unit_test(cascading_is_associative_and_keeps_passivity),
        cmocka_unit_test(neither_reference_nor_direction_changes_a_join),
        cmocka_unit_test(de_embedding_undoes_a_join_from_either_side),
        cmocka_unit_test(a_repeated_line_is_a_longer_line),
        cmocka_unit_test(widened_copies_are_uncoupled),
        cmocka_unit_test(dc_blocks_back_to_back_stay_a_block),
        cmocka_unit_test(a_blocked_wire_leaves_its_neighbour_alone),
        cmocka_unit_test(what_cannot_be_joined_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "network/flaws/flaws.h"
#include "network/resample/delay.h"
#include "support/networks.h"
#include "support/testing.h"

enum {
    TRIALS = 60
};

static double between(random_stream *stream, double low, double high)
{
    return low + (high - low) * (0.5 + 0.5 * erf(random_normal(stream) / sqrt(2)));
}

static lc_network *random_line(random_stream *stream)
{
    uniform_wire sections[3];
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        sections[i] =
            (uniform_wire){between(stream, 38, 62), between(stream, 20e-12, 1e-9),
                           between(stream, 0, 0.7), between(stream, 0, 0.7), between(stream, 0, 2)};
    }
    return stepped_line(sections, COUNT_OF(sections), (even_sweep){10e6, 10e6, 400});
}

/* The worst harm that is found, or -1 if there is no flaw. */
static int review(lc_network *network)
{
    lc_error error;
    flaw_list flaws = {0};
    double delay = 0;
    network_wire_delays(network, NAN, &delay);
    assert_ok(network_repair_rows(network, &delay, &flaws, &error));
    if (network_review_phase(network, &delay, false, &flaws)) {
        assert_false(network_hides_dc_block(network, &delay));
    }
    int worst = -1;
    for (size_t i = 0; i < flaws.count; i++) {
        worst = (int)flaws.items[i].harm > worst ? (int)flaws.items[i].harm : worst;
    }
    arena_free(&flaws.memory);
    return worst;
}

static void clean_lines_have_no_flaw_and_spoilt_rows_come_back(void **state)
{
    lc_error error;
    random_stream stream = {7};
    for (size_t trial = 0; trial < TRIALS; trial++) {
        lc_network *clean = random_line(&stream);
        lc_network *spoilt = NULL;
        assert_int_equal(review(clean), -1);
        assert_ok(network_copy(clean, &spoilt, &error));
        for (size_t i = 0; i < 4 * (1 + trial % 3); i++) {
            network_matrix(spoilt, 20 + 5 * trial)[i] *= trial % 2 ? 0 : -1;
        }
        assert_int_equal(review(spoilt), HARM_NONE);
        assert_same_network(spoilt, clean, 0.01);
        free_networks(clean, spoilt);
    }
}

static void an_offset_or_reversed_phase_is_found(void **state)
{
    random_stream stream = {8};
    for (size_t trial = 0; trial < TRIALS; trial++) {
        lc_network *network = random_line(&stream);
        const double complex offset = cexp(I * (trial % 4 == 1 ? 0.5 : -0.5));
        for (size_t i = 0; i < 4 * network->points; i++) {
            network->s[i] = trial % 2 ? network->s[i] * offset : conj(network->s[i]);
        }
        assert_int_equal(review(network), trial % 2 ? HARM_TIME : HARM_ALL);
        free_networks(network);
    }
}

static void a_capacitor_shows_without_a_dc_row(void **state)
{
    const double farads[] = {1e-10, 1e-9, 1e-7};
    for (size_t i = 0; i < COUNT_OF(farads); i++) {
        lc_network *network = coupling_capacitors(2, farads[i], (even_sweep){5e6, 5e6, 100});
        assert_false(network_is_open_at_dc(network));
        assert_true(network_hides_dc_block(network, (double[]){0, 0}));
        free_networks(network);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clean_lines_have_no_flaw_and_spoilt_rows_come_back),
        cmocka_unit_test(an_offset_or_reversed_phase_is_found),
        cmocka_unit_test(a_capacitor_shows_without_a_dc_row),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

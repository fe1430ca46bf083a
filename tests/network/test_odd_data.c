/* Whatever finite numbers a file holds, each step gives finite numbers or a message. */
#include "network/cascade.h"
#include "network/ports/port_map.h"
#include "network/quality/quality.h"
#include "network/resample/delay.h"
#include "network/resample/length_scaling.h"
#include "network/resample/resample.h"
#include "network/tdr/tdr.h"
#include "support/networks.h"
#include "support/testing.h"

static size_t below(random_stream *stream, size_t limit)
{
    return (size_t)(random_bits(stream) % limit);
}

/* Opens, shorts, ideal thrus, noise and gain, on steps that range over many decades. */
static lc_network *odd_line(random_stream *stream)
{
    static const double sizes[] = {0, 1e-200, 1e-9, 0.3, 0.3, 1, 100};
    static const double decades[] = {0, 0, 1, 12};
    lc_network *network =
        zero_network(2 + 2 * below(stream, 3), (even_sweep){0, 1, 1 + below(stream, 24)});
    const size_t ports = network->ports;
    const double step = pow(10, 13 * random_uniform(stream) - 2);
    const double spread = decades[below(stream, COUNT_OF(decades))];
    const double noise = sizes[below(stream, COUNT_OF(sizes))];
    const size_t shift = below(stream, 2) * ports / 2;
    double hz = step * (double)(below(stream, 3) * below(stream, 30));
    for (size_t point = 0; point < network->points; point++) {
        const double plain = (double)below(stream, 8) > 0;
        network->frequency[point] = hz;
        hz += step * pow(10, spread * random_uniform(stream));
        for (size_t i = 0; i < ports * ports; i++) {
            network_matrix(network, point)[i] = noise * cexp(7 * I * random_uniform(stream)) +
                                                plain * ((i / ports + shift) % ports == i % ports);
        }
    }
    return network;
}

static void assert_sound(lc_status status, const lc_error *error, const lc_network *network)
{
    if (status == LC_OK) {
        assert_same_network(network, network, 0);
    } else {
        assert_true(error->status == status && error->message[0] != '\0');
    }
}

static void try_reading(const lc_network *network, const double *delays)
{
    lc_error error;
    port_map map;
    network_quality quality;
    tdr_profile profile;
    arena memory = {0};
    const mode_vector near = {1, {0}, {1}};
    const mode_vector far = {1, {network_wires(network)}, {1}};
    assert_ok(network_measure_quality(network, &quality, &error));
    assert_true(quality.passivity.percent >= 0 && quality.passivity.percent <= 100);
    if (port_map_find(network, &map, &error) == LC_OK) {
        port_map_review(network, &map, 1 + (map.wires == 2), NULL);
    }
    assert_in_range(network_grade_sampling(network, delays, 5e9, NULL), SAMPLING_GOOD,
                    SAMPLING_TOO_COARSE);
    assert_false(isinf(network_phase_delay(network, &far, &near, network->points / 2, delays[0])));
    if (network_tdr(&memory, network, delays, &near, MODE_SINGLE, &profile, &error) == LC_OK) {
        for (size_t i = 0; i < profile.count; i++) {
            assert_true(isfinite(profile.ohm[i]));
        }
    }
    arena_free(&memory);
}

static void try_changing(lc_network *network, const double *delays)
{
    lc_error error;
    lc_network *made = NULL;
    lc_network *grid =
        zero_network(1, (even_sweep){0, network->frequency[network->points - 1] / 13 + 1, 30});
    assert_ok(network_extrapolate(network, delays, network_grid(grid), &made, &error));
    assert_sound(LC_OK, &error, made);
    assert_sound(network_repeat(made, 3, &error), &error, made);
    assert_sound(network_invert(made, &error), &error, made);
    assert_sound(network_scale_length(network, delays, 2.5, NULL, &error), &error, network);
    assert_sound(lc_network_renormalise(network, 20, &error), &error, network);
    free_networks(grid, made);
}

static void odd_data_never_gives_nan(void **state)
{
    random_stream stream = {1};
    for (int trial = 0; trial < 300; trial++) {
        double delays[3];
        lc_network *network = odd_line(&stream);
        network_wire_delays(network, NAN, delays);
        assert_true(isfinite(delays[0]));
        try_reading(network, delays);
        try_changing(network, delays);
        free_networks(network);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(odd_data_never_gives_nan)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

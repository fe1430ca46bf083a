#include <math.h>

#include "eye/link/gaussian.h"
#include "eye/statistical/isi_sampled.h"
#include "eye/time_domain/bit_by_bit.h"
#include "support/eyes.h"
#include "support/testing.h"

static const test_channel perfect = {.rate = 2.5e9, .wire = {.delay = 0.3e-9}};
static const test_channel rough = {
    .rate = 4e9, .wire = {38, 0.9e-9, 1.2, 0.8}, .lanes = 2, .coupling = 0.08};

static void a_perfect_channel_opens_by_twice_the_swing(void **state)
{
    (void)state;
    const eye_metrics eye = eye_of(perfect, NO_PADS NO_JITTER "eye.bits=2000");
    const double height = 0.4 * (1 - 4 * gaussian_tail(0.5 * 1.683242 / 0.3));
    assert_near(eye.worst_height_v, height, 1e-4);
    assert_near(eye.height_v, height, 1e-4);
    assert_near(eye.simulated_height_v, height, 1e-4);
    assert_near(eye.width_ui, 1, 1e-3);
    assert_near(eye.mask_ratio, 2, 2e-3);
}

static void noise_takes_its_deviations_from_each_side(void **state)
{
    (void)state;
    const char *const keys[] = {"eye.ber=1e-3", "eye.ber=1e-12", "eye.ber=1e-18"};
    const double deviations[] = {3.090232, 7.034484, 8.757290};
    for (size_t index = 0; index < COUNT_OF(keys); index++) {
        arena memory = {0};
        const eye_metrics eye =
            eye_of(perfect, arena_format(&memory, "%s %s",
                                         NO_PADS NO_JITTER "tx.rise=0.1UI rx.noise=9mV eye.bits=0",
                                         keys[index]));
        assert_near(eye.height_v, 0.4 - 2 * 9e-3 * deviations[index], 3e-4);
        assert_near(eye.closure.noise, 2 * 9e-3 * deviations[index], 3e-4);
        arena_free(&memory);
    }
}

/* An error needs a transition and the nearer Dirac, so the Gaussian may have four times the BER. */
static void jitter_takes_its_dual_dirac_width(void **state)
{
    (void)state;
    const eye_metrics both = eye_of(perfect, NO_PADS "tx.dj=0.17UI tx.rj=0.02UI eye.bits=0");
    assert_near(both.width_ui, 1 - 0.17 - 2 * 0.02 * gaussian_deviations(4e-12), 0.007);
    const eye_metrics bounded = eye_of(perfect, NO_PADS "tx.dj=0.17UI tx.rj=0UI eye.bits=2000");
    assert_near(bounded.width_ui, 0.83, 1e-3);
    assert_near(bounded.simulated_width_ui, 0.83, 1e-3);
    assert_near(eye_of(perfect, "tx.dj=1UI tx.rj=0.2UI eye.bits=100").mask_ratio, 0, 0);
}

static void masks_are_scaled_until_they_touch(void **state)
{
    (void)state;
    test_channel channel = perfect;
    const char *keys = NO_PADS "tx.rise=0.05UI tx.dj=0.3UI tx.rj=0UI eye.bits=0";
    channel.mask = (eye_mask){MASK_RECTANGLE, 0.32, 0.2, false};
    assert_near(eye_of(channel, keys).mask_ratio, 0.4 / 0.32, 2e-3);
    channel.mask = (eye_mask){MASK_DIAMOND, 0.02, 0.5, true};
    assert_near(eye_of(channel, keys).mask_ratio, 0.7 / 0.5, 2e-3);
    /* The corner meets the edge where it has risen by one deviation. */
    const double sigma = 0.3 / 1.683242;
    channel.mask = (eye_mask){MASK_RECTANGLE, 0.4 * erf(1 / sqrt(2)), 1 - 2 * sigma, true};
    assert_near(eye_of(channel, NO_PADS NO_JITTER "eye.bits=0").mask_ratio, 1, 3e-3);
}

static void peak_distortion_bounds_the_other_engines(void **state)
{
    (void)state;
    random_stream stream = {7};
    for (int round = 0; round < 6; round++) {
        const test_channel channel = {.rate = 2e9 + 4e9 * random_uniform(&stream),
                                      .wire = {35 + 30 * random_uniform(&stream),
                                               1e-9 * random_uniform(&stream),
                                               random_uniform(&stream), random_uniform(&stream)},
                                      .lanes = 2,
                                      .coupling = 0.1 * random_uniform(&stream)};
        const eye_metrics eye =
            eye_of(channel, round % 2 ? NO_JITTER NO_EQUALISER "eye.bits=4000"
                                      : NO_JITTER
                                "tx.deemphasis=3.5dB rx.ctle=off rx.dfe=2 eye.bits=4000");
        assert_true(eye.worst_height_v > 0);
        assert_true(eye.worst_height_v <= eye.height_v + 1e-6);
        assert_true(eye.worst_width_ui <= eye.width_ui + 1e-6);
        assert_true(eye.height_v <= eye.simulated_height_v + 2e-4);
        assert_true(eye.width_ui <= eye.simulated_width_ui + 2e-3);
    }
}

static void the_worst_pattern_reaches_peak_distortion(void **state)
{
    (void)state;
    test_channel channel = rough;
    for (int clocked = 0; clocked < 2; clocked++) {
        channel.last_is_clock = clocked;
        test_eye eye;
        eye_prepare(&eye, channel, NO_JITTER NO_EQUALISER "eye.pattern=worst eye.bits=2000");
        eye_metrics metrics = eye_judge_first_lane(&eye);
        lc_error error;
        eye.lane.timing.outside_cdr = (jitter){0};
        assert_ok(bit_by_bit_run(&eye.lane, (byte_run){0}, &metrics, NULL, &error));
        assert_near(metrics.simulated_height_v, metrics.worst_height_v, 3e-4);
        eye_release(&eye);
    }
}

/* Samples where the statistical eye expects about this error rate, and counts. */
static void count_errors_at(test_channel channel, const char *keys, double rate, double slack)
{
    test_eye eye;
    eye_prepare(&eye, channel, keys);
    eye_metrics metrics = eye_judge_first_lane(&eye);
    lane_eye *lane = &eye.lane;
    assert_true(isi_cdf_error_rate(lane->cdfs, lane->timing.jitter, lane->centre_ui) < rate);
    while (isi_cdf_error_rate(lane->cdfs, lane->timing.jitter, lane->centre_ui) < rate) {
        lane->centre_ui -= 1e-3;
    }
    lc_error error;
    assert_ok(bit_by_bit_run(lane, (byte_run){0}, &metrics, NULL, &error));
    const double expected = metrics.simulated_symbols *
                            isi_cdf_error_rate(lane->cdfs, lane->timing.jitter, lane->centre_ui);
    assert_true(metrics.simulated_errors < expected + 3 * sqrt(expected));
    assert_true(metrics.simulated_errors > expected / slack - 3 * sqrt(expected / slack));
    eye_release(&eye);
}

static void error_counts_match_the_statistical_eye(void **state)
{
    (void)state;
    count_errors_at(rough, NO_EQUALISER "rx.noise=8mV tx.rj=0.02UI eye.pattern=prbs31 eye.bits=6e5",
                    1e-4, 1);
    count_errors_at(rough, NO_EQUALISER NO_JITTER "eye.pattern=prbs31 eye.bits=6e5", 1e-4, 1);
}

/* The sampled tails are meant to err on the safe side, by a small factor in the rate. */
static void error_counts_match_the_triggered_eye(void **state)
{
    (void)state;
    test_channel trios = {SIGNALLING_CPHY, 2.5e9, {44, 0.9e-9, 0.8, 0.5}, 2, 0.08};
    count_errors_at(trios, "rx.noise=3mV tx.rj=0.01UI eye.pattern=prbs31 eye.bits=3e5", 1e-4, 3);
}

static void sampled_tails_are_safe_against_convolution(void **state)
{
    (void)state;
    test_eye eye;
    eye_prepare(&eye, rough, NO_EQUALISER "rx.noise=1mV");
    const eye_metrics exact = eye_judge_first_lane(&eye);
    lane_eye *lane = &eye.lane;
    lc_error error;
    assert_ok(isi_cdf_by_sampling(&lane->table, &eye.ends, 1e-3, lane->cdfs, &error));
    const opening sampled = isi_cdf_contour(lane->cdfs, lane->timing.jitter, 1e-12);
    assert_near(opening_height(&sampled), exact.height_v - 0.005, 0.005);
    assert_near(opening_width(&sampled), exact.width_ui - 0.02, 0.02);
    eye_release(&eye);
}

static void a_wrong_decision_misleads_the_dfe(void **state)
{
    (void)state;
    const test_channel lossy = {.rate = 6e9, .wire = {50, 1e-9, 3.5, 3.5}};
    test_eye eye;
    eye_prepare(&eye, lossy,
                NO_JITTER "tx.deemphasis=off rx.ctle=off rx.dfe=8 rx.noise=18mV eye.bits=2e5");
    eye_metrics metrics = eye_judge_first_lane(&eye);
    lane_eye *lane = &eye.lane;
    lc_error error;
    lane->centre_ui = ((double)lane->sampled_phase - TABLE_CENTRE) / UI_PHASES;
    const double if_right =
        2e5 * isi_cdf_error_rate(lane->cdfs, lane->timing.jitter, lane->centre_ui);
    assert_ok(bit_by_bit_run(lane, (byte_run){0}, &metrics, NULL, &error));
    assert_true(if_right > 100 && metrics.simulated_errors > 1.25 * if_right);
    eye_release(&eye);
}

static void the_seed_repeats_a_run_and_a_file_sets_the_data(void **state)
{
    (void)state;
    const eye_metrics first = eye_of(rough, NO_EQUALISER "rx.noise=3mV eye.bits=3001");
    assert_near(eye_of(rough, NO_EQUALISER "rx.noise=3mV eye.bits=3001").simulated_height_v,
                first.simulated_height_v, 0);
    const eye_metrics other = eye_of(rough, NO_EQUALISER "rx.noise=3mV eye.bits=3001 eye.seed=2");
    assert_true(other.simulated_height_v != first.simulated_height_v);
    assert_near(other.mask_ratio, first.mask_ratio, 0);

    /* Alternating bits through slow edges are a sine of known size. */
    arena memory = {0};
    const char *keys =
        arena_format(&memory, NO_PADS NO_JITTER "tx.rise=0.8UI eye.bits=99 eye.pattern=%s",
                     scratch_file("clock", "10"));
    const double sigma = 0.8 / 1.683242;
    assert_near(eye_of(perfect, keys).simulated_height_v,
                0.4 * 4 / PI * exp(-PI * PI * sigma * sigma / 2), 2e-4);
    arena_free(&memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_perfect_channel_opens_by_twice_the_swing),
        cmocka_unit_test(noise_takes_its_deviations_from_each_side),
        cmocka_unit_test(jitter_takes_its_dual_dirac_width),
        cmocka_unit_test(masks_are_scaled_until_they_touch),
        cmocka_unit_test(peak_distortion_bounds_the_other_engines),
        cmocka_unit_test(the_worst_pattern_reaches_peak_distortion),
        cmocka_unit_test(error_counts_match_the_statistical_eye),
        cmocka_unit_test(error_counts_match_the_triggered_eye),
        cmocka_unit_test(sampled_tails_are_safe_against_convolution),
        cmocka_unit_test(a_wrong_decision_misleads_the_dfe),
        cmocka_unit_test(the_seed_repeats_a_run_and_a_file_sets_the_data),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

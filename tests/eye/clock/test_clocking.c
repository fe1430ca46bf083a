#include <math.h>

#include "support/eyes.h"
#include "support/testing.h"

#define SQUARE NO_PADS NO_JITTER "tx.rise=0.04UI eye.bits=500 "

static test_channel clocked(double clock_late, bool deskewed)
{
    return (test_channel){.rate = 1e9,
                          .wire = {.delay = 1e-9},
                          .lanes = 2,
                          .last_lane_late = clock_late,
                          .last_is_clock = true,
                          .mask = {MASK_RECTANGLE, 0.01, 0.4, deskewed}};
}

static void skew_counts_unless_it_is_calibrated_out(void **state)
{
    (void)state;
    for (int sign = -1; sign <= 1; sign += 2) {
        const eye_metrics skewed = eye_of(clocked(sign * 0.15e-9, false), SQUARE);
        assert_near(skewed.clock_skew_ui, -sign * 0.15, 1e-3);
        assert_near(skewed.mask_ratio, 0.35 / 0.2, 0.02);
    }
    assert_near(eye_of(clocked(0.15e-9, true), SQUARE).mask_ratio, 0.5 / 0.2, 0.02);
}

static void a_clock_whole_bits_late_samples_the_wrong_bit(void **state)
{
    (void)state;
    const eye_metrics eye = eye_of(clocked(2e-9, false), SQUARE);
    assert_near(eye.clock_skew_ui, -2, 1e-3);
    assert_near(eye.mask_ratio, 0, 0);
    assert_true(eye.simulated_errors > 100);
}

/* The eye is 1 UI wide, so a mask of 0.4 UI that is r off its centre fits (0.5 - r) / 0.2 times. */
static void skew_beyond_the_deskew_range_counts(void **state)
{
    (void)state;
    for (int sign = -1; sign <= 1; sign += 2) {
        const eye_metrics eye = eye_of(clocked(sign * 0.7e-9, true), SQUARE);
        assert_near(eye.residual_skew_ui, -sign * 0.2, 0.01);
        assert_near(eye.mask_ratio, 0.3 / 0.2, 0.02);
        assert_near(eye.skewless_ratio, 0.5 / 0.2, 0.02);
    }
    assert_near(eye_of(clocked(3e-9, false), SQUARE "rx.deskew=2.9ns").mask_ratio, 0.4 / 0.2, 0.02);
    test_eye eye;
    eye_prepare(&eye, clocked(15e-9, true), SQUARE);
    assert_near(eye_finish(&eye)->mask_ratio, 0, 0);
    assert_int_equal(eye.result.fault, EYE_FAULT_SKEW);
    assert_contains(eye.result.reason, "15 UI (15 ns) before its clock");
    assert_true(isnan(eye.result.worst_clock.mask_ratio));
    eye_release(&eye);
}

static void every_lane_is_tried_as_the_clock_if_none_is_named(void **state)
{
    (void)state;
    test_channel channel = clocked(0.35e-9, false);
    channel.lanes = 3;
    channel.last_is_clock = false;
    test_eye eye;
    eye_prepare(&eye, channel, SQUARE);
    assert_near(eye_finish(&eye)->mask_ratio, 0.5 / 0.2, 0.02);
    const clock_choice worst = eye.result.worst_clock;
    assert_near(worst.mask_ratio, 0.15 / 0.2, 0.02);
    assert_true((worst.clock_lane == 2) != (worst.data_lane == 2));
    assert_near(worst.skew_ui, worst.data_lane == 2 ? 0.35 : -0.35, 1e-3);
    eye_release(&eye);
}

static void an_eye_larger_than_its_mask_says_why_it_fails(void **state)
{
    (void)state;
    const eye_mask masks[] = {{MASK_RECTANGLE, 0.1, 0.3, true},
                              {MASK_RECTANGLE, 0.41, 0.3, true},
                              {MASK_RECTANGLE, 0.35, 0.9, true}};
    const eye_fault faults[] = {EYE_FAULT_NONE, EYE_FAULT_TOO_SMALL, EYE_FAULT_SHAPE};
    for (size_t index = 0; index < COUNT_OF(masks); index++) {
        test_eye eye;
        eye_prepare(&eye, (test_channel){.rate = 1e9, .mask = masks[index]},
                    NO_PADS NO_JITTER "eye.bits=0");
        eye_finish(&eye);
        assert_int_equal(eye.result.fault, faults[index]);
        assert_int_equal(eye.result.reason != NULL, faults[index] == EYE_FAULT_SHAPE);
        eye_release(&eye);
    }
}

static void the_clock_lane_has_no_eye_and_a_dead_one_fails_the_data(void **state)
{
    (void)state;
    test_eye eye;
    eye_prepare(&eye, clocked(0, true), SQUARE);
    assert_true(eye_finish(&eye)->mask_ratio > 1);
    assert_true(isnan(eye.result.lanes[1].height_v));
    for (size_t point = 0; point < eye.network->points; point++) {
        network_matrix(eye.network, point)[6 * 8 + 2] *= 0.01;
        network_matrix(eye.network, point)[7 * 8 + 3] *= 0.01;
    }
    assert_near(eye_finish(&eye)->mask_ratio, 0.004 / 0.01, 0.01);
    assert_int_equal(eye.result.fault, EYE_FAULT_CLOCK);
    assert_contains(eye.result.reason, "the clock on lane 2");
    eye_release(&eye);
}

static void an_open_clock_lane_fails_even_a_mask_of_no_height(void **state)
{
    (void)state;
    test_eye eye;
    eye_prepare(&eye, clocked(0, true), SQUARE);
    eye.request.mask.height = 0;
    assert_true(eye_finish(&eye)->mask_ratio > 1);
    for (size_t point = 0; point < eye.network->points; point++) {
        network_matrix(eye.network, point)[6 * 8 + 2] =
            network_matrix(eye.network, point)[7 * 8 + 3] = 0;
    }
    assert_near(eye_finish(&eye)->mask_ratio, 0, 0);
    eye_release(&eye);
}

/* Far-end crosstalk comes with the aggressor's edges, which for a clock are in mid-bit. */
static void a_clock_disturbs_the_middle_of_the_eye_and_data_its_edges(void **state)
{
    (void)state;
    test_channel channel = {.rate = 2e9, .wire = {.delay = 1e-9}, .lanes = 2, .coupling = 0.1};
    const char *keys = NO_PADS NO_JITTER "eye.bits=0";
    const eye_metrics beside_data = eye_of(channel, keys);
    channel.last_is_clock = true;
    const eye_metrics beside_clock = eye_of(channel, keys);
    assert_true(beside_clock.worst_height_v < beside_data.worst_height_v - 0.01);
    assert_true(beside_clock.worst_width_ui > beside_data.worst_width_ui + 0.01);
}

static void spread_spectrum_moves_a_forwarded_clock_only_by_its_skew(void **state)
{
    (void)state;
    assert_near(eye_of(clocked(0.2e-9, true), SQUARE "ssc=true").ssc_penalty_ui, 0.2 * 5e-3, 1e-5);
    assert_true(isnan(eye_of(clocked(0.2e-9, true), SQUARE).ssc_penalty_ui));
}

/* The loop that the bit-by-bit eye runs has to lose what the formula says, over a whole sweep. */
static void the_cdr_trails_spread_spectrum_as_predicted(void **state)
{
    (void)state;
    const test_channel channel = {.rate = 2e9, .wire = {.delay = 1e-9}};
    const char *const trainings[] = {"1010", "prbs9"};
    for (size_t index = 0; index < COUNT_OF(trainings); index++) {
        arena memory = {0};
        const char *keys =
            arena_format(&memory,
                         NO_PADS NO_JITTER
                         "clocking=embedded rx.cdr_bandwidth=1MHz eye.bits=90000 eye.training=%s",
                         trainings[index]);
        const eye_metrics steady = eye_of(channel, keys);
        const eye_metrics spread = eye_of(channel, arena_format(&memory, "%s ssc=true", keys));
        assert_near(steady.simulated_width_ui, 1, 0.01);
        assert_near(spread.ssc_penalty_ui, 0.154, 0.002);
        assert_near(steady.width_ui - spread.width_ui, spread.ssc_penalty_ui, 0.002);
        assert_near(spread.simulated_width_ui, 1 - spread.ssc_penalty_ui, 0.02);
        assert_near(spread.simulated_errors, 0, 0);
        arena_free(&memory);
    }
}

static void an_embedded_clock_makes_every_lane_data_and_ignores_skew(void **state)
{
    (void)state;
    test_eye eye;
    eye_prepare(&eye, clocked(2.4e-9, false), SQUARE "clocking=embedded");
    assert_near(eye_finish(&eye)->mask_ratio, 0.5 / 0.2, 0.03);
    assert_near(eye.result.lanes[1].height_v, 0.4, 1e-3);
    eye_release(&eye);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(skew_counts_unless_it_is_calibrated_out),
        cmocka_unit_test(a_clock_whole_bits_late_samples_the_wrong_bit),
        cmocka_unit_test(skew_beyond_the_deskew_range_counts),
        cmocka_unit_test(every_lane_is_tried_as_the_clock_if_none_is_named),
        cmocka_unit_test(an_eye_larger_than_its_mask_says_why_it_fails),
        cmocka_unit_test(the_clock_lane_has_no_eye_and_a_dead_one_fails_the_data),
        cmocka_unit_test(an_open_clock_lane_fails_even_a_mask_of_no_height),
        cmocka_unit_test(a_clock_disturbs_the_middle_of_the_eye_and_data_its_edges),
        cmocka_unit_test(spread_spectrum_moves_a_forwarded_clock_only_by_its_skew),
        cmocka_unit_test(the_cdr_trails_spread_spectrum_as_predicted),
        cmocka_unit_test(an_embedded_clock_makes_every_lane_data_and_ignores_skew),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

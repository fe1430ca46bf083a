#include <math.h>
#include <omp.h>

#include "support/eyes.h"
#include "support/testing.h"

#define QUICK "eye.bits=0 "

static const test_channel lossy = {.rate = 8e9,
                                   .wire = {46, 0.8e-9, 2, 1.6},
                                   .lanes = 2,
                                   .coupling = 0.05,
                                   .last_lane_late = 20e-12};

static double ratio_with(test_eye *eye, equaliser_choice choice)
{
    eye->ends.asked =
        (equaliser_space){1, 1, {choice.deemphasis_db}, {choice}, choice.dfe_taps, choice.dfe_taps};
    eye->request.verdict_only = true;
    return eye_finish(eye)->mask_ratio;
}

static void the_search_finds_the_best_setting_and_the_least_that_passes(void **state)
{
    (void)state;
    test_eye eye;
    eye_prepare(&eye, lossy, QUICK "rx.dfe=auto");
    eye.ends.asked.ctle_count = eye.ends.allowed.ctle_count = 4;
    const equaliser_space space = eye.ends.asked;
    const double found = eye_finish(&eye)->mask_ratio;
    const eye_result result = eye.result;
    assert_true(result.searched && result.has_least_passing && result.unequalised.mask_ratio < 1);
    double best = 0;
    for (size_t index = 0; index < equaliser_space_size(&space); index++) {
        const equaliser_choice choice = equaliser_space_at(&space, index);
        const double ratio = ratio_with(&eye, choice);
        assert_int_equal(equaliser_equal(&choice, &result.least_passing), best < 1 && ratio >= 1);
        best = fmax(best, ratio);
    }
    assert_near(found, best, 0);
    assert_near(ratio_with(&eye, result.equaliser), best, 0);
    eye_release(&eye);
}

static void a_failing_eye_is_told_what_would_pass(void **state)
{
    (void)state;
    test_eye eye;
    eye_prepare(&eye, lossy, QUICK NO_EQUALISER);
    assert_true(eye_finish(&eye)->mask_ratio < 1);
    assert_true(!eye.result.searched && eye.result.has_least_passing);
    assert_true(ratio_with(&eye, eye.result.least_passing) >= 1);
    eye_release(&eye);
}

static void the_worst_corner_is_the_worst_of_the_four(void **state)
{
    (void)state;
    const test_channel channel = {.rate = 2e9, .wire = {55, 0.6e-9, 0.5, 0.5}};
    const char *const corners[] = {
        QUICK "corner=worst tx.z=80 rx.z=80", QUICK "corner=worst tx.z=80 rx.z=125",
        QUICK "corner=worst tx.z=125 rx.z=80", QUICK "corner=worst tx.z=125 rx.z=125"};
    double least = INFINITY;
    for (size_t index = 0; index < COUNT_OF(corners); index++) {
        least = fmin(least, eye_of(channel, corners[index]).mask_ratio);
    }
    test_eye eye;
    eye_prepare(&eye, channel, QUICK "corner=worst");
    assert_near(eye_finish(&eye)->mask_ratio, least, 2e-3);
    assert_contains(eye.result.corner, "rx.z");
    eye_release(&eye);
}

/* Each echo of an open line is a cursor of its own, so their sizes sum as a geometric series. */
static void the_window_outlasts_a_long_cable_and_an_open_receiver(void **state)
{
    (void)state;
    const test_channel cable = {.rate = 1e9, .wire = {.delay = 20e-9}};
    test_eye eye;
    eye_prepare(&eye, cable,
                QUICK NO_PADS NO_JITTER "tx.rise=0.2UI tx.z=50 tx.half_swing=on rx.terminated=off");
    const eye_metrics *metrics = eye_finish(&eye);
    const double first = 0.1 * 1.5 * 100 / 150 * 2;
    assert_near(metrics->worst_height_v, 2 * first * (1 - 0.5), 1e-3);
    assert_near(metrics->closure.reflections, first, 2e-3);
    assert_string_equal(eye_warnings(&eye), "");
    eye_release(&eye);
}

static void echoes_that_outlast_the_window_warn(void **state)
{
    (void)state;
    const test_channel ringing = {.rate = 5e9, .wire = {.ohm = 8, .delay = 5e-9}};
    test_eye eye;
    eye_prepare(&eye, ringing, QUICK NO_EQUALISER);
    eye.request.verdict_only = true;
    eye_finish(&eye);
    assert_contains(eye_warnings(&eye), "eye.window");
    eye_release(&eye);
    eye_prepare(&eye, ringing, QUICK NO_EQUALISER "eye.window=1000UI");
    eye.request.verdict_only = true;
    eye_finish(&eye);
    assert_string_equal(eye_warnings(&eye), "");
    eye_release(&eye);
}

static void a_slow_link_takes_an_ordinary_first_frequency(void **state)
{
    (void)state;
    lc_error error;
    test_eye eye;
    frequency_grid grid;
    eye_prepare(&eye, (test_channel){.rate = 80e6, .wire = {46, 0.8e-9, 2}}, QUICK NO_EQUALISER);
    const double exact = eye_finish(&eye)->worst_height_v;
    eye.request.f_min = 50e6;
    assert_ok(eye_plan_grid(&eye.memory, &eye.request, &grid, &error));
    assert_near(grid.hz[0], 50e6, 0);
    assert_near(eye_finish(&eye)->worst_height_v, exact, 0.004);
    eye.request.f_min = 310e6;
    assert_null(eye_finish(&eye));
    eye_release(&eye);
}

static void a_short_band_is_incomplete_and_a_thin_one_warns(void **state)
{
    (void)state;
    const struct {
        double f_min, f_max;
        const char *incomplete, *warning;
    } rows[] = {{0, 5.9e9, "stops at 5.9 GHz", ""},
                {0, 6e9, NULL, "stops at 6 GHz"},
                {3e9, 40e9, "starts at 3 GHz", ""}};
    for (size_t row = 0; row < COUNT_OF(rows); row++) {
        lc_error error;
        test_eye eye;
        frequency_grid grid;
        eye_prepare(&eye, lossy, QUICK NO_EQUALISER);
        eye.request.verdict_only = true;
        eye.request.f_min = rows[row].f_min;
        eye.request.f_max = rows[row].f_max;
        assert_ok(eye_plan_grid(&eye.memory, &eye.request, &grid, &error));
        eye_finish(&eye);
        if (rows[row].incomplete != NULL) {
            assert_int_equal(grid.count, 0);
            assert_contains(eye.result.incomplete, rows[row].incomplete);
        } else {
            assert_true(grid.hz[0] == rows[row].f_min &&
                        grid.hz[grid.count - 1] <= rows[row].f_max);
            assert_contains(eye_warnings(&eye), rows[row].warning);
        }
        eye_release(&eye);
    }
}

/* Pairs of like wires from 100 MHz up, at 300 Mbps. */
static const eye_metrics *eye_from_100_mhz(test_eye *eye, uniform_wire wire)
{
    eye_prepare(eye, (test_channel){.rate = 300e6, .wire = wire}, QUICK);
    lc_network_free(eye->network);
    eye->network = separate_wires((uniform_wire[]){wire, wire}, 2, (even_sweep){100e6, 10e6, 300});
    eye->request.f_min = 100e6;
    return eye_finish(eye);
}

static void a_late_start_is_judged_by_the_delay_and_the_loss_there(void **state)
{
    (void)state;
    test_eye eye;
    const uniform_wire small = {40, 30e-12};
    const double exact = eye_of((test_channel){.rate = 300e6, .wire = small}, QUICK).height_v;
    assert_near(eye_from_100_mhz(&eye, small)->height_v, exact, 1e-3);
    assert_string_equal(eye_warnings(&eye), "");
    eye_release(&eye);
    assert_non_null(eye_from_100_mhz(&eye, (uniform_wire){50, 1e-9, 2}));
    assert_contains(eye_warnings(&eye), "starts at 100 MHz");
    eye_release(&eye);
    const uniform_wire refused[] = {{50, 1e-9, 6}, {50, 4e-9}};
    for (size_t index = 0; index < COUNT_OF(refused); index++) {
        assert_null(eye_from_100_mhz(&eye, refused[index]));
        assert_contains(eye.result.incomplete, "starts at 100 MHz");
        eye_release(&eye);
    }
}

static void crossed_trios_and_clocks_are_swapped_back_and_named(void **state)
{
    (void)state;
    const struct {
        test_channel channel;
        size_t order[8];
        const char *warning;
    } rows[] = {{{SIGNALLING_CPHY, 1e9, {45, 1e-9, 1, 1}},
                 {0, 1, 2, 4, 3, 5},
                 "A, B and C reach B, A and C"},
                {{SIGNALLING_CPHY, 1e9, {45, 1e-9, 1, 1}},
                 {0, 1, 2, 4, 5, 3},
                 "A, B and C reach C, A and B"},
                {{.rate = 1e9,
                  .wire = {45, 1e-9, 1, 1},
                  .lanes = 2,
                  .last_is_clock = true,
                  .mask = {MASK_RECTANGLE, 0.14, 0.4, false}},
                 {0, 1, 2, 3, 4, 5, 7, 6},
                 "the clock on lane 2 arrives inverted"}};
    for (size_t row = 0; row < COUNT_OF(rows); row++) {
        test_eye eye;
        eye_prepare(&eye, rows[row].channel, QUICK);
        const double ratio = eye_finish(&eye)->mask_ratio;
        assert_true(ratio > 1);
        assert_string_equal(eye_warnings(&eye), "");
        lc_network *straight = eye.network;
        eye.network = reordered_network(straight, rows[row].order);
        assert_near(eye_finish(&eye)->mask_ratio, ratio, 2e-3);
        assert_contains(eye_warnings(&eye), rows[row].warning);
        lc_network_free(straight);
        eye_release(&eye);
    }
}

static void an_inverted_lane_warns_and_a_blocked_one_is_incomplete(void **state)
{
    (void)state;
    const test_channel channel = {.rate = 2.5e9, .wire = {50, 1e-9, 1, 1}};
    test_eye eye;
    eye_prepare(&eye, channel, QUICK);
    const double height = eye_finish(&eye)->height_v;
    /* Like a measurement, it has no 0 Hz row, so it must be uncrossed before it is extrapolated. */
    lc_network_free(eye.network);
    lc_network *straight = separate_wires((uniform_wire[]){channel.wire, channel.wire}, 2,
                                          (even_sweep){10e6, 10e6, 1500});
    eye.request.f_min = 10e6;
    eye.network = reordered_network(straight, (size_t[]){0, 1, 3, 2});
    assert_near(eye_finish(&eye)->height_v, height, 1e-3);
    assert_contains(eye_warnings(&eye), "lane 1 arrives inverted");

    eye.network->frequency[0] = eye.request.f_min = 0;
    for (size_t term = 0; term < 16; term++) {
        eye.network->s[term] = term % 5 == 0;
    }
    assert_null(eye_finish(&eye));
    assert_contains(eye.result.incomplete, "blocks DC");
    lc_network_free(straight);
    eye_release(&eye);
}

static void a_channel_with_runaway_gain_is_incomplete(void **state)
{
    (void)state;
    test_eye eye;
    eye_prepare(&eye, (test_channel){SIGNALLING_CPHY, 1e9}, NO_PADS);
    network_matrix(eye.network, 5)[3 * eye.network->ports] = 1e4;
    assert_null(eye_finish(&eye));
    assert_contains(eye.result.incomplete, "passive");
    eye_release(&eye);
}

static void a_dead_lane_is_closed(void **state)
{
    (void)state;
    for (signalling kind = SIGNALLING_DPHY; kind <= SIGNALLING_CPHY; kind++) {
        test_eye eye;
        eye_prepare(&eye, (test_channel){kind, 1e9}, "eye.bits=100 phy=v1.2");
        eye.request.want_picture = true;
        for (size_t term = 0; term < eye.network->points * eye.network->ports * eye.network->ports;
             term++) {
            eye.network->s[term] = 0;
        }
        const eye_metrics *metrics = eye_finish(&eye);
        assert_near(metrics->mask_ratio, 0, 0);
        assert_near(metrics->height_v, 0, 1e-6);
        eye_release(&eye);
    }
}

static void the_causes_of_closure_add_up_and_are_told_apart(void **state)
{
    (void)state;
    test_channel channel = {.rate = 2.5e9, .wire = {50, 0.8e-9, 1, 1}};
    const eye_closure loss = eye_of(channel, QUICK NO_PADS NO_JITTER).closure;
    assert_true(loss.loss > 0.1);
    assert_near(loss.reflections + loss.crosstalk + loss.jitter + loss.noise, 0, 0.02 * loss.loss);

    channel = (test_channel){.rate = 2.5e9, .wire = {30, 0.8e-9}, .lanes = 2, .coupling = 0.2};
    const eye_metrics all = eye_of(channel, QUICK "tx.rise=0.5UI rx.noise=2mV");
    const eye_closure *parts = &all.closure;
    assert_true(parts->reflections > 0.02 && parts->crosstalk > 1e-3 && parts->jitter > 1e-3 &&
                parts->noise > 0.01);
    assert_near(parts->loss + parts->reflections + parts->crosstalk + parts->jitter + parts->noise,
                0.4 - all.height_v, 1e-6);
}

static void the_picture_holds_every_bit_and_the_contour(void **state)
{
    (void)state;
    test_eye eye;
    eye_prepare(&eye, lossy, "eye.bits=1001 tx.deemphasis=3.5dB rx.ctle=off");
    eye.request.want_picture = true;
    const eye_metrics *metrics = eye_finish(&eye);
    const eye_picture *picture = eye.result.picture;
    assert_int_equal(picture->lane, eye.result.worst_lane);
    for (size_t column = 0; column < picture->columns; column++) {
        double hits = 0;
        for (size_t row = 0; row < picture->rows; row++) {
            hits += picture->density[row * picture->columns + column];
        }
        assert_near(hits, 1001, 0);
    }
    const xy_series *outline = &picture->contours[picture->contour_count - 1].outline;
    double top = 0;
    double right = 0;
    for (size_t point = 0; point < outline->count; point++) {
        top = fmax(top, outline->y[point]);
        right = fmax(right, outline->x[point]);
    }
    assert_near(2 * top, metrics->height_v, 1e-6);
    assert_near(right - outline->x[0], metrics->width_ui, 1e-6);
    assert_int_equal(picture->dfe_taps.count, 2);
    assert_near(picture->cursors.x[4], 1, 0);
    assert_near(picture->cursors.y[4], picture->dfe_taps.y[0], 0);
    eye_release(&eye);
}

static void threads_change_nothing(void **state)
{
    (void)state;
    const test_channel channel = {
        .rate = 2e9, .wire = {47, 0.5e-9, 1, 1}, .lanes = 2, .coupling = 0.05};
    test_eye eye;
    eye_prepare(&eye, channel, "eye.bits=260000 rx.noise=1mV");
    omp_set_num_threads(1);
    eye_finish(&eye);
    const eye_metrics *alone = eye.result.lanes;
    omp_set_num_threads(2);
    eye_finish(&eye);
    assert_memory_equal(eye.result.lanes, alone, 2 * sizeof *alone);
    eye_release(&eye);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_search_finds_the_best_setting_and_the_least_that_passes),
        cmocka_unit_test(a_failing_eye_is_told_what_would_pass),
        cmocka_unit_test(the_worst_corner_is_the_worst_of_the_four),
        cmocka_unit_test(the_window_outlasts_a_long_cable_and_an_open_receiver),
        cmocka_unit_test(echoes_that_outlast_the_window_warn),
        cmocka_unit_test(a_slow_link_takes_an_ordinary_first_frequency),
        cmocka_unit_test(a_short_band_is_incomplete_and_a_thin_one_warns),
        cmocka_unit_test(a_late_start_is_judged_by_the_delay_and_the_loss_there),
        cmocka_unit_test(crossed_trios_and_clocks_are_swapped_back_and_named),
        cmocka_unit_test(an_inverted_lane_warns_and_a_blocked_one_is_incomplete),
        cmocka_unit_test(a_channel_with_runaway_gain_is_incomplete),
        cmocka_unit_test(a_dead_lane_is_closed),
        cmocka_unit_test(the_causes_of_closure_add_up_and_are_told_apart),
        cmocka_unit_test(the_picture_holds_every_bit_and_the_contour),
        cmocka_unit_test(threads_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

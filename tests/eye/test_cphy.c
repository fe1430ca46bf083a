#include <math.h>

#include "eye/link/gaussian.h"
#include "eye/opening/peak_distortion.h"
#include "support/eyes.h"
#include "support/testing.h"

#define IDEAL NO_PADS NO_EQUALISER "eye.bits=3000 "

static const test_channel six = {SIGNALLING_CPHY, 2.5e9, {.delay = 0.3e-9}};
static const test_channel eighteen = {SIGNALLING_CPHY18, 2.5e9, {.delay = 0.3e-9}};

static void a_perfect_trio_opens_between_its_nearest_levels(void **state)
{
    (void)state;
    const test_channel channels[] = {six, eighteen};
    const double heights[] = {0.25, 0.5 / 3};
    for (size_t index = 0; index < COUNT_OF(channels); index++) {
        const eye_metrics eye = eye_of(channels[index], IDEAL NO_JITTER "tx.rise=0.1UI");
        assert_near(eye.worst_height_v, heights[index], 2e-4);
        assert_near(eye.height_v, heights[index], 2e-4);
        assert_near(eye.simulated_height_v, heights[index], 2e-4);
    }
}

/* Between a strong and a weak level, a pair crosses a third or two thirds of the way. Between equal
 * ones, as when one pair crosses or all three, it does so half way. */
static void switching_jitter_follows_from_the_levels(void **state)
{
    (void)state;
    const double spread = 2 * gaussian_deviations(1.0 / 3) * 0.25 / 1.683242;
    const eye_metrics eye = eye_of(six, IDEAL NO_JITTER);
    assert_near(eye.switching_jitter_ui[0], 0, 1e-3);
    assert_near(eye.switching_jitter_ui[1], spread, 2e-3);
    assert_near(eye.switching_jitter_ui[2], 0, 1e-3);
    assert_near(eye_of(six, IDEAL "tx.dj=0.1UI").switching_jitter_ui[1], spread, 2e-3);
    assert_near(eye.worst_width_ui, 1 - spread, 2e-3);
    assert_near(eye.width_ui, 1 - spread - 3e-3, 3e-3);
}

/* The trigger moves with the closing edge, so only the opening side is jittered, by both edges. */
static void the_trigger_raises_random_jitter_by_root_two(void **state)
{
    (void)state;
    const double steady = eye_of(six, IDEAL NO_JITTER).width_ui;
    const double lost = steady - eye_of(six, IDEAL "tx.dj=0UI tx.rj=0.01UI").width_ui;
    assert_near(lost, sqrt(2) * 0.01 * 6.9, 0.004);
    const eye_metrics bounded = eye_of(six, IDEAL "tx.dj=0.08UI tx.rj=0UI");
    assert_near(steady - bounded.width_ui, 0.08, 0.003);
    assert_near(bounded.simulated_width_ui, bounded.width_ui, 0.003);
}

static void the_largest_jitter_closes_a_trio(void **state)
{
    (void)state;
    assert_near(eye_of(eighteen, IDEAL "tx.dj=1UI tx.rj=0.2UI").mask_ratio, 0, 0);
    assert_near(eye_of(six, IDEAL "tx.dj=0UI tx.rj=0.2UI rx.dj=1UI").mask_ratio, 0, 0);
}

static void noise_closes_a_trio_as_it_does_a_pair(void **state)
{
    (void)state;
    const eye_metrics eye = eye_of(six, IDEAL NO_JITTER "tx.rise=0.1UI rx.noise=4mV");
    assert_near(eye.height_v, 0.25 - 2 * 4e-3 * 7.03, 1e-3);
}

enum {
    FEW = 4 /* cursors that are not zero, from the one before the main one */
};

static double lowest_by_trying_all(const cursor_table *table, size_t threshold)
{
    const constellation *code = table->code;
    double lowest = INFINITY;
    for (size_t all = 0; all < (size_t)pow((double)code->states, FEW) * code->receivers; all++) {
        const size_t receiver = all % code->receivers;
        size_t states[FEW];
        bool legal = true;
        double sum = 0;
        for (size_t place = 0, rest = all / code->receivers; place < FEW;
             place++, rest /= code->states) {
            states[place] = rest % code->states;
            legal = legal &&
                    (place == 0 || constellation_allows(code, states[place], states[place - 1]));
            for (size_t axis = 0; axis < code->axes; axis++) {
                sum += code->level[states[place]][axis] *
                       cursor_row(table, MAIN_CURSOR - 1 + place, receiver, axis)[0];
            }
        }
        lowest = legal && code->rank[states[1]][receiver] > threshold ? fmin(lowest, sum) : lowest;
    }
    return lowest;
}

static void peak_distortion_is_that_of_the_worst_legal_sequence(void **state)
{
    (void)state;
    static phase_row rows[(MAIN_CURSOR + FEW) * MAX_RECEIVERS * MAX_AXES];
    random_stream stream = {11};
    for (signalling kind = SIGNALLING_CPHY; kind <= SIGNALLING_CPHY18; kind++) {
        const constellation code = constellation_of(kind);
        const cursor_table table = {&code, 1, &(cursor_source){.count = MAIN_CURSOR + FEW}, rows};
        for (size_t term = 0; term < (size_t)FEW * MAX_RECEIVERS * MAX_AXES; term++) {
            rows[(size_t)(MAIN_CURSOR - 1) * MAX_RECEIVERS * MAX_AXES + term][0] =
                (float)random_normal(&stream);
        }
        const opening worst = peak_distortion(&table, 1);
        for (size_t threshold = 0; threshold < code.thresholds; threshold++) {
            assert_near(worst.upper[threshold][0], lowest_by_trying_all(&table, threshold), 1e-5);
        }
    }
}

static void the_worst_pattern_is_legal_and_worse_than_random_words(void **state)
{
    (void)state;
    const test_channel trios = {SIGNALLING_CPHY, 2e9, {42, 0.7e-9, 0.6, 0.4}, 2, 0.05};
    test_eye eye;
    eye_prepare(&eye, trios, NO_JITTER "eye.pattern=worst eye.bits=3000");
    eye_judge_first_lane(&eye);
    for (size_t source = 0; source < 2; source++) {
        lc_error error;
        byte_run states;
        assert_ok(
            worst_pattern(&eye.memory, &eye.lane.table, source, TABLE_CENTRE, &states, &error));
        for (size_t place = 0; place < states.count; place++) {
            assert_true(constellation_allows(&eye.link.code, states.items[place],
                                             states.items[(place + 1) % states.count]));
        }
    }
    const eye_metrics *worst = eye_finish(&eye);
    assert_true(worst->simulated_height_v <
                eye_of(trios, NO_JITTER "eye.bits=3000").simulated_height_v);
    /* The pattern also lines up hundreds of tiny cursors, which is far rarer than the BER. */
    assert_near(worst->height_v, worst->simulated_height_v + 1e-3, 2e-3);
    eye_release(&eye);
}

static void the_search_opens_a_lossy_trio(void **state)
{
    (void)state;
    test_eye eye;
    eye_prepare(&eye, (test_channel){SIGNALLING_CPHY, 3.5e9, {50, 0.5e-9, 1.2, 0.8}},
                "rx.ctle=off eye.bits=0");
    const eye_metrics *metrics = eye_finish(&eye);
    assert_true(eye.result.equaliser.deemphasis_db > 0);
    assert_true(metrics->mask_ratio > eye.result.unequalised.mask_ratio + 0.1);
    eye_release(&eye);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_perfect_trio_opens_between_its_nearest_levels),
        cmocka_unit_test(switching_jitter_follows_from_the_levels),
        cmocka_unit_test(the_trigger_raises_random_jitter_by_root_two),
        cmocka_unit_test(the_largest_jitter_closes_a_trio),
        cmocka_unit_test(noise_closes_a_trio_as_it_does_a_pair),
        cmocka_unit_test(peak_distortion_is_that_of_the_worst_legal_sequence),
        cmocka_unit_test(the_worst_pattern_is_legal_and_worse_than_random_words),
        cmocka_unit_test(the_search_opens_a_lossy_trio),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

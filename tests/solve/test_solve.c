/* Solutions against closed forms and published tables, and against a fresh check of each answer. */
#include <math.h>
#include <stdlib.h>

#include "solve/solution.h"
#include "support/channels.h"

#define AGILEX " --set profile=agilex3 --set rate=2.5Gbps --set checks=masks"
#define FLEX "cable:name=flex,length=100mm,loss=20dB/m@1.25GHz+55dB/m@5GHz"
#define BOARD "trace:name=main,type=stripline,width=5mil,spacing=5mil,height=5mil,length=100mm"

static lc_solution *solve(const char *words, const char *key, const char *within)
{
    lc_error error;
    lc_channel *channel = channel_of(words);
    lc_solution *solution = NULL;
    assert_ok(lc_solve_limit(channel, key, within, &solution, &error));
    lc_channel_free(channel);
    return solution;
}

static void a_protected_limit_is_not_named_for_its_waveform(void **state)
{
    (void)state;
    lc_solution *solution =
        solve("rpi-15pin:name=flex,lanes=3 --set link_frequency=450MHz --set clock=3",
              "flex.length", "1.15m:1.3m");
    assert_string_equal(lc_solution_limited_by(solution), "lp-glitch");
    lc_solution_free(solution);
}

static void the_equaliser_that_a_rate_turns_on_is_named(void **state)
{
    (void)state;
    lc_solution *solution =
        solve("reference:class=standard --set checks=eye", "rate", "5.99Gbps:6Gbps");
    char *text = NULL;
    assert_int_equal(lc_solution_format(solution, LC_FORMAT_TEXT, &text, NULL), LC_OK);
    assert_contains(text, "the eye at 6 Gbps has");
    assert_contains(text, "CTLE");
    free(text);
    lc_solution_free(solution);
}

static void the_longest_cable_spends_the_whole_loss_limit(void **state)
{
    (void)state;
    lc_solution *solution = solve(FLEX AGILEX, "flex.length", NULL);
    assert_near(lc_solution_value(solution), 6.8 / 20, 2e-4);
    assert_string_equal(lc_solution_limited_by(solution), "insertion-loss");
    assert_int_equal(verdict_with(FLEX AGILEX, solution->limit.flags), LC_VERDICT_PASS);
    assert_int_equal(verdict_with(FLEX AGILEX, "--set flex.length=340.2mm"), LC_VERDICT_FAIL);
    lc_solution_free(solution);
}

/* The table allows 125 mm at 1 Gbps, 60 mm at 1.5, 90 mm at 2.1 and 150 mm at 2.5. */
static void every_passing_range_of_rates_is_found(void **state)
{
    (void)state;
    lc_solution *solution =
        solve(BOARD " cable:loss=1.3dB@750MHz --set profile=qualcomm-csi --set checks=masks",
              "rate", NULL);
    const limit_answer *answer = &solution->limit;
    assert_int_equal(answer->range_count, 2);
    assert_near(answer->ranges[0].high.value, 1e9, 0);
    assert_string_equal(answer->ranges[0].high.beyond.check.id, "trace-length");
    assert_near(answer->ranges[1].low.value, 2.101e9, 0);
    assert_near(lc_solution_value(solution), 2.5e9, 0);
    assert_null(lc_solution_limited_by(solution));
    lc_solution_free(solution);
}

/* A lossless line reflects (z^2 - 1) / (z^2 + 1) where it is a quarter wave long. */
static void a_window_is_found_between_too_little_and_too_much(void **state)
{
    (void)state;
    lc_solution *solution = solve("cable:name=flex,z=20ohm,loss=0dB@1GHz" AGILEX, "flex.z", NULL);
    const double most = pow(10, -12.0 / 20);
    const double ratio = sqrt((1 + most) / (1 - most));
    assert_int_equal(solution->limit.range_count, 1);
    assert_near(solution->limit.ranges[0].low.value, 100 / ratio, 0.2);
    assert_near(solution->limit.ranges[0].high.value, 100 * ratio, 0.2);
    lc_solution_free(solution);
}

static void a_key_that_only_helps_gives_its_least(void **state)
{
    (void)state;
    const char *words = FLEX " --set rate=1Gbps --set eye.bits=1000";
    lc_solution *solution = solve(words, "tx.swing", "20mV:300mV");
    assert_string_equal(solution->limit.superlative, "least");
    assert_string_equal(lc_solution_limited_by(solution), "eye");
    assert_true(lc_solution_value(solution) > 0.070 && lc_solution_value(solution) < 0.120);
    assert_int_equal(verdict_with(words, solution->limit.flags), LC_VERDICT_PASS);
    lc_solution_free(solution);
}

static void neither_a_failure_nor_an_open_check_is_an_answer(void **state)
{
    (void)state;
    lc_solution *solution =
        solve(FLEX " cable:loss=8dB@1.25GHz+17dB@5GHz" AGILEX, "flex.length", NULL);
    assert_int_equal(lc_solution_verdict(solution), LC_VERDICT_FAIL);
    assert_true(isnan(lc_solution_value(solution)));
    assert_string_equal(lc_solution_limited_by(solution), "insertion-loss");
    lc_solution_free(solution);

    solution = solve(FLEX AGILEX " --set strict=true", "flex.length", NULL);
    assert_int_equal(lc_solution_verdict(solution), LC_VERDICT_INCOMPLETE);
    assert_true(isnan(lc_solution_value(solution)));
    lc_solution_free(solution);
}

static void bad_questions_are_refused(void **state)
{
    (void)state;
    lc_error error;
    lc_solution *solution = NULL;
    lc_channel *channel = channel_of(FLEX);
    assert_refused(lc_solve_limit(channel, "flex.length", NULL, &solution, &error), "rate");
    assert_refused(lc_solve_limit(channel, "flex.lenght", NULL, &solution, &error), "length");
    assert_refused(lc_solve_limit(channel, "flex.loss", NULL, &solution, &error), "not a number");
    assert_refused(lc_solve_limit(channel, "flex.length", "1m", &solution, &error), "LOW:HIGH");
    assert_refused(lc_solve_limit(channel, "flex.length", "2m:1m", &solution, &error),
                   "lower to a higher");
    assert_refused(lc_solve_limit(channel, "rate", "20Gbps:30Gbps", &solution, &error), "outside");
    assert_refused(lc_solve_impedance(channel, NULL, "100ohm", &solution, &error), "0 traces");
    assert_refused(lc_solve_throughput(channel, "10", &solution, &error), "unit");
    assert_refused(lc_solve_budget(NULL, "3Gbps", NULL, &solution, &error), "2.5 Gbps");
    assert_refused(lc_solve_budget(NULL, NULL, "1dB", &solution, &error), "needs a rate");
    assert_refused(lc_solve_budget("dphy", NULL, NULL, &solution, &error), "no table");
    assert_null(solution);
    lc_channel_free(channel);
}

static double elliptic_ratio(double modulus)
{
    double means[2][2] = {{1, modulus}, {1, sqrt(1 - modulus * modulus)}};
    for (size_t step = 0; step < 40; step++) {
        double *pair = means[step % 2];
        const double arithmetic = (pair[0] + pair[1]) / 2;
        pair[1] = sqrt(pair[0] * pair[1]);
        pair[0] = arithmetic;
    }
    return means[1][0] / means[0][0];
}

/* Cohn, "Shielded coupled-strip transmission line", 1955: the odd mode of thin strips. */
static void a_solved_width_has_cohns_impedance(void **state)
{
    (void)state;
    lc_error error;
    lc_channel *channel =
        channel_of("trace:type=stripline,thickness=0,spacing=150um,height=200um,dk=4,df=0");
    lc_solution *solution = NULL;
    assert_ok(lc_solve_impedance(channel, NULL, "90ohm", &solution, &error));
    const double width = lc_solution_value(solution);
    const double modulus = tanh(PI * width / 800e-6) / tanh(PI * (width + 150e-6) / 800e-6);
    assert_near(2 * 30 * PI / sqrt(4) * elliptic_ratio(modulus), 90, 0.3);
    lc_solution_free(solution);

    assert_ok(lc_solve_impedance(channel, "trace.spacing", "200ohm", &solution, &error));
    assert_int_equal(lc_solution_verdict(solution), LC_VERDICT_FAIL);
    assert_true(isnan(lc_solution_value(solution)));
    lc_solution_free(solution);
    lc_channel_free(channel);
}

static void each_signalling_shares_the_throughput_among_its_lanes(void **state)
{
    (void)state;
    lc_error error;
    lc_channel *channel = channel_of(FLEX AGILEX);
    lc_solution *solution = NULL;
    assert_ok(lc_solve_throughput(channel, "20Gbps", &solution, &error));
    const throughput_option *options = solution->throughput.options;
    assert_int_equal(options[SIGNALLING_DPHY].lanes, 8);
    assert_int_equal(options[SIGNALLING_DPHY].wires, 18);
    assert_near(options[SIGNALLING_DPHY].symbol_rate, 2.5e9, 0);
    assert_int_equal(options[SIGNALLING_CPHY].wires, 6); /* one trio would need 8.75 Gsps */
    assert_near(options[SIGNALLING_CPHY].symbol_rate, 20e9 / 2 * 7 / 16, 0);
    assert_near(options[SIGNALLING_CPHY18].symbol_rate, 20e9 * 9 / 32, 0);
    assert_near(lc_solution_value(solution), 3, 0);
    lc_solution_free(solution);
    lc_channel_free(channel);
}

static double longest_trace(const char *rate, const char *cable_loss)
{
    lc_error error;
    lc_solution *solution = NULL;
    assert_ok(lc_solve_budget(NULL, rate, cable_loss, &solution, &error));
    const double length = lc_solution_value(solution);
    assert_int_equal(lc_solution_verdict(solution) == LC_VERDICT_FAIL, isnan(length) != 0);
    lc_solution_free(solution);
    return length;
}

static void the_budget_takes_the_next_row_up_and_includes_its_bounds(void **state)
{
    (void)state;
    assert_near(longest_trace("1Gbps", "0.75dB"), 0.200, 1e-12);
    assert_near(longest_trace("1Gbps", "-0.76dB"), 0.125, 1e-12);
    assert_near(longest_trace("1001Mbps", "0.76dB"), 0.145, 1e-12);
    assert_near(longest_trace("2.1Gbps", NULL), 0.170, 1e-12);
    assert_true(isnan(longest_trace("1Gbps", "1.41dB")));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_longest_cable_spends_the_whole_loss_limit),
        cmocka_unit_test(every_passing_range_of_rates_is_found),
        cmocka_unit_test(a_window_is_found_between_too_little_and_too_much),
        cmocka_unit_test(a_key_that_only_helps_gives_its_least),
        cmocka_unit_test(neither_a_failure_nor_an_open_check_is_an_answer),
        cmocka_unit_test(a_protected_limit_is_not_named_for_its_waveform),
        cmocka_unit_test(the_equaliser_that_a_rate_turns_on_is_named),
        cmocka_unit_test(bad_questions_are_refused),
        cmocka_unit_test(a_solved_width_has_cohns_impedance),
        cmocka_unit_test(each_signalling_shares_the_throughput_among_its_lanes),
        cmocka_unit_test(the_budget_takes_the_next_row_up_and_includes_its_bounds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

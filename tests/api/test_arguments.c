/* What every public function does with arguments that it cannot use. */
#include <math.h>

#include "lanecheck/lanecheck.h"
#include "support/testing.h"

#define assert_misuse(call) assert_int_equal((call), LC_ERROR_USAGE)

/* The output starts as rubbish, which a caller's clean-up would free. */
#define assert_cleared(output, call)         \
    do {                                     \
        (output) = (void *)&error;           \
        assert_int_not_equal((call), LC_OK); \
        assert_null(output);                 \
    } while (0)

static const int NO_SUCH_VALUE = 77;

static lc_channel *short_cable(void)
{
    lc_error error;
    lc_channel *channel = NULL;
    assert_ok(lc_channel_create(&channel, &error));
    assert_ok(lc_channel_add(channel, "cable:length=100mm,loss=1dB@1GHz", &error));
    assert_ok(lc_channel_set(channel, "rate", "1Gbps", &error));
    assert_ok(lc_channel_set(channel, "checks", "masks", &error));
    return channel;
}

static void networks_refuse_what_is_missing(void **state)
{
    (void)state;
    lc_error error;
    const double hz = 1e9;
    const lc_complex s = {0.5, 0};
    lc_network *one_port = NULL;
    lc_network *made;
    assert_ok(lc_network_create(1, 1, &hz, &s, 50, &one_port, &error));
    assert_cleared(made, lc_network_create(1, 1, NULL, &s, 50, &made, &error));
    assert_cleared(made, lc_network_create(1, 1, &hz, NULL, 50, &made, &error));
    assert_cleared(made, lc_network_create(1, 1, &hz, &s, NAN, &made, &error));
    assert_cleared(made, lc_network_cascade(one_port, NULL, &made, &error));
    assert_cleared(made, lc_network_cascade(one_port, one_port, &made, &error));
    assert_cleared(made, lc_network_read(NULL, &made, &error));
    assert_cleared(made, lc_network_read(scratch_path("absent.s2p"), &made, NULL));
    assert_misuse(lc_network_read("a.s2p", NULL, NULL));
    assert_misuse(lc_network_renormalise(NULL, 50, NULL));
    assert_misuse(lc_network_renormalise(one_port, -50, NULL));
    assert_refused(lc_network_write(one_port, NULL, LC_TOUCHSTONE_AUTO, LC_TOUCHSTONE_RI, &error),
                   "lc_network_write: `path` is NULL");
    lc_network_free(one_port);
}

static void channels_refuse_what_is_missing(void **state)
{
    (void)state;
    lc_error error;
    lc_channel *channel = short_cable();
    lc_network *network;
    lc_result *result;
    lc_info *info;
    assert_misuse(lc_channel_create(NULL, NULL));
    assert_misuse(lc_channel_add(NULL, "via", NULL));
    assert_misuse(lc_channel_add(channel, NULL, NULL));
    assert_misuse(lc_channel_set(channel, NULL, "1Gbps", NULL));
    assert_misuse(lc_channel_set(channel, "rate", NULL, NULL));
    assert_cleared(network, lc_channel_read_network(NULL, &network, &error));
    assert_cleared(network, lc_channel_cascade(NULL, &network, &error));
    assert_cleared(info, lc_channel_info(NULL, NULL, &info, &error));
    assert_cleared(result, lc_channel_check(NULL, LC_DETAIL_NUMBERS, &result, &error));
    assert_cleared(result, lc_channel_check(channel, (lc_detail)NO_SUCH_VALUE, &result, &error));
    assert_contains(error.message, "`detail` cannot be 77");
    lc_channel_free(channel);
}

static void texts_are_null_after_any_failure(void **state)
{
    (void)state;
    lc_error error;
    lc_channel *channel = short_cable();
    lc_result *result = NULL;
    assert_ok(lc_channel_check(channel, LC_DETAIL_NUMBERS, &result, &error));
    const lc_format unknown = (lc_format)NO_SUCH_VALUE;
    const char *absent = scratch_path("absent.jsonl");
    char *text;
    assert_cleared(text, lc_profile_text("no-such-profile", &text, &error));
    assert_cleared(text, lc_text_escape(NULL, &text, &error));
    assert_cleared(text, lc_info_format(NULL, LC_FORMAT_TEXT, &text, &error));
    assert_cleared(text, lc_solution_format(NULL, LC_FORMAT_JSON, &text, &error));
    assert_cleared(text, lc_result_format(result, unknown, &text, &error));
    assert_cleared(text, lc_result_format_against(result, absent, LC_FORMAT_JSON, &text, &error));
    assert_misuse(lc_result_format_against(result, absent, unknown, &text, NULL));
    assert_misuse(lc_keys_text(NULL, NULL));
    assert_misuse(lc_result_write_report(result, NULL, NULL, LC_PLOT_SVG, NULL));
    lc_report *report;
    lc_verdict gated;
    assert_misuse(lc_report_open(NULL, NULL, NULL, LC_PLOT_SVG, NULL, NULL));
    assert_misuse(lc_report_open(NULL, "1dB", NULL, LC_PLOT_SVG, &report, NULL));
    assert_misuse(lc_report_format(NULL, result, LC_FORMAT_TEXT, &text, &gated, NULL));
    assert_misuse(lc_report_write(NULL, result, NULL));
    lc_report_close(report);
    assert_misuse(lc_result_find_fixes(result, NULL, NULL));
    lc_result_free(result);
    lc_channel_free(channel);
}

static void solvers_and_studies_refuse_what_is_missing(void **state)
{
    (void)state;
    lc_error error;
    lc_channel *channel = short_cable();
    lc_solution *solution;
    lc_study *study;
    assert_cleared(solution, lc_solve_limit(NULL, "rate", NULL, &solution, &error));
    assert_cleared(solution, lc_solve_limit(channel, NULL, NULL, &solution, &error));
    assert_cleared(solution, lc_solve_impedance(channel, NULL, NULL, &solution, &error));
    assert_cleared(solution, lc_solve_throughput(channel, NULL, &solution, &error));
    assert_misuse(lc_solve_budget(NULL, NULL, NULL, NULL, NULL));
    assert_cleared(study, lc_study_create((lc_study_kind)NO_SUCH_VALUE, NULL, &study, &error));
    assert_misuse(lc_study_add(NULL, "via", NULL));
    assert_misuse(lc_study_set(NULL, "seed", "1", NULL));
    lc_verdict verdict = LC_VERDICT_PASS;
    assert_misuse(lc_study_run(NULL, LC_FORMAT_TEXT, NULL, NULL, &verdict, NULL));
    assert_int_equal(verdict, LC_VERDICT_ERROR);
    lc_channel_free(channel);
}

static void what_a_failed_call_left_is_never_a_pass(void **state)
{
    (void)state;
    assert_int_equal(lc_result_verdict(NULL), LC_VERDICT_ERROR);
    assert_int_equal(lc_solution_verdict(NULL), LC_VERDICT_ERROR);
    assert_int_equal(lc_network_ports(NULL) + lc_network_points(NULL), 0);
    assert_true(isnan(lc_network_frequency_hz(NULL, 0)));
    assert_true(isnan(lc_network_reference_ohm(NULL, 0)));
    assert_true(isnan(lc_network_s(NULL, 0, 0, 0).re));
    assert_true(isnan(lc_solution_value(NULL)));
    assert_null(lc_result_check(NULL, 0));
    assert_null(lc_result_warning(NULL, 0));
    assert_null(lc_info_warning(NULL, 0));
    assert_null(lc_network_warning(NULL, 0));
    assert_null(lc_network_remark(NULL, 0));
    assert_null(lc_solution_warning(NULL, 0));
    assert_null(lc_solution_limited_by(NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(networks_refuse_what_is_missing),
        cmocka_unit_test(channels_refuse_what_is_missing),
        cmocka_unit_test(texts_are_null_after_any_failure),
        cmocka_unit_test(solvers_and_studies_refuse_what_is_missing),
        cmocka_unit_test(what_a_failed_call_left_is_never_a_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "check/info.h"
#include "lanecheck/report.h"
#include "support/sample_result.h"
#include "support/testing.h"

/* Runs of spaces become one, so that a row can be matched without its padding. */
static char *squeezed(char *text)
{
    char *end = text;
    for (const char *at = text; *at != '\0'; at++) {
        if (at[0] != ' ' || at[1] != ' ') {
            *end++ = *at;
        }
    }
    *end = '\0';
    return text;
}

/* Releases `result`. */
static char *text_of(lc_result *result, lc_format format)
{
    lc_error error;
    char *text = NULL;
    assert_ok(lc_result_format(result, format, &text, &error));
    lc_result_free(result);
    return squeezed(text);
}

static void a_check_shows_its_rows_then_the_verdict_then_the_fix(void **state)
{
    (void)state;
    static const char *const in_order[] = {
        "camera: D-PHY at 2.5 Gbps, 1 data lane and a clock\n",
        "board board 80 mm 500 ps -1.00 dB board.s8p ports=1-5+2-6+3-7+4-8\n",
        "cable loss=2.1dB@1.25GHz\n",
        "1 -3.10 dB 1.2 ns 4.8 ps 0.0 ps 212 mV 0.66 UI\n",
        "FAIL return-loss -10.0 dB -12.0 dB -2.00 dB 1.571 GHz published lane 1, far end\n",
        "incomplete insertion-loss-5ghz the data stops at 3 GHz\n",
        "skipped mode-conversion no segment tells of it\n",
        "the best found is 7 dB de-emphasis and 2 DFE taps\n",
        "without an equaliser, the eye is closed (-12 mV)\n",
        "the least that passes is 3.5 dB de-emphasis\n",
        "Standard or better\n",
        "a remark\n",
        "FAIL 1 failed, 1 incomplete, 2 passed, 1 skipped\n",
        "flex contributes most to return-loss\n",
        "back-drill via: it is then incomplete (--set via.backdrill=0.2mm)\n"};
    char *text = text_of(sample_result("camera", "flex"), LC_FORMAT_TEXT);
    const char *rest = text;
    for (size_t i = 0; i < COUNT_OF(in_order); i++) {
        assert_contains(rest, in_order[i]);
        rest = strstr(rest, in_order[i]);
    }
    assert_null(strstr(text, "a warning"));
    assert_null(strstr(text, "nan"));
    free(text);
}

static void the_eye_alone_shows_each_engine_and_what_closes_it(void **state)
{
    (void)state;
    lc_result *result = sample_result("camera", "flex");
    result->eye_only = true;
    char *text = text_of(result, LC_FORMAT_TEXT);
    assert_contains(text, "at BER 1e-12 peak distortion bit by bit errors\n"
                          "lane 1 1.25 212 mV by 0.66 UI 220 mV by 0.85 UI 230 mV by 0.74 UI 0 in");
    assert_contains(text, "clock opening clock skew\nlane 1 300 mV 0.012 UI\n");
    assert_contains(text, "loss reflections crosstalk jitter noise\n"
                          "lane 1 110.0 mV 40.0 mV 20.0 mV 18.0 mV 0.0 mV\n");
    free(text);
}

static void lanes_that_read_alike_share_a_row(void **state)
{
    (void)state;
    lc_result *result = sample_result("camera", "flex");
    lane_result lanes[] = {result->lanes[0], result->lanes[0], result->lanes[0]};
    lanes[1].nyquist_loss_db = -3.101;
    lanes[2].nyquist_loss_db = -3.11;
    result->lanes = lanes;
    result->lane_count = COUNT_OF(lanes);
    char *text = text_of(result, LC_FORMAT_TEXT);
    assert_contains(text, "\n1-2 -3.10 dB 1.2 ns 4.8 ps 0.0 ps 212 mV 0.66 UI\n3 -3.11 dB");
    assert_contains(text, "2.5 Gbps a lane, 7.5 Gbps over 3 lanes\n");
    free(text);
}

static void only_the_colour_format_holds_escape_codes(void **state)
{
    (void)state;
    char *plain = text_of(sample_result("a\033[2Jb\nPASS", "\033]0;x\a"), LC_FORMAT_TEXT);
    assert_null(strpbrk(plain, "\033\a"));
    assert_contains(plain, "a\\x1b[2Jb\\nPASS: D-PHY");
    char *coloured = text_of(sample_result("a\033[2Jb", "flex"), LC_FORMAT_COLOUR);
    assert_contains(coloured, "\033[1;31mFAIL\033[0m");
    assert_null(strstr(coloured, "\033[2J"));
    free(plain);
    free(coloured);
}

static void info_shows_the_file_and_its_matrix(void **state)
{
    (void)state;
    const double complex s[] = {0, -0.5 * I, 0.1, 0};
    const double references[] = {50, 75};
    const lc_info info = {.name = "a",
                          .path = "a.s2p",
                          .ports = 2,
                          .delay_s = NAN,
                          .differential_ohm = NAN,
                          .common_ohm = NAN,
                          .single_ended_ohm = 48.26,
                          .points = 3,
                          .f_max_hz = 2e9,
                          .facts = {"2.0", "RI", "S"},
                          .reference = references,
                          .quality = {{99.9999, 1.0002, 1e9}, {NAN, NAN, NAN}, {100, NAN, NAN}},
                          .at_hz = 1e9,
                          .s = s};
    lc_error error;
    char *text = NULL;
    assert_ok(lc_info_format(&info, LC_FORMAT_TEXT, &text, &error));
    assert_contains(squeezed(text), "reference 50, 75 ohm\nport map none found\n");
    assert_contains(text, "impedance 48.3 ohm single-ended\n");
    assert_contains(text, "passivity 99.99 %; worst at 1 GHz, with a gain of 1.0002\ncausality");
    assert_contains(text, "to 1 0 -6.02 -90\nto 2 -20.00 0 0\n");
    free(text);
}

static void an_unknown_format_is_refused(void **state)
{
    (void)state;
    lc_result *result = sample_result("camera", "flex");
    lc_error error;
    char *text = NULL;
    assert_refused(lc_result_format(result, (lc_format)9, &text, &error), "`format` cannot be 9");
    assert_refused(lc_result_format(NULL, LC_FORMAT_TEXT, &text, &error), "`result` is NULL");
    lc_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_check_shows_its_rows_then_the_verdict_then_the_fix),
        cmocka_unit_test(the_eye_alone_shows_each_engine_and_what_closes_it),
        cmocka_unit_test(lanes_that_read_alike_share_a_row),
        cmocka_unit_test(only_the_colour_format_holds_escape_codes),
        cmocka_unit_test(info_shows_the_file_and_its_matrix),
        cmocka_unit_test(an_unknown_format_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

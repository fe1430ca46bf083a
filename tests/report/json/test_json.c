#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "lanecheck/report.h"
#include "report/json/result_json.h"
#include "support/sample_result.h"
#include "support/testing.h"

/* Releases `text`. */
static json_t *parsed_line(char *text)
{
    assert_ptr_equal(strchr(text, '\n'), text + strlen(text) - 1);
    json_t *document = json_loads(text, JSON_REJECT_DUPLICATES, NULL);
    assert_non_null(document);
    free(text);
    return document;
}

/* Releases `result`. */
static json_t *document_of(lc_result *result)
{
    lc_error error;
    char *text = NULL;
    assert_ok(lc_result_format(result, LC_FORMAT_JSON, &text, &error));
    lc_result_free(result);
    return parsed_line(text);
}

/* `path` is such as "lanes/0/eye". */
static const json_t *at(const json_t *value, const char *path)
{
    while (*path != '\0') {
        const size_t length = strcspn(path, "/");
        value = json_is_array(value) ? json_array_get(value, strtoul(path, NULL, 10))
                                     : json_object_getn(value, path, length);
        path += length + (path[length] == '/');
    }
    return value;
}

static void assert_number(const json_t *document, const char *path, double want)
{
    assert_true(json_is_number(at(document, path)));
    assert_near(json_number_value(at(document, path)), want, 1e-9 * fabs(want));
}

static void assert_text(const json_t *document, const char *path, const char *want)
{
    assert_true(json_is_string(at(document, path)));
    assert_string_equal(json_string_value(at(document, path)), want);
}

static void each_number_is_under_its_own_key(void **state)
{
    (void)state;
    static const struct {
        const char *path;
        double value;
    } numbers[] = {{"schema", 1},
                   {"rate_bps", 2.5e9},
                   {"checks/1/value", -10},
                   {"checks/1/limit", -12},
                   {"checks/1/margin", -2},
                   {"checks/1/frequency_hz", 1.571e9},
                   {"lanes/0/nyquist_loss_db", -3.1},
                   {"lanes/0/delay_s", 1.2e-9},
                   {"lanes/0/inter_skew_s", 4.8e-12},
                   {"lanes/0/eye/height_v", 0.212},
                   {"lanes/0/eye/width_ui", 0.66},
                   {"lanes/0/eye/worst_height_v", 0.22},
                   {"lanes/0/eye/worst_width_ui", 0.85},
                   {"lanes/0/eye/simulated_height_v", 0.23},
                   {"lanes/0/eye/simulated_width_ui", 0.74},
                   {"lanes/0/eye/closure/loss_v", 0.11},
                   {"lanes/0/eye/closure/reflections_v", 0.04},
                   {"lanes/0/eye/closure/crosstalk_v", 0.02},
                   {"lanes/0/eye/closure/jitter_v", 0.018},
                   {"lanes/0/eye/clock_height_v", 0.3},
                   {"lanes/1/lane", 2},
                   {"eye/worst_lane", 1},
                   {"eye/equaliser/deemphasis_db", 7},
                   {"eye/least_passing/deemphasis_db", 3.5},
                   {"eye/unequalised/height_v", -0.012},
                   {"segments/1/length_m", 0.1524}};
    json_t *document = document_of(sample_result("camera", "flex"));
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        assert_number(document, numbers[i].path, numbers[i].value);
    }
    assert_text(document, "verdict", "fail");
    assert_text(document, "checks/1/segment", "flex");
    assert_text(document, "segments/0/port_map", "1-5+2-6+3-7+4-8");
    assert_text(document, "settings/rate", "2.5Gbps");
    assert_text(document, "settings/flex.loss", "2.1dB@1.25GHz");
    assert_text(document, "fixes/0/cures/1", "eye");
    assert_text(document, "warnings/0", "a warning");
    json_decref(document);
}

static void what_is_unknown_is_left_out(void **state)
{
    (void)state;
    static const char *const absent[] = {
        "checks/2/value",      "checks/2/where",     "lanes/1/eye", "lanes/0/eye/switching_jitter",
        "segments/1/f_max_hz", "eye/equaliser/ctle", "max_trace_m", "error"};
    json_t *document = document_of(sample_result("camera", "flex"));
    for (size_t i = 0; i < COUNT_OF(absent); i++) {
        assert_null(at(document, absent[i]));
    }
    assert_false(signbit(json_real_value(at(document, "lanes/0/intra_skew_s"))));
    json_decref(document);
}

static void any_bytes_in_a_name_stay_text(void **state)
{
    (void)state;
    json_t *document = document_of(sample_result("a\"b\n\033[2J\u00b5", "caf\xe9"));
    assert_text(document, "name", "a\"b\n\033[2J\u00b5");
    assert_text(document, "segments/1/name", "caf\ufffd");
    assert_text(document, "settings/caf\ufffd.loss", "2.1dB@1.25GHz");
    json_decref(document);
}

static void a_channel_that_was_not_read_has_its_error(void **state)
{
    (void)state;
    lc_error error;
    lc_result *result = NULL;
    assert_ok(result_of_error("broken", "broken.s4p:3: cut short", &result, &error));
    json_t *document = document_of(result);
    assert_text(document, "verdict", "error");
    assert_text(document, "error", "broken.s4p:3: cut short");
    assert_true(json_is_array(at(document, "checks")));
    assert_null(at(document, "signalling"));
    json_decref(document);
}

static void info_counts_ports_from_one_and_gives_the_matrix_by_rows(void **state)
{
    (void)state;
    const double complex s[] = {0.1, 0.2 + 0.3 * I, 0.123456789012, 0.4};
    const double delays[] = {NAN};
    const lc_info info = {.name = "a",
                          .path = "a.s2p",
                          .ports = 2,
                          .map = {1, {{1, 0}}},
                          .wire_delays = delays,
                          .differential_ohm = NAN,
                          .common_ohm = NAN,
                          .single_ended_ohm = NAN,
                          .s = s};
    lc_error error;
    char *text = NULL;
    assert_ok(lc_info_format(&info, LC_FORMAT_JSON, &text, &error));
    assert_contains(text, "\"thru\":[[2,1]]");
    assert_contains(text, "\"wire_delays_s\":[null]");
    assert_contains(text, "\"s\":[[[0.1,0.0],[0.2,0.3]],[[0.123456789,0.0],[0.4,0.0]]]");
    json_t *document = parsed_line(text);
    assert_null(at(document, "impedance"));
    json_decref(document);
}

static size_t allocations_left;

static void *rationed(size_t size)
{
    return allocations_left-- == 0 ? NULL : malloc(size);
}

static void any_failed_allocation_is_reported(void **state)
{
    (void)state;
    lc_result *result = sample_result("camera", "flex");
    lc_error error;
    char *whole = NULL;
    allocations_left = SIZE_MAX;
    json_set_alloc_funcs(rationed, free);
    assert_ok(lc_result_format(result, LC_FORMAT_JSON, &whole, &error));
    const size_t needed = SIZE_MAX - allocations_left;
    for (size_t failing = 0; failing < needed; failing++) {
        char *text = NULL;
        allocations_left = failing;
        assert_refused(lc_result_format(result, LC_FORMAT_JSON, &text, &error), "out of memory");
    }
    json_set_alloc_funcs(malloc, free);
    free(whole);
    lc_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_number_is_under_its_own_key),
        cmocka_unit_test(what_is_unknown_is_left_out),
        cmocka_unit_test(any_bytes_in_a_name_stay_text),
        cmocka_unit_test(a_channel_that_was_not_read_has_its_error),
        cmocka_unit_test(info_counts_ports_from_one_and_gives_the_matrix_by_rows),
        cmocka_unit_test(any_failed_allocation_is_reported)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

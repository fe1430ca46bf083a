/* Every fix that is offered must do what it says when its flags are typed. */
#include <stdlib.h>

#include "check/result.h"
#include "support/channels.h"

#define AGILEX " --set profile=agilex3 --set rate=2.5Gbps --set checks=masks"
#define LONG_FLEX "cable:name=flex,length=500mm,loss=21dB/m@1.25GHz+55dB/m@5GHz"

static lc_result *check_with_fixes(const char *words)
{
    lc_error error;
    lc_channel *channel = channel_of(words);
    lc_result *result = NULL;
    assert_ok(lc_channel_check(channel, LC_DETAIL_NUMBERS, &result, &error));
    assert_ok(lc_result_find_fixes(result, channel, &error));
    lc_channel_free(channel);
    for (size_t i = 0; i < result->fix_count; i++) {
        assert_int_equal(verdict_with(words, result->fixes[i].flags), result->fixes[i].verdict);
    }
    return result;
}

static void assert_offered(const char *words, const char *text, lc_verdict verdict)
{
    lc_result *result = check_with_fixes(words);
    size_t found = 0;
    for (size_t i = 0; i < result->fix_count; i++) {
        found += strstr(result->fixes[i].text, text) && result->fixes[i].verdict == verdict;
    }
    lc_result_free(result);
    assert_int_equal(found, 1);
}

/* 6.8 dB at 21 dB/m is 323.8 mm, which rounds to a length that fails. */
static void a_length_is_rounded_to_the_side_that_passes(void **state)
{
    (void)state;
    assert_offered(LONG_FLEX AGILEX, "shorten flex to 323 mm", LC_VERDICT_PASS);
}

static void each_cause_has_its_remedy(void **state)
{
    (void)state;
    assert_offered("via:stub=5mm" AGILEX, "back-drill via", LC_VERDICT_PASS);
    assert_offered("cable skew:intra=30ps" AGILEX, "cut the wire skew", LC_VERDICT_PASS);
    assert_offered("cable:z=60ohm" AGILEX, "raise the impedance of cable", LC_VERDICT_PASS);
    assert_offered("trace:lanes=2,length=50mm,lane_spacing=100um" AGILEX,
                   "widen the spacing between the lanes", LC_VERDICT_PASS);
}

/* Foil on a plain film gives under 40 ohm, and the film must be over three times as thick. */
static void an_ffc_is_mended_by_its_construction(void **state)
{
    (void)state;
    const char *wrapped = "ffc:shield=both,insulation=50um,length=200mm" AGILEX;
    lc_result *result = check_with_fixes(wrapped);
    assert_non_null(strstr(result->fixes[0].text, "ffc to"));
    assert_null(strstr(result->fixes[0].text, "no single change"));
    lc_result_free(result);
    assert_offered(wrapped, "thicken the insulation of ffc", LC_VERDICT_PASS);
    assert_offered("ffc:width=200um,length=20mm" AGILEX, "widen the conductors of ffc",
                   LC_VERDICT_PASS);
}

static void a_failing_eye_is_offered_an_equaliser_a_length_and_a_rate(void **state)
{
    (void)state;
    const char *words = LONG_FLEX " --set rate=2.5Gbps --set checks=eye --set eye.bits=1000";
    lc_result *result = check_with_fixes(words);
    const char *const wanted[] = {"de-emphasis", "shorten flex", "lower the rate"};
    assert_int_equal(result->fix_count, COUNT_OF(wanted));
    for (size_t i = 0; i < COUNT_OF(wanted); i++) {
        assert_contains(result->fixes[i].text, wanted[i]);
        assert_int_equal(result->fixes[i].verdict, LC_VERDICT_PASS);
    }
    lc_result_free(result);
}

/* Up to 1.5 Gbps the eye's mask is taller, and this channel passes it only far below. */
static void a_lower_rate_stops_in_the_highest_band_that_passes(void **state)
{
    (void)state;
    const char *words = LONG_FLEX
        " --set rate=2.5Gbps --set checks=eye --set flex.length=400mm --set eye.bits=1000";
    assert_int_equal(verdict_with(words, "--set rate=1.5Gbps"), LC_VERDICT_FAIL);
    assert_offered(words, "Gbps", LC_VERDICT_PASS);
}

/* 100 mm beside this cable fails at 2.1 and at 1.5 Gbps, by Qualcomm's table. */
static void a_lower_rate_skips_the_rows_that_fail(void **state)
{
    (void)state;
    assert_offered("trace:type=stripline,width=5mil,spacing=5mil,height=5mil,length=100mm "
                   "cable:loss=1.3dB@750MHz --set profile=qualcomm-csi --set rate=2Gbps "
                   "--set checks=masks",
                   "lower the rate to 1 Gbps", LC_VERDICT_PASS);
}

static void two_faults_are_mended_together(void **state)
{
    (void)state;
    assert_offered(LONG_FLEX " skew:intra=100ps" AGILEX,
                   "no single change is enough, of those tried", LC_VERDICT_PASS);
}

/* Alone, only a cable short enough for its echo to cancel the diode's will pass. */
static void a_drastic_fix_does_not_hide_a_mild_combination(void **state)
{
    (void)state;
    lc_result *result = check_with_fixes(
        "trace:stackup=jlc04161h-7628,width=0.17mm,spacing=0.15mm,length=40mm "
        "shunt:c=0.8pF connector coax:awg=44,length=900mm connector --set rate=2.5Gbps");
    assert_int_equal(result->fix_count, 2);
    assert_non_null(strstr(result->fixes[0].flags, "coax.length"));
    assert_null(strstr(result->fixes[1].flags, "length"));
    assert_null(strstr(result->fixes[1].text, "no single change"));
    assert_int_equal(result->fixes[1].verdict, LC_VERDICT_PASS);
    lc_result_free(result);
}

static void a_part_of_the_cure_is_not_called_a_pass(void **state)
{
    (void)state;
    const char *words = "reference:class=long reference:class=long skew:intra=200ps" AGILEX;
    assert_offered(words, "cut the wire skew", LC_VERDICT_FAIL);
}

/* Its coupling misses a limit at any useful length, which is only advice once low power works. */
static void a_miss_that_becomes_advice_is_mended(void **state)
{
    (void)state;
    const char *words = "rpi-15pin:name=ribbon,length=2m,lanes=3 --set link_frequency=456MHz "
                        "--set clock=3 --set eye.bits=1000";
    lc_result *result = check_with_fixes(words);
    assert_int_equal(result->fix_count, 1);
    assert_int_equal(result->fixes[0].verdict, LC_VERDICT_PASS);
    assert_contains(result->fixes[0].cures, "intra-lane-coupling");
    assert_contains(result->fixes[0].cures, "lp-glitch");
    quantity length;
    assert_int_equal(
        quantity_parse(strchr(result->fixes[0].flags, '=') + 1, DIMENSION_LENGTH, &length, NULL),
        LC_OK);
    char longer[64];
    snprintf(longer, sizeof longer, "--set ribbon.length=%.0fmm", 1050 * length.value);
    assert_int_equal(verdict_with(words, longer), LC_VERDICT_FAIL);
    lc_result_free(result);
}

static void keep_text(void *context, const lc_result *result)
{
    assert_int_equal(lc_result_format(result, LC_FORMAT_TEXT, context, NULL), LC_OK);
}

/* The cable has no loss given, which adds a note above the verdict. */
static void the_search_only_adds_to_the_text_that_was_previewed(void **state)
{
    (void)state;
    lc_error error;
    lc_channel *channel = channel_of("cable:z=60ohm" AGILEX);
    lc_result *result = NULL;
    char *early = NULL;
    char *whole = NULL;
    assert_ok(lc_channel_check(channel, LC_DETAIL_NUMBERS, &result, &error));
    assert_ok(lc_result_find_fixes_after(result, channel, keep_text, (void *)&early, &error));
    keep_text((void *)&whole, result);
    assert_contains(early, "no length is suggested");
    assert_memory_equal(early, whole, strlen(early));
    assert_contains(whole + strlen(early), "raise the impedance");
    free(early);
    free(whole);
    lc_result_free(result);
    lc_channel_free(channel);
}

static void a_passing_channel_is_left_alone(void **state)
{
    (void)state;
    lc_result *result = check_with_fixes("cable" AGILEX);
    assert_false(result->fixes_tried);
    assert_int_equal(result->fix_count, 0);
    lc_result_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_length_is_rounded_to_the_side_that_passes),
        cmocka_unit_test(each_cause_has_its_remedy),
        cmocka_unit_test(an_ffc_is_mended_by_its_construction),
        cmocka_unit_test(a_failing_eye_is_offered_an_equaliser_a_length_and_a_rate),
        cmocka_unit_test(a_lower_rate_stops_in_the_highest_band_that_passes),
        cmocka_unit_test(a_lower_rate_skips_the_rows_that_fail),
        cmocka_unit_test(two_faults_are_mended_together),
        cmocka_unit_test(a_drastic_fix_does_not_hide_a_mild_combination),
        cmocka_unit_test(a_part_of_the_cure_is_not_called_a_pass),
        cmocka_unit_test(a_miss_that_becomes_advice_is_mended),
        cmocka_unit_test(the_search_only_adds_to_the_text_that_was_previewed),
        cmocka_unit_test(a_passing_channel_is_left_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "base/text/number.h"
#include "support/testing.h"

static const char *parse(const char *text, double *value)
{
    return number_parse(text, text + strlen(text), value);
}

static void check_against_strtod(const char *text)
{
    const double want = strtod(text, NULL);
    double got = 0;
    const char *after = parse(text, &got);
    if (!isfinite(want)) {
        assert_null(after);
    } else if (!after || *after || got != want || signbit(got) != signbit(want)) {
        fail_msg("%s gave %a, not %a", text, got, want);
    }
}

static void random_digits_match_strtod(void **state)
{
    (void)state;
    random_stream stream = {1};
    for (int trial = 0; trial < 300000; trial++) {
        char text[64];
        const size_t digits = 1 + random_bits(&stream) % 22;
        for (size_t i = 0; i <= digits; i++) {
            text[i] = (char)('0' + random_bits(&stream) % 10);
        }
        text[random_bits(&stream) % (digits + 1)] = '.';
        const int span = trial % 8 ? 100 : 340;
        snprintf(text + digits + 1, 16, "e%d",
                 (int)(random_bits(&stream) % (2 * (uint64_t)span)) - span);
        check_against_strtod(text);
    }
}

static void near_ties_match_strtod(void **state)
{
    (void)state;
    random_stream stream = {2};
    for (int trial = 0; trial < 50000; trial++) {
        const double low = ldexp(1 + random_uniform(&stream), trial % 300 - 220);
        char text[400];
        snprintf(text, sizeof text, "%.*Le", trial % 7 ? 16 + trial % 4 : 300,
                 ((long double)low + nextafter(low, INFINITY)) / 2);
        check_against_strtod(text);
    }
}

static void edges_match_strtod(void **state)
{
    (void)state;
    const char *const texts[] = {"-0.0",
                                 "+5",
                                 ".95",
                                 "5.",
                                 "9007199254740993",
                                 "1e23",
                                 "4.9e-324",
                                 "2e-324",
                                 "1.7976931348623157e308",
                                 "1.8e308",
                                 "0e999999999999999999999",
                                 "1e-99999999999999999999",
                                 "18446744073709551616",
                                 "0.99999999999999999",
                                 "0.000000000000000000000000000001"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        check_against_strtod(texts[i]);
    }
    char long_tie[2100];
    snprintf(long_tie, sizeof long_tie, "9007199254740993.%02000d", 1);
    check_against_strtod(long_tie);
}

static void a_number_ends_where_it_should(void **state)
{
    (void)state;
    double value = 0;
    assert_string_equal(parse("3dB", &value), "dB");
    assert_string_equal(parse("1e+", &value), "e+");
    assert_string_equal(parse("1.5D+02,", &value), ",");
    assert_near(value, 150, 0);
    const char *digits = "12345";
    assert_ptr_equal(number_parse(digits, digits + 2, &value), digits + 2);
    assert_near(value, 12, 0);
    const char *const refused[] = {"", "-", ".", "+.e1", "e5", "nan", "inf", " 1"};
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        assert_null(parse(refused[i], &value));
    }
}

static void formats_as_the_c_locale_does(void **state)
{
    (void)state;
    assert_string_equal(number_format(1234.5678, 6).text, "1234.57");
    assert_string_equal(number_format(0.1, 0).text, "0.1");
    assert_string_equal(number_format(0.1 + 0.2, 0).text, "0.30000000000000004");
    assert_string_equal(number_format(-1e-30, 0).text, "-1e-30");
    assert_string_equal(number_fixed(-0.004, 2).text, "0.00");
    assert_string_equal(number_fixed(-0.006, 2).text, "-0.01");
    assert_string_equal(number_fixed(1e300, 2).text, "1e+300");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_digits_match_strtod), cmocka_unit_test(near_ties_match_strtod),
        cmocka_unit_test(edges_match_strtod), cmocka_unit_test(a_number_ends_where_it_should),
        cmocka_unit_test(formats_as_the_c_locale_does)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

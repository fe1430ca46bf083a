#include "support/testing.h"

#include <math.h>

#include "base/random.h"
#include "base/text/quantity.h"

static const dimension_set ANY = ~0U;

static void reads_what_people_type(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double value;
        dimension kind;
    } CASES[] = {
        {"2.5Gbps", 2.5e9, DIMENSION_BIT_RATE},
        {" 2500 Mb/s ", 2.5e9, DIMENSION_BIT_RATE},
        {"2.5 gbps", 2.5e9, DIMENSION_BIT_RATE},
        {"2,5\u00A0GBPS", 2.5e9, DIMENSION_BIT_RATE},
        {"4.35Gbit/s", 4.35e9, DIMENSION_BIT_RATE},
        {"3.5Gsps", 3.5e9, DIMENSION_SYMBOL_RATE},
        {"800 MBd", 8e8, DIMENSION_SYMBOL_RATE},
        {"200mhz", 2e8, DIMENSION_FREQUENCY},
        {"6in", 0.1524, DIMENSION_LENGTH},
        {"6\"", 0.1524, DIMENSION_LENGTH},
        {"40mil", 1.016e-3, DIMENSION_LENGTH},
        {"100um", 1e-4, DIMENSION_LENGTH},
        {"100 \u00B5m", 1e-4, DIMENSION_LENGTH},
        {"100\u03BCm", 1e-4, DIMENSION_LENGTH},
        {"80MM", 0.08, DIMENSION_LENGTH},
        {"0,125mm", 1.25e-4, DIMENSION_LENGTH},
        {"1250,500mm", 1.2505, DIMENSION_LENGTH},
        {"90\u03A9", 90, DIMENSION_RESISTANCE},
        {"90 Ohms", 90, DIMENSION_RESISTANCE},
        {"1pF", 1e-12, DIMENSION_CAPACITANCE},
        {"200mv", 0.2, DIMENSION_VOLTAGE},
        {"0.3UI", 0.3, DIMENSION_UNIT_INTERVAL},
        {"\u22126dB", -6, DIMENSION_DECIBEL},
        {"20dB/m", 20, DIMENSION_DECIBEL_PER_LENGTH},
        {"0.254 dB / in", 10, DIMENSION_DECIBEL_PER_LENGTH},
        {"30.48dB/100 ft", 1, DIMENSION_DECIBEL_PER_LENGTH},
        {"127ps/in", 5e-9, DIMENSION_TIME_PER_LENGTH},
        {"5ns/m", 5e-9, DIMENSION_TIME_PER_LENGTH},
        {"10%", 0.1, DIMENSION_FRACTION},
        {"-5000ppm", -0.005, DIMENSION_FRACTION},
        {"1e-12", 1e-12, DIMENSION_NUMBER},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        lc_error error;
        quantity got;
        assert_ok(quantity_parse(CASES[i].text, ANY, &got, &error));
        assert_near(got.value, CASES[i].value, 0);
        assert_int_equal(got.dimension, CASES[i].kind);
    }
}

static void refuses_what_could_mislead(void **state)
{
    (void)state;
    static const char *const TEXTS[] = {
        "200MV",     "2.5GB/s", "2.5GBps", "2.5GT/s", "1,250Mbps", "1,000,000Hz",
        "1 000 MHz", "1.2.3m",  "2.5T",    "",        "mm",        "nan",
        "1e308km",   "3dB/0m",  "3V/m",    "3dB/s",   "5mm 6mm",   "2,mm"};
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        lc_error error;
        quantity got;
        assert_refused(quantity_parse(TEXTS[i], ANY, &got, &error), TEXTS[i]);
    }
}

static void takes_a_bare_number_only_if_it_is_clear(void **state)
{
    (void)state;
    lc_error error;
    quantity got;
    assert_refused(quantity_parse("2.5", DIMENSION_BIT_RATE, &got, &error), "2.5Gbps");
    assert_refused(
        quantity_parse("3", DIMENSION_DECIBEL | DIMENSION_DECIBEL_PER_LENGTH, &got, &error),
        "20dB/m");
    assert_refused(quantity_parse("3ns", DIMENSION_LENGTH, &got, &error), "40mil");
    assert_ok(quantity_parse("2.5G", DIMENSION_BIT_RATE, &got, &error));
    assert_near(got.value, 2.5e9, 0);
    assert_refused(quantity_parse("2.5G", DIMENSION_FREQUENCY, &got, &error), "1.25GHz");
    assert_refused(quantity_parse("800m", DIMENSION_BIT_RATE, &got, &error), "800Mbps");
    assert_ok(quantity_parse("90", DIMENSION_RESISTANCE, &got, &error));
    assert_int_equal(got.dimension, DIMENSION_RESISTANCE);
    assert_ok(quantity_parse("0", DIMENSION_TIME | DIMENSION_LENGTH, &got, &error));
    assert_int_equal(got.dimension, DIMENSION_LENGTH);
}

static void shows_a_fitting_unit(void **state)
{
    (void)state;
    assert_string_equal(quantity_show(1.875e9, DIMENSION_FREQUENCY).text, "1.875 GHz");
    assert_string_equal(quantity_show(0.11204, DIMENSION_LENGTH).text, "112 mm");
    assert_string_equal(quantity_show(-0.0, DIMENSION_VOLTAGE).text, "0 mV");
    assert_string_equal(quantity_show(5e-13, DIMENSION_CAPACITANCE).text, "0.5 pF");
    assert_string_equal(quantity_show(65536, DIMENSION_NUMBER).text, "65536");
    assert_string_equal(quantity_serialise(1e15, DIMENSION_NUMBER).text, "1e15");
    assert_string_equal(quantity_serialise(1e-9, DIMENSION_NUMBER).text, "1e-9");
    assert_string_equal(quantity_serialise(0.1524, DIMENSION_LENGTH).text, "152.4mm");
}

static void reads_back_what_it_spells(void **state)
{
    (void)state;
    random_stream stream = {1};
    for (dimension_set kind = DIMENSION_NUMBER; kind <= DIMENSION_FRACTION; kind <<= 1) {
        for (int i = 0; i < 200; i++) {
            const double value = random_normal(&stream) * pow(10, 8 * random_normal(&stream));
            lc_error error;
            quantity got;
            assert_ok(
                quantity_parse(quantity_serialise(value, (dimension)kind).text, ANY, &got, &error));
            assert_near(got.value, value, 1e-12 * fabs(value));
            assert_int_equal(got.dimension, kind);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_what_people_type),
        cmocka_unit_test(refuses_what_could_mislead),
        cmocka_unit_test(takes_a_bare_number_only_if_it_is_clear),
        cmocka_unit_test(shows_a_fitting_unit),
        cmocka_unit_test(reads_back_what_it_spells),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

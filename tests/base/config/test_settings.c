#include "support/testing.h"

#include <math.h>

#include "base/config/settings.h"

static const char *const OFF_AUTO[] = {"off", "auto", NULL};

static lc_status refuse_capitals(const char *text, lc_error *error)
{
    if (text[0] < 'a') {
        return error_set(error, LC_ERROR_USAGE, "no capitals");
    }
    return LC_OK;
}

enum {
    BOOST,
    RISE,
    TAPS,
    STRICT,
    MODE,
    NAME
};

static const key_spec KEYS[] = {
    [BOOST] = {"boost",
               KEY_QUANTITY,
               {{DIMENSION_DECIBEL, 0, 12}},
               .either_sign = true,
               .words = OFF_AUTO,
               .fallback = "off"},
    [RISE] = {"tx.rise",
              KEY_QUANTITY,
              {{DIMENSION_UNIT_INTERVAL, 0.1, 1}, {DIMENSION_TIME, 1e-12, 1e-9}},
              .fallback = "0.3UI"},
    [TAPS] = {"taps", KEY_COUNT, .ranges = {{DIMENSION_NUMBER, 0, 8}}},
    [STRICT] = {"strict", .type = KEY_FLAG},
    [MODE] = {"mode", KEY_WORD, .words = OFF_AUTO},
    [NAME] = {"name", KEY_TEXT, .validate = refuse_capitals},
};
static const key_table TABLE = {KEYS, COUNT_OF(KEYS)};

static void reads_each_type(void **state)
{
    (void)state;
    lc_error error;
    settings values = {0};
    assert_ok(settings_set(&values, &KEYS[BOOST], "-3.5dB", &error));
    assert_near(settings_number(&values, "boost"), 3.5, 0);
    assert_ok(settings_set(&values, &KEYS[BOOST], "False", &error));
    assert_string_equal(settings_text(&values, "boost"), "off");
    assert_true(isnan(settings_number(&values, "boost")));
    assert_ok(settings_set(&values, &KEYS[RISE], "1000ps", &error));
    assert_int_equal(settings_find(&values, "TX.Rise")->value.amount.dimension, DIMENSION_TIME);
    assert_ok(settings_set(&values, &KEYS[MODE], "AUTO", &error));
    assert_int_equal(settings_word(&values, "mode"), 1);
    assert_false(settings_flag(&values, "strict"));
    assert_ok(settings_set(&values, &KEYS[STRICT], "yes", &error));
    assert_true(settings_flag(&values, "strict"));
    settings_free(&values);
}

static void errors_say_what_a_key_takes(void **state)
{
    (void)state;
    lc_error error;
    key_value value;
    const key_spec *key = NULL;
    assert_refused(key_parse(&KEYS[BOOST], "13dB", &value, &error), "off, auto or 0 dB to 12 dB");
    assert_refused(key_parse(&KEYS[RISE], "0.5ps", &value, &error), "1 UI or 1 ps to 1 ns");
    assert_refused(key_parse(&KEYS[RISE], "0.3", &value, &error), "tx.rise: '0.3' needs a unit");
    assert_refused(key_parse(&KEYS[TAPS], "1.5", &value, &error), "whole number");
    assert_refused(key_parse(&KEYS[STRICT], "maybe", &value, &error), "true or false");
    assert_refused(key_parse(&KEYS[MODE], "atuo", &value, &error), "did you mean 'auto'");
    assert_refused(key_parse(&KEYS[NAME], "Flex", &value, &error), "name: no capitals");
    assert_refused(key_parse(&KEYS[NAME], "", &value, &error), "name has no value");
    assert_refused(key_require(&TABLE, 1, "tx.ries", &key, &error), "did you mean 'tx.rise'");
    assert_refused(key_require(&TABLE, 1, "colour", &key, &error), "boost, tx.rise, taps");
}

static void a_given_value_outranks_defaults(void **state)
{
    (void)state;
    lc_error error;
    settings values = {0};
    assert_ok(settings_default(&values, &KEYS[TAPS], "1", &error));
    assert_ok(settings_default(&values, &KEYS[TAPS], "2", &error));
    assert_ok(settings_set(&values, &KEYS[BOOST], "7dB", &error));
    assert_ok(settings_default(&values, &KEYS[BOOST], "auto", &error));
    assert_refused(settings_set(&values, &KEYS[BOOST], "70dB", &error), "boost");
    assert_ok(settings_add_fallbacks(&values, &TABLE, &error));
    assert_near(settings_number(&values, "taps"), 2, 0);
    assert_near(settings_number(&values, "boost"), 7, 0);
    assert_near(settings_number(&values, "tx.rise"), 0.3, 0);
    assert_true(settings_given(&values, "boost"));
    assert_false(settings_given(&values, "tx.rise"));
    settings_free(&values);
}

static void a_copy_stands_alone(void **state)
{
    (void)state;
    lc_error error;
    settings values = {0}, copy;
    assert_ok(settings_add_fallbacks(&values, &TABLE, &error));
    assert_ok(settings_copy(&values, &copy, &error));
    settings_free(&values);
    assert_ok(settings_set(&copy, &KEYS[RISE], settings_text(&copy, "tx.rise"), &error));
    settings_remove(&copy, "boost");
    assert_int_equal(copy.count, 1);
    assert_string_equal(copy.items[0].text, "0.3UI");
    settings_free(&copy);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_each_type),
        cmocka_unit_test(errors_say_what_a_key_takes),
        cmocka_unit_test(a_given_value_outranks_defaults),
        cmocka_unit_test(a_copy_stands_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

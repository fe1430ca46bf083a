#include <math.h>

#include "solve/search_parameter.h"
#include "support/testing.h"

static const key_spec quantity_key = {.name = "length", .type = KEY_QUANTITY};
static const key_spec count_key = {.name = "lanes", .type = KEY_COUNT};

static search_parameter length_knob(double least, double most)
{
    return (search_parameter){.key = &quantity_key,
                              .dimension = DIMENSION_LENGTH,
                              .least = least,
                              .most = most,
                              .digits = 4};
}

static void what_is_shown_reads_back_as_what_was_run(void **state)
{
    (void)state;
    lc_error error;
    const search_parameter parameter = length_knob(1e-6, 100);
    for (int step = 0; step < 580; step++) {
        const double value = parameter_round(&parameter, 1e-6 * pow(1.0321, step));
        quantity shown;
        quantity parsed;
        assert_ok(quantity_parse(parameter_show(&parameter, value).text, DIMENSION_LENGTH, &shown,
                                 &error));
        assert_ok(quantity_parse(parameter_serialise(&parameter, value).text, DIMENSION_LENGTH,
                                 &parsed, &error));
        assert_near(shown.value, value, 0);
        assert_near(parsed.value, value, 0);
    }
}

static void rounding_stays_within_the_range(void **state)
{
    (void)state;
    const search_parameter parameter = length_knob(0.123449, 0.98768);
    assert_near(parameter_round(&parameter, 0), 0.1235, 0);
    assert_near(parameter_round(&parameter, 5), 0.9876, 0);
    assert_near(parameter_next(&parameter, 0.5), 0.5001, 0);
    assert_near(parameter_next(&parameter, 0.50006), 0.5001, 0);
}

static void halving_ends_at_neighbours(void **state)
{
    (void)state;
    search_parameter parameter = length_knob(1e-3, 10);
    assert_near(parameter_between(&parameter, 0.9999, 1.001, 0.5), 1, 0);
    assert_near(parameter_between(&parameter, 1.001, 0.9999, 0.01), 1, 0);
    assert_near(parameter_between(&parameter, 0.9998, 1, 0.5), 0.9999, 0);
    assert_true(isnan(parameter_between(&parameter, 0.9999, 1, 0.5)));

    parameter = length_knob(-1, 1);
    assert_true(isnan(parameter_between(&parameter, 0, 1e-7, 0.5)));
    parameter.key = &count_key;
    assert_near(parameter_between(&parameter, -1, 1, 0.9), 0, 0);
    assert_true(isnan(parameter_between(&parameter, 0, 1, 0.5)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_shown_reads_back_as_what_was_run),
        cmocka_unit_test(rounding_stays_within_the_range),
        cmocka_unit_test(halving_ends_at_neighbours),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

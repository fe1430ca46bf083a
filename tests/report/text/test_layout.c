#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "report/show.h"
#include "report/text/table.h"
#include "support/testing.h"

static void assert_page(screen *page, const char *want)
{
    lc_error error;
    char *text = NULL;
    assert_ok(screen_finish(page, &text, &error));
    assert_string_equal(text, want);
    free(text);
}

static void columns_line_up_by_width_on_screen(void **state)
{
    (void)state;
    screen page = {0};
    table rows = table_start(&page, "lrrl");
    table_heading(&rows, (const char *const[]){"name", "unused", "loss", "note", NULL});
    table_row(&rows);
    table_text(&rows, "\u00b5\u00b5\u00b5\u00b5\u00b5");
    table_text(&rows, NULL);
    table_fixed(&rows, -12.25, 2, "dB");
    table_rest(&rows, TINT_NONE, "last");
    table_row(&rows);
    table_text(&rows, "a\nb");
    table_rest(&rows, TINT_NONE, "runs over the other columns");
    table_row(&rows);
    table_text(&rows, "c");
    table_fixed(&rows, NAN, 2, "dB");
    table_finish(&rows);
    assert_page(&page, "name        loss  note\n"
                       "\u00b5\u00b5\u00b5\u00b5\u00b5  -12.25 dB  last\n"
                       "a\\nb   runs over the other columns\n"
                       "c\n");
}

static void paragraphs_break_between_words_and_keep_their_margin(void **state)
{
    (void)state;
    screen page = {0};
    screen_item(&page, "note", "%080d 1234567 next", 0);
    char want[200];
    snprintf(want, sizeof want, "note        %080d 1234567\n            next\n", 0);
    assert_page(&page, want);
}

static void amounts_read_in_their_units(void **state)
{
    (void)state;
    assert_string_equal(show_amount(-17.24, "dB").text, "-17.2 dB");
    assert_string_equal(show_amount(1.875e9, "Hz").text, "1.875 GHz");
    assert_string_equal(show_amount(0.21234, "V").text, "212 mV");
    assert_string_equal(show_amount(1.4249, "ratio").text, "1.42");
    assert_string_equal(show_amount(2.7e-17, "s").text, show_amount(0, "s").text);
    assert_string_equal(show_amount(NAN, "dB").text, "");
    assert_string_equal(show_rate(SIGNALLING_CPHY, 2.5e9).text, "2.5 Gsps");
    assert_string_equal(show_ber(1e-6).text, "1e-6");
    assert_string_equal(show_ber(2.5e-12).text, "2.5e-12");
    assert_string_equal(show_opening(0.212, 0.66).text, "212 mV by 0.66 UI");
    assert_string_equal(show_opening(-0.012, 0).text, "closed (-12 mV)");
    assert_string_equal(show_opening(NAN, NAN).text, "");
}

static void a_margin_never_loses_its_sign(void **state)
{
    (void)state;
    assert_string_equal(show_margin(5.2, "dB").text, "+5.20 dB");
    assert_string_equal(show_margin(-0.0031, "dB").text, "-0.003 dB");
    assert_string_equal(show_margin(-2e-7, "ratio").text, "-2e-07");
    assert_string_equal(show_margin(-1.5e-12, "s").text, "-1.5 ps");
    assert_string_equal(show_margin(0.3249, "ratio").text, "+0.32");
    assert_string_equal(show_margin(NAN, "dB").text, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(columns_line_up_by_width_on_screen),
        cmocka_unit_test(paragraphs_break_between_words_and_keep_their_margin),
        cmocka_unit_test(amounts_read_in_their_units),
        cmocka_unit_test(a_margin_never_loses_its_sign)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "support/testing.h"

#include "base/buffer.h"
#include "base/csv/csv.h"
#include "base/text/number.h"

/* A number is shown as it is read, and one that is in doubt as "nan". */
static void describe(const csv_table *table, const csv_row *row, buffer *out)
{
    for (size_t i = 0; i < row->count; i++) {
        double value = 0;
        const char *rest = csv_number(table, row->cells[i], &value);
        buffer_format(out, "%s%s%s", i ? "|" : "", rest ? number_format(value, 9).text : "",
                      rest ? rest : row->cells[i]);
    }
}

/* `wanted` is each row, with '|' between cells and " / " between rows. */
static void expect(const char *text, const char *wanted)
{
    arena memory = {0};
    lc_error error;
    csv_table table;
    buffer got = {0};
    assert_ok(csv_parse(&memory, "a.csv", text, &table, &error));
    for (size_t i = 0; i < table.count; i++) {
        buffer_add(&got, i > 0 ? " / " : "");
        describe(&table, &table.rows[i], &got);
    }
    assert_string_equal(buffer_text(&got), wanted);
    buffer_free(&got);
    arena_free(&memory);
}

static void expect_refusal(const char *text, const char *part)
{
    arena memory = {0};
    lc_error error;
    csv_table table;
    assert_refused(csv_parse(&memory, "a.csv", text, &table, &error), part);
    arena_free(&memory);
}

static void every_dialect_gives_the_clean_table(void **state)
{
    (void)state;
    static const char *const TEXTS[] = {
        "f (MHz),cable loss (dB/m)\n100,0.5\n1250.5,2.25\n",
        "f (MHz), cable loss (dB/m),\n 100 , 0.5,\n,,\n\n1250.5, 2.25",
        "f (MHz);cable loss (dB/m)\n100;0,5\n1250,5;2,25\n",
        "f (MHz);cable loss (dB/m)\n100;0,5\n1.250,5;2,25\n",
        "f (MHz)\tcable loss (dB/m)\n100\t\t0,5\n1250,5\t2,25\n",
        "f (MHz)   cable loss (dB/m)\n  100   0,5\n1250,5 2,25\n",
        "f (MHz);cable loss (dB/m)\n-;-\n100;0,5\n1 250,5;2,25\n",
        "f (MHz) cable loss (dB/m)\n------- ---\n100 0,5\n1\u202F250,5 2,25\n",
        "sep=:\nf (MHz):cable loss (dB/m)\n100:0.5\n1250.5:2.25\n",
        "\"f (MHz)\",\"cable loss (dB/m)\"\n\"100\",\"0,5\"\n\"1250,5\",\"2,25\"\n",
    };
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        expect(TEXTS[i], "f (MHz)|cable loss (dB/m) / 100|0.5 / 1250.5|2.25");
    }
}

static void units_stay_with_their_numbers(void **state)
{
    (void)state;
    expect("1,5 GHz 2,3 dB\n5 GHz \u22126 dB\n", "1.5 GHz|2.3 dB / 5 GHz|-6 dB");
    expect("MHz dB/m\n100 2\n", "MHz|dB/m / 100|2");
    expect("Frequency GHz Loss dB\n1e0 2\n", "Frequency GHz|Loss dB / 1|2");
}

static void gaps_and_faulty_rows_are_kept(void **state)
{
    (void)state;
    expect("f,a,b\n1,,3\n2,4,\n", "f|a|b / 1||3 / 2|4");
    expect("f\ta\tb\n1\t\t3\n2\t4\n", "f|a|b / 1||3 / 2|4");
    expect("f,a\n1,n/a\n2,4\nx,5\n", "f|a / 1|n/a / 2|4 / x|5");
}

static void other_numbers_settle_a_doubtful_comma(void **state)
{
    (void)state;
    expect("1,250;2,3\n", "1.25|2.3");
    expect("\"1,250\",2.3\n", "1250|2.3");
    expect("1.250,2\n", "1.25|2");
    expect("1,250,000;2\n", "1250000|2");
}

static void lines_count_through_quotations(void **state)
{
    (void)state;
    arena memory = {0};
    lc_error error;
    csv_table table;
    assert_ok(
        csv_parse(&memory, "a.csv", "sep=,\n\"f\nMHz\",\"6\"\", dB\"\n\n1,2\n", &table, &error));
    assert_string_equal(table.rows[0].cells[1], "6\", dB");
    assert_int_equal(table.rows[0].line, 2);
    assert_int_equal(table.rows[1].line, 5);
    arena_free(&memory);
}

static void doubtful_numbers_and_quotations_are_not_guessed(void **state)
{
    (void)state;
    expect("f;a\n1,250;2\n", "f|a / nan|2");
    expect("f;a\n500;1,5\n1.000;2,3\n", "f|a / 500|1.5 / nan|2.3");
    expect_refusal("f,a\n1,2\n3,\"4\n", "a.csv:3: a quotation");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_dialect_gives_the_clean_table),
        cmocka_unit_test(units_stay_with_their_numbers),
        cmocka_unit_test(gaps_and_faulty_rows_are_kept),
        cmocka_unit_test(other_numbers_settle_a_doubtful_comma),
        cmocka_unit_test(lines_count_through_quotations),
        cmocka_unit_test(doubtful_numbers_and_quotations_are_not_guessed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

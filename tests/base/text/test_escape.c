#include "support/testing.h"

#include <string.h>

#include "base/text/escape.h"

static void expect(void (*escape)(buffer *, const char *), const char *text, const char *wanted)
{
    buffer out = {0};
    escape(&out, text);
    assert_string_equal(buffer_text(&out), wanted);
    buffer_free(&out);
}

static void a_terminal_shows_controls(void **state)
{
    (void)state;
    static const char OVERRIDE[] = {'a', '\xE2', '\x80', '\xAE', 'b', '\0'};
    expect(escape_terminal, "flex_v2^\u00B5", "flex_v2^\u00B5");
    expect(escape_terminal, "a\n\x1b[2J\x7f", "a\\n\\x1b[2J\\x7f");
    expect(escape_terminal, "\xC2\x9B\x9B", "\\u009b\\x9b");
    expect(escape_terminal, OVERRIDE, "a\\u202eb");
}

static void xml_holds_no_markup(void **state)
{
    (void)state;
    expect(escape_xml, "<a b=\"'&'\">\n", "&lt;a b=&quot;&#39;&amp;&#39;&quot;&gt;&#10;");
    expect(escape_xml, "\x01\xEF\xBF\xBF\xFF", "\\x01\\uffff\\xff");
}

static void a_csv_cell_is_no_formula(void **state)
{
    (void)state;
    expect(escape_csv, "flex", "flex");
    expect(escape_csv, "-3.5", "-3.5");
    expect(escape_csv, "=1+1", "'=1+1");
    expect(escape_csv, "-1+1", "'-1+1");
    expect(escape_csv, "\t@a", "\"'\t@a\"");
    expect(escape_csv, "6\",\nflex", "\"6\"\",\nflex\"");
}

static void invalid_utf8_is_replaced(void **state)
{
    (void)state;
    expect(escape_utf8, "\u00B5\u20AC\U0001F600\n", "\u00B5\u20AC\U0001F600\n");
    expect(escape_utf8, "\xC0\xAF", "\uFFFD\uFFFD");                     /* overlong */
    expect(escape_utf8, "\xED\xA0\x80", "\uFFFD\uFFFD\uFFFD");           /* a surrogate */
    expect(escape_utf8, "\xF4\x90\x80\x80", "\uFFFD\uFFFD\uFFFD\uFFFD"); /* too high */
    expect(escape_utf8, "a\xE2\x82", "a\uFFFD\uFFFD");                   /* cut short */
}

static void a_file_name_stays_in_its_folder(void **state)
{
    (void)state;
    expect(escape_file_name, "flex-2.v1", "flex-2.v1");
    expect(escape_file_name, "../a/\u00B5`id`", "_._a___id_");
    expect(escape_file_name, "-rf", "_rf");
    expect(escape_file_name, "", "_");
    char lengthy[300] = "";
    memset(lengthy, 'a', sizeof lengthy - 1);
    expect(escape_file_name, lengthy, lengthy + sizeof lengthy - 101);
}

static void width_counts_columns(void **state)
{
    (void)state;
    assert_int_equal(text_width("5 \u00B5m"), 4);
    assert_int_equal(text_width("\u57FA\u677F"), 4);
    assert_int_equal(text_width("e\u0301"), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_terminal_shows_controls),
        cmocka_unit_test(xml_holds_no_markup),
        cmocka_unit_test(a_csv_cell_is_no_formula),
        cmocka_unit_test(invalid_utf8_is_replaced),
        cmocka_unit_test(a_file_name_stays_in_its_folder),
        cmocka_unit_test(width_counts_columns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

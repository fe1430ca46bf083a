#include "support/testing.h"

#include "base/io/path.h"
#include "base/io/text_file.h"

static void expect(const char *path, const char *wanted)
{
    arena memory = {0};
    lc_error error;
    char *text = NULL;
    checksum read, stored;
    assert_ok(text_file_read(&memory, path, &text, &read, &error));
    assert_string_equal(text, wanted);
    assert_ok(checksum_of_file(path, &stored, &error));
    assert_string_equal(read.hex, stored.hex);
    arena_free(&memory);
}

static void every_encoding_gives_utf8(void **state)
{
    (void)state;
    static const char UTF16[] = "\xFF\xFE\xB5\0m\0\r\0\n\0\x13\x20";
    expect(scratch_file("utf8", "\xEF\xBB\xBF\u00B5m\r\n\u2013"), "\u00B5m\n\u2013");
    expect(scratch_file("legacy", "\xB5m\r\x96\x1A"), "\u00B5m\n\u2013");
    expect(scratch_bytes("utf16", UTF16, sizeof UTF16 - 1), "\u00B5m\n\u2013");
    expect(scratch_file("empty", ""), "");
}

static void what_is_no_text_is_refused(void **state)
{
    (void)state;
    static const char WORKBOOK[] = "PK\3\4\x14\0\6\0[Content_Types].xml";
    arena memory = {0};
    lc_error error;
    char *text = NULL;
    const char *path = scratch_bytes("loss.xlsx", WORKBOOK, sizeof WORKBOOK);
    assert_refused(text_file_read(&memory, path, &text, NULL, &error), "as CSV");
    assert_refused(text_file_read(&memory, scratch_path("absent"), &text, NULL, &error), "absent");
    arena_free(&memory);
}

static void checksums_are_those_of_xxh128sum(void **state)
{
    (void)state;
    assert_string_equal(checksum_of_bytes("abc", 3).hex, "06b05ab6733a618578af5f94892f3950");
}

static void paths_give_names_and_neighbours(void **state)
{
    (void)state;
    arena memory = {0};
    assert_string_equal(path_stem(&memory, "a.b/flex.v2.s4p.GZ"), "flex.v2");
    assert_string_equal(path_stem(&memory, "a.b/flex"), "flex");
    assert_string_equal(path_stem(&memory, ".s4p"), ".s4p");
    assert_string_equal(path_beside(&memory, "a/link.yaml", "b/c.s4p"), "a/b/c.s4p");
    assert_string_equal(path_beside(&memory, "link.yaml", "c.s4p"), "c.s4p");
    assert_string_equal(path_beside(&memory, "a/link.yaml", "/c.s4p"), "/c.s4p");
    arena_free(&memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_gives_utf8),
        cmocka_unit_test(what_is_no_text_is_refused),
        cmocka_unit_test(checksums_are_those_of_xxh128sum),
        cmocka_unit_test(paths_give_names_and_neighbours),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "support/testing.h"

#include "base/io/output.h"
#include "base/io/path.h"
#include "base/os/file.h"

static void a_path_written_on_windows_opens_anywhere(void **state)
{
    (void)state;
    arena memory = {0};
    lc_error error;
    assert_ok(output_make_folder(scratch_path("parts/flex"), &error));
    scratch_file("parts/flex/a.s4p", "found");
    const char *channel = scratch_path("link.yaml");
    assert_file_holds(path_beside(&memory, channel, "parts\\flex\\a.s4p"), "found");
    assert_file_holds(path_beside(&memory, channel, ".\\parts\\..\\parts/flex\\a.s4p"), "found");
    assert_string_equal(path_beside(&memory, "link.yaml", "parts\\a.s4p"), "parts/a.s4p");
    arena_free(&memory);
}

static void an_absolute_path_is_kept(void **state)
{
    (void)state;
    static const char *const paths[] = {"/a/b.s4p", "C:\\a\\b.s4p", "z:/b.s4p",
                                        "\\\\nas\\si\\b.s4p"};
    arena memory = {0};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        assert_string_equal(path_beside(&memory, "home/link.yaml", paths[i]), paths[i]);
    }
    assert_string_equal(path_beside(&memory, "home/link.yaml", "a:flip"),
                        OS_HAS_DRIVES ? "a:flip" : "home/a:flip");
    arena_free(&memory);
}

static void only_a_letter_is_a_drive(void **state)
{
    (void)state;
    assert_int_equal(path_drive_length("C:\\a.s4p:flip"), 2);
    assert_int_equal(path_drive_length("d:/a.s4p"), 2);
    assert_int_equal(path_drive_length("C:"), OS_HAS_DRIVES ? 2 : 0);
    assert_int_equal(path_drive_length("a:flip"), OS_HAS_DRIVES ? 2 : 0);
    static const char *const others[] = {"", "C", "-:/", "ffc:/", "[:/", "1:\\"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        assert_int_equal(path_drive_length(others[i]), 0);
    }
}

static void a_backslash_parts_folders_only_where_the_system_says_so(void **state)
{
    (void)state;
    arena memory = {0};
    if (OS_SEPARATORS[1] == '\\') {
        assert_string_equal(path_stem(&memory, "C:\\v1.2\\flex.s4p.gz"), "flex");
        assert_string_equal(path_beside(&memory, "C:\\si\\link.yaml", "a.s4p"), "C:\\si\\a.s4p");
        assert_string_equal(path_beside(&memory, "D:link.yaml", "a.s4p"), "D:a.s4p");
        assert_string_equal(path_stem(&memory, "D:flex.s4p"), "flex");
    } else {
        scratch_file("odd\\name.s4p", "literal");
        assert_file_holds(path_beside(&memory, scratch_path("a.yaml"), "odd\\name.s4p"), "literal");
        assert_string_equal(path_stem(&memory, "a/odd\\name.s4p"), "odd\\name");
    }
    arena_free(&memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_path_written_on_windows_opens_anywhere),
        cmocka_unit_test(an_absolute_path_is_kept),
        cmocka_unit_test(only_a_letter_is_a_drive),
        cmocka_unit_test(a_backslash_parts_folders_only_where_the_system_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

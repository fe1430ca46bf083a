#include "support/testing.h"

#include "base/io/output.h"
#include "base/io/path.h"

static void a_file_appears_only_when_closed(void **state)
{
    (void)state;
    lc_error error;
    output_file file, other;
    const char *path = scratch_file("result", "old");
    assert_ok(output_open(&file, path, NULL, &error));
    assert_ok(output_open(&other, path, NULL, &error));
    fputs("new", file.stream);
    fputs("abandoned", other.stream);
    assert_int_equal(output_close(&other, LC_ERROR_DATA, &error), LC_ERROR_DATA);
    assert_file_holds(path, "old");
    assert_ok(output_close(&file, LC_OK, &error));
    assert_file_holds(path, "new");
}

static void folders_are_made_with_their_parents(void **state)
{
    (void)state;
    lc_error error;
    assert_refused(output_write(scratch_path("a/b/c"), "", 0, NULL, &error), "a/b/c: cannot");
    assert_ok(output_make_folder(scratch_path("a//b/"), &error));
    assert_ok(output_make_folder(scratch_path("a/b"), &error));
    assert_ok(output_write(scratch_path("a/b/c"), "", 0, NULL, &error));
    assert_true(path_exists(scratch_path("a/b/c")));
    assert_refused(output_make_folder(scratch_path("a/b/c/d"), &error), "a/b/c: this is a file");
    assert_refused(output_write(scratch_path("a/b"), "", 0, NULL, &error), "directory");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_appears_only_when_closed),
        cmocka_unit_test(folders_are_made_with_their_parents),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* What the rest of the library relies on, and every system must therefore do alike. */
#include "support/testing.h"

#include <errno.h>
#include <string.h>

#include "base/io/output.h"
#include "base/io/path.h"
#include "base/os/file.h"
#include "base/os/pages.h"

static void names_are_utf8(void **state)
{
    (void)state;
    lc_error error;
    assert_ok(output_make_folder(scratch_path("\u6e2c\u5b9a"), &error));
    assert_ok(output_write(scratch_path("\u6e2c\u5b9a/\U0001F4F7"), "b", 1, NULL, &error));
    assert_ok(output_write(scratch_path("\u6e2c\u5b9a/90\u03a9"), "a", 1, NULL, &error));
    assert_file_holds(scratch_path("\u6e2c\u5b9a/90\u03a9"), "a");
    os_listing listing;
    assert_true(os_list_folder(scratch_path("\u6e2c\u5b9a"), &listing));
    assert_int_equal(listing.count, 2);
    assert_string_equal(listing.names[0], "90\u03a9");
    assert_string_equal(listing.names[1], "\U0001F4F7");
    os_listing_free(&listing);
}

static void a_path_may_pass_260_characters(void **state)
{
    (void)state;
    arena memory = {0};
    lc_error error;
    const char *folder = scratch_path(arena_format(&memory, "%0120d/%0120d/%0120d", 1, 2, 3));
    assert_ok(output_make_folder(folder, &error));
    assert_ok(output_write(arena_format(&memory, "%s/./far", folder), "x", 1, NULL, &error));
    assert_file_holds(arena_format(&memory, "%s/far", folder), "x");
    os_listing listing;
    assert_true(os_list_folder(folder, &listing));
    assert_int_equal(listing.count, 1);
    os_listing_free(&listing);
    arena_free(&memory);
}

static void files_are_told_apart_by_identity(void **state)
{
    (void)state;
    const char *one = scratch_file("one", "same"), *two = scratch_file("two", "same");
    assert_true(os_hard_link(one, scratch_path("alias")));
    assert_true(path_same_file(one, scratch_path("alias")));
    assert_false(path_same_file(one, two));
    assert_int_equal(os_path_info(one).size, 4);
    assert_null(os_open(one, OS_CREATE));
    assert_int_equal(errno, EEXIST);
    assert_null(os_open(scratch_path("none/none"), OS_READ));
    assert_int_equal(errno, ENOENT);
}

static void an_open_file_can_be_renamed_and_replaced(void **state)
{
    (void)state;
    const char *path = scratch_file("results", "old");
    FILE *file = os_open(scratch_path("fresh"), OS_CREATE);
    assert_true(os_rename(scratch_path("fresh"), path));
    assert_true(os_write_at(file, "new", 3, 0));
    assert_file_holds(path, "new");
    assert_true(os_rename(scratch_file("sorted", "last"), path));
    assert_file_holds(path, "last");
    char got[4] = "";
    assert_true(os_read_at(file, got, 3, 0));
    assert_string_equal(got, "new");
    fclose(file);
}

static void streams_are_binary(void **state)
{
    (void)state;
    static const char BYTES[] = "a\nb\r\n\032c";
    const char *folder = NULL;
    FILE *file = os_open_temporary(&folder);
    assert_true(fputs(BYTES, file) != EOF && fflush(file) == 0);
    assert_int_equal(os_stream_info(file).size, strlen(BYTES));
    char got[sizeof BYTES] = "";
    rewind(file);
    assert_int_equal(fread(got, 1, sizeof got, file), strlen(BYTES));
    assert_string_equal(got, BYTES);
    assert_true(os_truncate(file, 2));
    assert_false(os_read_at(file, got, 3, 0));
    fclose(file);
}

static void offsets_pass_32_bits(void **state)
{
    (void)state;
    const char *folder = NULL;
    FILE *file = os_open_temporary(&folder);
    char got = 0;
    assert_true(os_write_at(file, "x", 1, 0));
    assert_false(os_read_at(file, &got, 1, INT64_C(1) << 32));
    fclose(file);
}

static void a_lock_has_one_holder(void **state)
{
    (void)state;
    const char *path = scratch_file("lock", "left by a process that was killed");
    for (int turn = 0; turn < 2; turn++) {
        FILE *lock = os_lock(path);
        assert_non_null(lock);
        assert_null(os_lock(path));
        assert_int_equal(errno, EAGAIN);
        os_unlock(lock, path);
        assert_false(path_exists(path));
    }
}

static void the_memory_is_known(void **state)
{
    (void)state;
    assert_true(os_usable_memory("") > 1e7 && os_usable_memory("") < 1e15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_are_utf8),
        cmocka_unit_test(a_path_may_pass_260_characters),
        cmocka_unit_test(files_are_told_apart_by_identity),
        cmocka_unit_test(an_open_file_can_be_renamed_and_replaced),
        cmocka_unit_test(streams_are_binary),
        cmocka_unit_test(offsets_pass_32_bits),
        cmocka_unit_test(a_lock_has_one_holder),
        cmocka_unit_test(the_memory_is_known),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

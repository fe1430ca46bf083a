#include "support/testing.h"

#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io/output.h"
#include "base/io/path.h"
#include "base/io/text_file.h"

static void expect_content(const char *path, const char *wanted)
{
    arena memory = {0};
    lc_error error;
    char *text = NULL;
    assert_ok(text_file_read(&memory, path, &text, NULL, &error));
    assert_string_equal(text, wanted);
    arena_free(&memory);
}

static mode_t mode_of(const char *path)
{
    struct stat status;
    assert_int_equal(lstat(path, &status), 0);
    return status.st_mode;
}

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
    expect_content(path, "old");
    assert_ok(output_close(&file, LC_OK, &error));
    expect_content(path, "new");
}

static void a_failed_write_leaves_the_old_file(void **state)
{
    (void)state;
    static const char LARGE[20000];
    lc_error error;
    const char *path = scratch_file("kept", "old");
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    signal(SIGXFSZ, SIG_IGN);
    for (size_t size = 200; size <= sizeof LARGE;
         size *= 100) { /* within stdio's buffer, and not */
        assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max}), 0);
        const lc_status status = output_write(path, LARGE, size, NULL, &error);
        assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
        assert_refused(status, "kept: cannot write");
        expect_content(path, "old");
    }
    glob_t found;
    assert_int_equal(glob(scratch_path(".*.part"), 0, NULL, &found), GLOB_NOMATCH);
}

static void an_input_is_safe_under_any_name(void **state)
{
    (void)state;
    lc_error error;
    notes inputs = {0};
    const char *input = scratch_file("input", "data"), *alias = scratch_path("alias");
    notes_add(&inputs, "%s", input);
    assert_int_equal(symlink(input, alias), 0);
    assert_refused(output_write(alias, "x", 1, &inputs, &error), "overwrite the input");
    expect_content(input, "data");
    assert_ok(output_write(alias, "x", 1, NULL, &error));
    assert_true(S_ISLNK(mode_of(alias)));
    expect_content(input, "x");
    notes_free(&inputs);
}

static void permissions_follow_the_umask_or_the_old_file(void **state)
{
    (void)state;
    lc_error error;
    const char *path = scratch_path("private");
    const mode_t usual = umask(027);
    assert_ok(output_write(path, "x", 1, NULL, &error));
    umask(usual);
    assert_int_equal(mode_of(path) & 0777, 0640);
    assert_ok(output_write(path, "y", 1, NULL, &error));
    assert_int_equal(mode_of(path) & 0777, 0640);
}

static void a_pipe_is_written_in_place(void **state)
{
    (void)state;
    lc_error error;
    const char *path = scratch_path("pipe");
    assert_int_equal(mkfifo(path, 0600), 0);
    const int reader = open(path, O_RDONLY | O_NONBLOCK);
    assert_ok(output_write(path, "abc", 3, NULL, &error));
    char got[8] = "";
    assert_int_equal(read(reader, got, sizeof got), 3);
    assert_true(S_ISFIFO(mode_of(path)));

    output_file file;
    assert_ok(output_open(&file, path, NULL, &error));
    close(reader);
    signal(SIGPIPE, SIG_IGN);
    fputs("unread", file.stream);
    assert_refused(output_close(&file, LC_OK, &error), "cannot write");
}

static void a_named_descriptor_keeps_its_place(void **state)
{
    (void)state;
    lc_error error;
    const char *path = scratch_file("log", "first,");
    const int descriptor = open(path, O_WRONLY | O_APPEND);
    char name[32];
    snprintf(name, sizeof name, "/dev/fd/%d", descriptor);
    assert_ok(output_write(name, "second", 6, NULL, &error));
    assert_int_equal(close(descriptor), 0);
    expect_content(path, "first,second");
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
        cmocka_unit_test(a_failed_write_leaves_the_old_file),
        cmocka_unit_test(an_input_is_safe_under_any_name),
        cmocka_unit_test(permissions_follow_the_umask_or_the_old_file),
        cmocka_unit_test(a_pipe_is_written_in_place),
        cmocka_unit_test(a_named_descriptor_keeps_its_place),
        cmocka_unit_test(folders_are_made_with_their_parents),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

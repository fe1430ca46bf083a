#include "support/testing.h"

#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io/output.h"

static mode_t mode_of(const char *path)
{
    struct stat status;
    assert_int_equal(lstat(path, &status), 0);
    return status.st_mode;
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
        assert_file_holds(path, "old");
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
    assert_file_holds(input, "data");
    assert_ok(output_write(alias, "x", 1, NULL, &error));
    assert_true(S_ISLNK(mode_of(alias)));
    assert_file_holds(input, "x");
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
    assert_file_holds(path, "first,second");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_failed_write_leaves_the_old_file),
        cmocka_unit_test(an_input_is_safe_under_any_name),
        cmocka_unit_test(permissions_follow_the_umask_or_the_old_file),
        cmocka_unit_test(a_pipe_is_written_in_place),
        cmocka_unit_test(a_named_descriptor_keeps_its_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

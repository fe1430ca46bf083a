#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/arena.h"
#include "base/common.h"
#include "base/io/text_file.h"
#include "base/os/file.h"
#include "base/os/process.h"

void check_near(double complex got, double complex want, double within, const char *what,
                const char *file, int line)
{
    if (!(cabs(got - want) <= within)) {
        print_error("%s is %.12g%+.12gj, expected %.12g%+.12gj within %g\n", what, creal(got),
                    cimag(got), creal(want), cimag(want), within);
        _fail(file, line);
    }
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (!text || !strstr(text, part)) {
        print_error("\"%s\" lacks \"%s\"\n", text ? text : "(null)", part);
        _fail(file, line);
    }
}

void check_ok(lc_status status, const lc_error *error, const char *file, int line)
{
    if (status != LC_OK) {
        print_error("failed: %s\n", error->message);
        _fail(file, line);
    }
}

void check_refused(lc_status status, const lc_error *error, const char *part, const char *file,
                   int line)
{
    if (status == LC_OK) {
        print_error("succeeded, expected an error with \"%s\"\n", part);
        _fail(file, line);
    }
    check_contains(error->message, part, file, line);
}

static arena scratch_memory;
static char *scratch_folder;

/* A link is removed at once, so is not followed. */
static void remove_tree(const char *path)
{
    os_listing members;
    if (!os_remove(path) && os_list_folder(path, &members)) {
        for (size_t i = 0; i < members.count; i++) {
            remove_tree(arena_format(&scratch_memory, "%s/%s", path, members.names[i]));
        }
        os_listing_free(&members);
        os_remove_empty_folder(path);
    }
}

static void remove_scratch(void)
{
    remove_tree(scratch_folder);
    arena_free(&scratch_memory);
}

static void make_scratch(void)
{
    const char *parent = NULL;
    FILE *trial = os_open_temporary(&parent);
    assert_non_null(trial);
    fclose(trial);
    int attempt = 0;
    do {
        assert_in_range(attempt, 0, 1000);
        scratch_folder = arena_format(&scratch_memory, "%s/lanecheck-test-%ld-%d", parent,
                                      os_process_id(), attempt++);
    } while (!os_make_folder(scratch_folder));
    atexit(remove_scratch);
}

const char *scratch_path(const char *name)
{
    if (!scratch_folder) {
        make_scratch();
    }
    return arena_format(&scratch_memory, "%s/%s", scratch_folder, name);
}

const char *scratch_bytes(const char *name, const void *bytes, size_t size)
{
    const char *path = scratch_path(name);
    FILE *file = os_open(path, OS_CREATE);
    if (!file) {
        file = os_open(path, OS_IN_PLACE);
        assert_true(file && os_truncate(file, 0));
    }
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
    return path;
}

const char *scratch_file(const char *name, const char *content)
{
    return scratch_bytes(name, content, strlen(content));
}

double random_normal(random_stream *stream)
{
    const double radius = sqrt(-2 * log(1 - random_uniform(stream)));
    return radius * cos(2 * PI * random_uniform(stream));
}

void assert_file_holds(const char *path, const char *wanted)
{
    arena memory = {0};
    lc_error error;
    char *text = NULL;
    assert_ok(text_file_read(&memory, path, &text, NULL, &error));
    assert_string_equal(text, wanted);
    arena_free(&memory);
}

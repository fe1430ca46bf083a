#include "report/plot/gnuplot.h"

#include <errno.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/os/temporary.h"
#include "base/text/escape.h"

extern char **environ;

enum {
    STREAM_COUNT = 3,     /* standard input, output and error */
    EXIT_NOT_FOUND = 127, /* how some C libraries report a failed exec */
};

/* Backquotes run a shell and @ expands a macro, so neither is written as itself. Single quotes
 * would not do: gnuplot 5.4 ends the string at a doubled one that comes first or follows another.
 */
void gnuplot_quote(buffer *script, const char *text)
{
    buffer line = {0};
    escape_terminal(&line, text);
    buffer_add(script, "\"");
    for (const char *at = buffer_text(&line); *at != '\0'; at++) {
        if (*at == '`' || *at == '@' || *at == '\\') {
            buffer_format(script, "\\%o", (unsigned)*at);
        } else if (*at == '"') {
            buffer_add(script, "\\\"");
        } else if (*at == '&' && at[1] == '#') {
            /* The SVG terminal would pass "&#x" on as markup; a word joiner parts them unseen. */
            buffer_add(script, "&\u2060");
        } else {
            buffer_add_bytes(script, at, 1);
        }
    }
    buffer_add(script, "\"");
    script->failed |= line.failed;
    buffer_free(&line);
}

static lc_status missing(lc_error *error)
{
    return error_set(error, LC_ERROR_TOOL,
                     "plots need gnuplot, which is not on the PATH; install it (on Debian or "
                     "Ubuntu: sudo apt install gnuplot-nox)");
}

static void read_back(FILE *stream, buffer *out)
{
    char chunk[4096];
    rewind(stream);
    for (size_t count = 0; (count = fread(chunk, 1, sizeof chunk, stream)) > 0;) {
        buffer_add_bytes(out, chunk, count);
    }
}

/* gnuplot's reason is the last line that it printed. */
static lc_status complaint(FILE *messages, lc_error *error)
{
    buffer said = {0};
    read_back(messages, &said);
    const char *text = buffer_text(&said);
    size_t end = strlen(text);
    while (end > 0 && (text[end - 1] == '\n' || text[end - 1] == ' ')) {
        end--;
    }
    size_t start = end;
    while (start > 0 && text[start - 1] != '\n') {
        start--;
    }
    start += start < end ? strspn(text + start, " \t") : 0;
    const lc_status status =
        error_set(error, LC_ERROR_TOOL, "gnuplot failed (plots need version 5.4 or later)%s%.*s",
                  end > start ? ": " : "", (int)(end - start), text + start);
    buffer_free(&said);
    return status;
}

/* Returns an errno value. */
static int start(FILE *const *streams, pid_t *child)
{
    posix_spawn_file_actions_t actions;
    int fault = posix_spawn_file_actions_init(&actions);
    if (fault != 0) {
        return fault;
    }
    for (int i = 0; i < STREAM_COUNT && fault == 0; i++) {
        fault = posix_spawn_file_actions_adddup2(&actions, fileno(streams[i]), i);
    }
    /* Named as a file, a script stops at its first error; as typed commands it would go on. */
    char *const arguments[] = {"gnuplot", "--default-settings", "/dev/stdin", NULL};
    if (fault == 0) {
        fault = posix_spawnp(child, arguments[0], &actions, NULL, arguments, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    return fault;
}

static lc_status run_on(FILE *const *streams, const char *script, buffer *output, lc_error *error)
{
    FILE *input = streams[STDIN_FILENO];
    if (fputs(script, input) == EOF || fflush(input) != 0 ||
        lseek(fileno(input), 0, SEEK_SET) != 0) {
        return error_system(error, "gnuplot", "write its script to a temporary file");
    }
    pid_t child = 0;
    errno = start(streams, &child);
    if (errno == ENOENT) {
        return missing(error);
    }
    if (errno != 0) {
        lc_error cause;
        error_describe_system(&cause, "gnuplot", "run it");
        return error_set(error, LC_ERROR_TOOL, "%s", cause.message);
    }
    /* A program that ignores SIGCHLD gets no status, and then only the output can tell. */
    int ending = 0;
    while (waitpid(child, &ending, 0) < 0 && errno == EINTR) {
    }
    if (WIFEXITED(ending) && WEXITSTATUS(ending) == EXIT_NOT_FOUND) {
        return missing(error);
    }
    const size_t before = output->length;
    read_back(streams[STDOUT_FILENO], output);
    if (output->failed) {
        return error_no_memory(error);
    }
    return ending == 0 && output->length > before ? LC_OK
                                                  : complaint(streams[STDERR_FILENO], error);
}

/* Files and not pipes: neither side can block the other, and an early exit raises no SIGPIPE. */
lc_status gnuplot_run(const char *script, buffer *output, lc_error *error)
{
    FILE *streams[STREAM_COUNT] = {NULL};
    lc_status status = LC_OK;
    for (size_t i = 0; i < STREAM_COUNT && status == LC_OK; i++) {
        status = temporary_open(&streams[i], error);
    }
    if (status == LC_OK) {
        status = run_on(streams, script, output, error);
    }
    for (size_t i = 0; i < STREAM_COUNT && streams[i]; i++) {
        fclose(streams[i]);
    }
    return status;
}

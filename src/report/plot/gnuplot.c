#include "report/plot/gnuplot.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/io/output.h"
#include "base/os/process.h"
#include "base/text/escape.h"

enum {
    SCRIPT,
    OUTPUT,
    MESSAGES,
    STREAM_COUNT
};

/* Hundreds of times what a plot takes. */
static const double DEFAULT_SECONDS = 60;
#define SECONDS_VARIABLE "LANECHECK_GNUPLOT_SECONDS"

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
    while (end > 0 && strchr("\r\n ", text[end - 1])) {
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

static double time_limit(void)
{
    const char *text = getenv(SECONDS_VARIABLE);
    const long seconds = text ? strtol(text, NULL, 10) : 0;
    return seconds > 0 ? (double)seconds : DEFAULT_SECONDS;
}

/* A gnuplot that hangs is left alone for as long again, or each plot would wait out the limit. */
static os_outcome run_in_time(FILE *const *streams, double seconds)
{
    static atomic_llong retry_at;
    if (os_seconds() < (double)retry_at) {
        return OS_STOPPED;
    }
    /* Named as a file, a script stops at its first error; as typed commands it would go on. */
    char *const arguments[] = {"gnuplot", "--default-settings", OS_STANDARD_INPUT, NULL};
    const os_outcome outcome =
        os_run(arguments, streams[SCRIPT], streams[OUTPUT], streams[MESSAGES], seconds);
    if (outcome == OS_STOPPED) {
        retry_at = (long long)(os_seconds() + seconds) + 1;
    }
    return outcome;
}

static lc_status run_on(FILE *const *streams, const char *script, buffer *output, lc_error *error)
{
    if (fputs(script, streams[SCRIPT]) == EOF || fflush(streams[SCRIPT]) != 0) {
        return error_system(error, "gnuplot", "write its script to a temporary file");
    }
    const double seconds = time_limit();
    const os_outcome outcome = run_in_time(streams, seconds);
    if (os_interrupted()) {
        return error_set(error, LC_ERROR_INTERRUPTED, "the run was stopped while plotting");
    }
    if (outcome == OS_STOPPED) {
        return error_set(
            error, LC_ERROR_TOOL,
            "gnuplot was stopped after %.0f s; to give it longer, set " SECONDS_VARIABLE, seconds);
    }
    if (outcome == OS_NOT_FOUND) {
        return error_set(
            error, LC_ERROR_TOOL,
            "plots need gnuplot, which is not on the PATH; install it (" OS_GNUPLOT_ADVICE ")");
    }
    if (outcome == OS_NOT_STARTED) {
        lc_error cause;
        error_describe_system(&cause, "gnuplot", "run it");
        return error_set(error, LC_ERROR_TOOL, "%s", cause.message);
    }
    const size_t before = output->length;
    read_back(streams[OUTPUT], output);
    if (output->failed) {
        return error_no_memory(error);
    }
    return outcome == OS_SUCCEEDED && output->length > before ? LC_OK
                                                              : complaint(streams[MESSAGES], error);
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

#include "terminal.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/process.h"
#include "waiting.h"

static void say(const char *label, const char *message)
{
    char *safe = NULL;
    const bool escaped = lc_text_escape(message, &safe, NULL) == LC_OK;
    const size_t size = escaped ? sizeof "lanecheck: \n" + strlen(label) + strlen(safe) : 0;
    char *line = escaped ? malloc(size) : NULL;
    if (line) {
        (void)snprintf(line, size, "lanecheck: %s%s\n", label, safe);
    }
    waiting_stop();
    os_print_message(line ? line : "lanecheck: out of memory\n");
    free(line);
    free(safe);
}

exit_code complain(const char *format, ...)
{
    char message[4096];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(message, sizeof message, format, values);
    va_end(values);
    say("", message);
    return EXIT_BAD_INPUT;
}

exit_code complain_of(const lc_error *error)
{
    say("", error->message);
    return EXIT_BAD_INPUT;
}

void warn(const char *message)
{
    say("warning: ", message);
}

void remark(const char *message)
{
    say("", message);
}

bool finish_printing(void)
{
    if (fflush(stdout) != 0 || ferror(stdout)) {
        complain("cannot write to standard output: %s", strerror(errno));
        return false;
    }
    return true;
}

bool print_text(const char *text)
{
    const size_t length = strlen(text);
    waiting_stop();
    (void)fputs(text, stdout);
    if (length > 0 && text[length - 1] != '\n') {
        (void)fputc('\n', stdout);
    }
    return finish_printing();
}

bool print_made(lc_status status, char **text, const lc_error *error)
{
    if (status != LC_OK) {
        complain_of(error);
        return false;
    }
    const bool printed = print_text(*text);
    free(*text);
    *text = NULL;
    return printed;
}

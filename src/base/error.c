#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/os/process.h"

void error_describe(lc_error *error, lc_status status, const char *file, size_t line,
                    const char *format, ...)
{
    if (!error) {
        return;
    }
    lc_error fresh = {.status = status}; /* an argument may point into *error */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    error_add_place(&fresh, file, line);
    *error = fresh;
}

void error_add_place(lc_error *error, const char *file, size_t line)
{
    if (!error || !file) {
        return;
    }
    if (line > 0) {
        error_add_context(error, "%s:%zu", file, line);
    } else {
        error_add_context(error, "%s", file);
    }
    if (error->file[0] == '\0') {
        snprintf(error->file, sizeof error->file, "%s", file);
        error->line = line;
    }
}

void error_add_context(lc_error *error, const char *format, ...)
{
    if (!error) {
        return;
    }
    char joined[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(joined, sizeof joined / 2, format, arguments); /* leaves room for the cause */
    va_end(arguments);
    const size_t used = strlen(joined);
    snprintf(joined + used, sizeof joined - used, ": %.*s", (int)(sizeof joined - used - 3),
             error->message);
    memcpy(error->message, joined, strlen(joined) + 1);
}

void error_describe_system(lc_error *error, const char *path, const char *action)
{
    char reason[128];
    os_describe_errno(reason, sizeof reason);
    error_describe(error, LC_ERROR_SYSTEM, path, 0, "cannot %s: %s", action, reason);
}

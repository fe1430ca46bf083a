/* This process (its signals, terminal, clock and environment), and running another program. */
#ifndef BASE_OS_PROCESS_H
#define BASE_OS_PROCESS_H

#include <stdbool.h>
#include <stdio.h>

/* An argument of os_run(): the name by which the child can open its standard input as a file.
 * Windows has none, so there the child gets a copy, and runs in the folder that holds it. */
#define OS_STANDARD_INPUT "/dev/stdin"

/* Whether the shell takes only double quotes, and a backslash before one escapes it, as in cmd.exe.
 */
#ifdef _WIN32
#define OS_HAS_CMD_QUOTING true
#else
#define OS_HAS_CMD_QUOTING false
#endif

/* How a user gets gnuplot on this system. */
#if defined(_WIN32)
#define OS_GNUPLOT_ADVICE "with the gnuplot project's installer for Windows"
#elif defined(__APPLE__)
#define OS_GNUPLOT_ADVICE "with Homebrew: brew install gnuplot"
#else
#define OS_GNUPLOT_ADVICE "on Debian or Ubuntu: sudo apt install gnuplot-nox"
#endif

typedef enum os_outcome {
    OS_SUCCEEDED, /* or its exit status is unknown, as when SIGCHLD is ignored */
    OS_FAILED,
    OS_STOPPED, /* killed, at its time limit or because os_interrupted() */
    OS_NOT_FOUND,
    OS_NOT_STARTED /* errno says why */
} os_outcome;

/* Runs a program from the PATH, with no shell, and waits up to `seconds` for it. `arguments` ends
 * with NULL. The three streams are flushed regular files; `input` is read from its start.
 * Windows also looks in NAME\bin, under Program Files and then beside this program. */
os_outcome os_run(char *const *arguments, FILE *input, FILE *output, FILE *messages,
                  double seconds);
/* Starts this program afresh in place of this process. Returns only where that cannot be done. */
void os_restart(char *const *words);

long os_process_id(void);
void os_set_environment(const char *name, const char *value);
/* Writes the description of errno's value. Safe across threads. */
void os_describe_errno(char *text, size_t size);
/* Seconds on a monotonic clock. */
double os_seconds(void);
/* Whether the stream is a terminal that understands ANSI escape sequences. */
bool os_is_terminal(FILE *stream);
/* To standard error in one write. A Windows console garbles UTF-8 that comes a byte at a time. */
void os_print_message(const char *text);

/* For main() to call first. Returns its arguments, in UTF-8 on Windows, where it also makes the
 * standard streams binary and the console UTF-8. From then on a closed pipe or a file past its size
 * limit is a failed write, not the end of the process. Returns NULL for want of memory. */
char **os_start_program(int *count, char **words);
/* From now on the first Ctrl-C or SIGTERM is only recorded; a second ends the process. */
void os_catch_interrupts(void);
bool os_interrupted(void);
/* If a signal was recorded, ends the process by it, so that a calling script stops too. */
void os_end_if_interrupted(void);

#endif

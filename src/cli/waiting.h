/* A line that counts the seconds of a long call, on standard error if that is a terminal. */
#ifndef CLI_WAITING_H
#define CLI_WAITING_H

#include <stdbool.h>

#include "base/os/thread.h"

/* Start from `wait_line line = {0};`. */
typedef struct wait_line {
    const char *doing;
    bool is_running, is_over;
    os_thread thread;
    os_mutex lock;
    os_condition ended;
} wait_line;

/* Draws nothing in the first second. `doing` is such as "searching for fixes". */
void waiting_start(wait_line *line, const char *doing);
/* Clears the line; call it before anything else is printed. It does nothing if none was started. */
void waiting_stop(wait_line *line);

#endif

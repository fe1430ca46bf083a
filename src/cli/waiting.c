#include "waiting.h"

#include <stdio.h>

#include "base/os/process.h"

static void *count_seconds(void *context)
{
    wait_line *line = context;
    unsigned seconds = 0;
    os_mutex_lock(&line->lock);
    while (!line->is_over) {
        if (os_condition_times_out(&line->ended, &line->lock, 1) && !line->is_over) {
            (void)fprintf(stderr, "\r%s, %u s\033[K", line->doing, ++seconds);
        }
    }
    os_mutex_unlock(&line->lock);
    if (seconds > 0) {
        (void)fputs("\r\033[K", stderr);
    }
    return NULL;
}

void waiting_start(wait_line *line, const char *doing)
{
    *line = (wait_line){.doing = doing, .lock = OS_MUTEX_INIT, .ended = OS_CONDITION_INIT};
    line->is_running =
        os_is_terminal(stderr) && os_thread_start(&line->thread, count_seconds, line);
}

void waiting_stop(wait_line *line)
{
    if (!line->is_running) {
        return;
    }
    os_mutex_lock(&line->lock);
    line->is_over = true;
    os_condition_broadcast(&line->ended);
    os_mutex_unlock(&line->lock);
    os_thread_join(line->thread);
    os_condition_destroy(&line->ended);
    os_mutex_destroy(&line->lock);
    line->is_running = false;
}

#include "waiting.h"

#include <stdbool.h>
#include <stdio.h>

#include "base/os/process.h"
#include "base/os/thread.h"

typedef struct wait_line {
    const char *doing;
    bool is_running, is_over;
    os_thread thread;
    os_mutex lock;
    os_condition ended;
} wait_line;

static wait_line shown;

static void *count_seconds(void *context)
{
    wait_line *line = context;
    unsigned seconds = 0;
    bool is_drawn = false;
    os_mutex_lock(&line->lock);
    while (!line->is_over) {
        const bool is_due = os_condition_times_out(&line->ended, &line->lock, 1) && !line->is_over;
        const char *doing =
            os_interrupted() ? "stopping; press Ctrl-C again to quit at once" : line->doing;
        seconds += is_due;
        if (is_due && doing) {
            (void)fprintf(stderr, "\r%s, %u s\033[K", doing, seconds);
            is_drawn = true;
        }
    }
    os_mutex_unlock(&line->lock);
    if (is_drawn) {
        (void)fputs("\r\033[K", stderr);
    }
    return NULL;
}

void waiting_start(const char *doing)
{
    waiting_stop();
    shown = (wait_line){.doing = doing, .lock = OS_MUTEX_INIT, .ended = OS_CONDITION_INIT};
    shown.is_running =
        os_is_terminal(stderr) && os_thread_start(&shown.thread, count_seconds, &shown);
}

void waiting_stop(void)
{
    if (!shown.is_running) {
        return;
    }
    os_mutex_lock(&shown.lock);
    shown.is_over = true;
    os_condition_broadcast(&shown.ended);
    os_mutex_unlock(&shown.lock);
    os_thread_join(shown.thread);
    os_condition_destroy(&shown.ended);
    os_mutex_destroy(&shown.lock);
    shown.is_running = false;
}

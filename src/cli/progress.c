#include "progress.h"

#include <stdio.h>
#include <string.h>

#include "base/os/process.h"
#include "waiting.h"

enum {
    BAR_WIDTH = 24,
    MINUTE_S = 60,
    HOUR_S = 3600
};

static const double QUIET_S = 0.3;
static const double REDRAW_S = 0.1;
/* Resumed channels fly by at the start, and would promise too early an end. */
static const double SETTLE_S = 2;

progress_bar progress_start(void)
{
    const double now = os_seconds();
    return (progress_bar){.is_wanted = os_is_terminal(stderr), .started_s = now, .measured_s = now};
}

static void print_time_left(double seconds)
{
    const long whole = (long)seconds + 1;
    if (whole >= HOUR_S) {
        fprintf(stderr, ", %ld h %ld min left", whole / HOUR_S, whole % HOUR_S / MINUTE_S);
    } else if (whole >= MINUTE_S) {
        fprintf(stderr, ", %ld min %ld s left", whole / MINUTE_S, whole % MINUTE_S);
    } else {
        fprintf(stderr, ", %ld s left", whole);
    }
}

void progress_show(progress_bar *bar, size_t done, size_t total)
{
    if (!bar->is_wanted || total == 0) {
        return;
    }
    const double now = os_seconds();
    if (now - bar->started_s < QUIET_S || (bar->is_drawn && now - bar->drawn_s < REDRAW_S)) {
        return;
    }
    waiting_stop();
    char filled[BAR_WIDTH + 1] = "";
    memset(filled, '#', BAR_WIDTH * done / total);
    fprintf(stderr, "\r[%-*s] %zu/%zu", BAR_WIDTH, filled, done, total);
    if (done > bar->measured_done && done < total) {
        print_time_left((now - bar->measured_s) / (double)(done - bar->measured_done) *
                        (double)(total - done));
    }
    fputs("\033[K", stderr);
    waiting_start(NULL);
    bar->is_drawn = true;
    bar->drawn_s = now;
    if (bar->measured_done == 0 && now - bar->started_s > SETTLE_S) {
        bar->measured_s = now;
        bar->measured_done = done;
    }
}

void progress_clear(progress_bar *bar)
{
    waiting_stop();
    if (bar->is_drawn) {
        fputs("\r\033[K", stderr);
        bar->is_drawn = false;
    }
}

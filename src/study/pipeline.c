#include "study/pipeline.h"

#include <omp.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/os/thread.h"

/* How far each thread may run ahead of a slow channel. */
enum {
    WAITING_PER_THREAD = 8
};

typedef struct pipeline {
    const pipeline_stages *stages;
    size_t count, started, delivered;
    record **waiting; /* a ring */
    size_t room;
    lc_status status;
    lc_error *error;
    os_mutex lock;
    os_condition moved;
} pipeline;

static void keep_first_failure(pipeline *line, lc_status status, const lc_error *error)
{
    if (line->status == LC_OK && status != LC_OK) {
        line->status = status;
        if (line->error) {
            *line->error = *error;
        }
    }
}

static bool take_next(pipeline *line, size_t *position)
{
    while (line->status == LC_OK && line->started < line->count &&
           line->started - line->delivered == line->room) {
        os_condition_wait(&line->moved, &line->lock);
    }
    if (line->status != LC_OK || line->started == line->count) {
        return false;
    }
    *position = line->started++;
    return true;
}

static void hand_on(pipeline *line, size_t position, record *made)
{
    const pipeline_stages *stages = line->stages;
    lc_error error;
    line->waiting[position % line->room] = made;
    keep_first_failure(line, stages->finished(stages->context, position, made, &error), &error);
    while (line->status == LC_OK && line->waiting[line->delivered % line->room]) {
        record **next = &line->waiting[line->delivered++ % line->room];
        keep_first_failure(line, stages->deliver(stages->context, *next, &error), &error);
        stages->release(*next);
        *next = NULL;
    }
}

static void work(pipeline *line)
{
    os_mutex_lock(&line->lock);
    for (size_t position; take_next(line, &position);) {
        os_mutex_unlock(&line->lock);
        record *made = NULL;
        lc_error error;
        const lc_status status = line->stages->make(line->stages->context, position, &made, &error);
        os_mutex_lock(&line->lock);
        keep_first_failure(line, status, &error);
        if (status == LC_OK) {
            hand_on(line, position, made);
        }
        os_condition_broadcast(&line->moved);
    }
    os_mutex_unlock(&line->lock);
}

lc_status pipeline_run(const pipeline_stages *stages, size_t count, lc_error *error)
{
    const size_t most = (size_t)omp_get_max_threads();
    const size_t threads = count < most ? count : most;
    pipeline line = {.stages = stages,
                     .count = count,
                     .room = WAITING_PER_THREAD * most,
                     .error = error,
                     .lock = OS_MUTEX_INIT,
                     .moved = OS_CONDITION_INIT};
    line.waiting = memory_array(line.room, sizeof(record *), error);
    if (!line.waiting) {
        return LC_ERROR_MEMORY;
    }
    if (threads > 1) {
#pragma omp parallel num_threads((int)threads)
        work(&line);
    } else {
        work(&line); /* a lone channel is free to use the threads itself */
    }
    for (size_t i = 0; i < line.room; i++) {
        if (line.waiting[i]) {
            stages->release(line.waiting[i]);
        }
    }
    free(line.waiting);
    os_condition_destroy(&line.moved);
    os_mutex_destroy(&line.lock);
    return line.status;
}

#include "base/pipeline.h"

#include <stdint.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/os/thread.h"

typedef struct ring_entry {
    pipeline_slot slot;
    bool made;
} ring_entry;

typedef struct pipeline {
    const pipeline_plan *plan;
    ring_entry *ring;
    size_t ring_size, count, started, delivered;
    bool starting, handing_on; /* a thread is in `start`; in `finished` or `deliver` */
    lc_status status;
    lc_error *error;
    os_mutex lock; /* held except during a stage */
    os_condition changed;
} pipeline;

/* Runs a stage, if the plan has it, without the lock. `*busy` keeps other threads out meanwhile. */
static bool run_stage(pipeline *line, pipeline_stage *stage, pipeline_slot *slot, bool *busy)
{
    if (!stage) {
        return true;
    }
    while (*busy) {
        os_condition_wait(&line->changed, &line->lock);
    }
    *busy = true;
    os_mutex_unlock(&line->lock);
    lc_error error;
    const lc_status status = stage(line->plan->context, slot, &error);
    os_mutex_lock(&line->lock);
    *busy = false;
    if (line->status == LC_OK && status != LC_OK) {
        line->status = status;
        if (line->error) {
            *line->error = error;
        }
    }
    os_condition_broadcast(&line->changed);
    return status == LC_OK;
}

static void make_next(pipeline *line)
{
    ring_entry *entry = &line->ring[line->started % line->ring_size];
    pipeline_slot *slot = &entry->slot;
    slot->position = line->started++;
    if (run_stage(line, line->plan->start, slot, &line->starting)) {
        line->count = slot->last ? line->started : line->count;
        entry->made = run_stage(line, line->plan->make, slot, &(bool){false}) &&
                      run_stage(line, line->plan->finished, slot, &line->handing_on);
    }
}

/* Any thread does whatever is ready, until so many items have been delivered. */
static void work(pipeline *line, size_t until)
{
    os_mutex_lock(&line->lock);
    while (line->status == LC_OK && line->delivered < line->count && line->delivered < until) {
        ring_entry *oldest = &line->ring[line->delivered % line->ring_size];
        if (oldest->made && !line->handing_on) {
            run_stage(line, line->plan->deliver, &oldest->slot, &line->handing_on);
            oldest->made = false;
            line->delivered++;
        } else if (!line->starting && line->started < line->count &&
                   line->started - line->delivered < line->ring_size) {
            make_next(line);
        } else {
            os_condition_wait(&line->changed, &line->lock);
        }
    }
    os_mutex_unlock(&line->lock);
}

lc_status pipeline_execute(const pipeline_plan *plan, lc_error *error)
{
    const size_t threads = plan->count < plan->threads ? plan->count : plan->threads;
    pipeline line = {.plan = plan,
                     .ring =
                         memory_array(threads * plan->slots_per_thread, sizeof *line.ring, error),
                     .ring_size = 1,
                     .count = plan->count,
                     .error = error,
                     .lock = OS_MUTEX_INIT,
                     .changed = OS_CONDITION_INIT};
    if (!line.ring) {
        return LC_ERROR_MEMORY;
    }
    work(&line, threads > 1 ? plan->serial_count : SIZE_MAX);
    if (line.status == LC_OK && line.delivered < line.count) {
        line.ring_size = threads * plan->slots_per_thread;
#pragma omp parallel num_threads((int)threads)
        work(&line, SIZE_MAX);
    }
    for (size_t i = 0; i < line.ring_size; i++) {
        if (line.ring[i].slot.item) {
            plan->release(line.ring[i].slot.item);
        }
    }
    free(line.ring);
    os_condition_destroy(&line.changed);
    os_mutex_destroy(&line.lock);
    return line.status;
}

/* An ordered pipeline: items are made on several threads at once and delivered in order, with only
 * a few held at a time. The outcome is that of a single thread. */
#ifndef BASE_PIPELINE_H
#define BASE_PIPELINE_H

#include "base/error.h"

typedef struct pipeline_slot {
    size_t position;
    void *item; /* NULL, or what an earlier position left here to be reused */
    bool last;  /* `start` sets it to end the run with this item */
} pipeline_slot;

typedef lc_status pipeline_stage(void *context, pipeline_slot *slot, lc_error *error);

typedef struct pipeline_plan {
    pipeline_stage *start; /* optional; in order, on one thread at a time */
    pipeline_stage *make;  /* on many threads at once */
    /* One call of either of these two at a time. */
    pipeline_stage *finished;    /* optional; as soon as an item is made */
    pipeline_stage *deliver;     /* in order */
    void (*release)(void *item); /* at the end, for each item left in a slot */
    void *context;
    size_t count;            /* at most */
    size_t threads;          /* with one, the stages are free to use OpenMP themselves */
    size_t slots_per_thread; /* how far the others may run ahead of a slow item */
    size_t serial_count;     /* so many items are done before other threads are woken */
} pipeline_plan;

/* After a failure nothing more is started or delivered, but what is being made still goes to
 * `finished`. Returns the first failure. */
lc_status pipeline_execute(const pipeline_plan *plan, lc_error *error);

#endif

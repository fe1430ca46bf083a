/* The program spreads its own work over the cores. OpenBLAS's threads would spin beside it, and
 * make the last digits depend on the number of cores. */
#include "jobs.h"

#include <cblas.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/pages.h"
#include "base/os/process.h"
#include "terminal.h"

/* OpenBLAS reserves 128 MB for each thread that is in it at once, and retries for ever if that
 * fails. Each further job also needs a stack, an arena of malloc() and room for its channel. */
enum {
    FIRST_JOB_MB = 144,
    FURTHER_JOB_MB = 320,
    MOST_BUFFERS = 50, /* that every build of OpenBLAS has room to list */
    MOST_JOBS = 1024
};

/* The earliest priority, so that a linked-in OpenBLAS has not yet read its environment. A shared
 * one has, and can only be told to leave its threads idle. */
__attribute__((constructor(101))) static void keep_blas_to_one_thread(void)
{
#ifdef LANECHECK_STATIC_BLAS
    os_set_environment("OPENBLAS_NUM_THREADS", "1");
#else
    openblas_set_num_threads(1);
#endif
}

/* The idle threads of a shared OpenBLAS reserve their buffers too, and exit() waits for them. */
void jobs_start(char *const *words)
{
    const char *threads = getenv("OPENBLAS_NUM_THREADS");
    if (isfinite(os_address_space_limit()) && !(threads && strcmp(threads, "1") == 0)) {
        os_set_environment("OPENBLAS_NUM_THREADS", "1");
        os_restart(words);
    }
}

static bool has_room_for(size_t jobs)
{
    void *volatile room = malloc((FIRST_JOB_MB + (jobs - 1) * FURTHER_JOB_MB) << 20);
    const bool has_room = room != NULL;
    free(room);
    return has_room;
}

#ifdef __ELF__
/* OpenBLAS exports these, but no header declares them, so they may be absent. */
__attribute__((weak)) void *blas_memory_alloc(int position);
__attribute__((weak)) void blas_memory_free(void *buffer);
#endif

/* OpenBLAS keeps a freed buffer. If the channels fill the space later, it is then one of our own
 * allocations that fails, and that is reported. */
static void reserve_blas_buffers(size_t count)
{
#ifdef __ELF__
    if (count > 0 && blas_memory_alloc && blas_memory_free) {
        void *buffer = blas_memory_alloc(0);
        reserve_blas_buffers(count - 1);
        blas_memory_free(buffer);
    }
#else
    (void)count;
#endif
}

static bool fit_limit(size_t *jobs, double limit_mb, bool was_typed)
{
    size_t fitting = 0;
    while (fitting < *jobs && fitting < MOST_BUFFERS && has_room_for(fitting + 1)) {
        fitting++;
    }
    if (fitting == 0) {
        complain("the memory limit of %.0f MB (ulimit -v or -d) is too low, since OpenBLAS alone "
                 "reserves 128 MB; raise it to 300 MB or more",
                 limit_mb);
        return false;
    }
    if (fitting < *jobs && was_typed) {
        char text[160];
        (void)snprintf(
            text, sizeof text,
            "the memory limit of %.0f MB (ulimit -v or -d) leaves room for %zu of the %zu jobs",
            limit_mb, fitting, *jobs);
        remark(text);
    }
    *jobs = fitting;
    reserve_blas_buffers(fitting);
    return true;
}

bool jobs_choose(const arguments *typed)
{
    size_t jobs = (size_t)omp_get_max_threads();
    if (!arguments_count(typed, "--jobs", 1, MOST_JOBS, &jobs)) {
        return false;
    }
    const double limit_mb = os_address_space_limit() / (1 << 20);
    if (isfinite(limit_mb) && !fit_limit(&jobs, limit_mb, arguments_has(typed, "--jobs"))) {
        return false;
    }
    omp_set_num_threads((int)jobs);
    return true;
}

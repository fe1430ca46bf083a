#include <omp.h>
#include <stdint.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/os/pages.h"
#include "network/simd/simd_matrix.h"

enum {
    CACHE_LINE = 64,
    PLAIN_MATRICES = 4
};

/* Points times size cubed: below this, waking threads costs more than they save. */
#define PARALLEL_WORK 4e6

static size_t simd_bytes(const simd_job *job)
{
    return job->matrices * job->size * job->size * sizeof(simd_complex);
}

static size_t plain_bytes(const simd_job *job)
{
    return PLAIN_MATRICES * job->size * job->size * sizeof(double complex);
}

static size_t thread_bytes(const simd_job *job)
{
    const size_t bytes = simd_bytes(job) + plain_bytes(job) + job->size * sizeof(int);
    return (bytes / CACHE_LINE + 1) * CACHE_LINE;
}

static size_t thread_count(const simd_job *job, size_t batches)
{
    const double size = (double)job->size;
    if (omp_in_parallel() || (double)job->points * size * size * size < PARALLEL_WORK) {
        return 1;
    }
    const size_t most = (size_t)omp_get_max_threads();
    return batches < most ? batches : most;
}

/* Returns the first point that fails, or SIZE_MAX. */
static size_t run_batches(const simd_job *job, size_t from, size_t to, void *memory)
{
    double complex *plain = (double complex *)((char *)memory + simd_bytes(job));
    int *pivots = (int *)((char *)plain + plain_bytes(job));
    for (size_t batch = from; batch < to; batch++) {
        const size_t first = batch * SIMD_WIDTH;
        const size_t left = job->points - first;
        simd_work work = {.first = first,
                          .count = left < SIMD_WIDTH ? left : SIMD_WIDTH,
                          .more = left / SIMD_WIDTH > 1,
                          .unused = memory,
                          .plain = plain,
                          .pivots = pivots};
        if (!job->step(&work, job->context)) {
            return simd_point(&work, work.failed_slot);
        }
    }
    return SIZE_MAX;
}

lc_status simd_sweep(const simd_job *job, size_t *failed_point, lc_error *error)
{
    const size_t batches = (job->points + SIMD_WIDTH - 1) / SIMD_WIDTH;
    const size_t threads = thread_count(job, batches);
    const size_t bytes = thread_bytes(job);
    TRY(memory_check((double)threads * (double)bytes, "working on this many ports", error));
    char *memory = os_allocate_aligned(CACHE_LINE, threads * bytes);
    if (!memory) {
        return error_no_memory(error);
    }
    size_t failed = SIZE_MAX;
#pragma omp parallel for num_threads((int)threads) reduction(min : failed) if (threads > 1)
    for (size_t share = 0; share < threads; share++) {
        const size_t point = run_batches(job, batches * share / threads,
                                         batches * (share + 1) / threads, memory + share * bytes);
        failed = point < failed ? point : failed;
    }
    os_free_aligned(memory);
    *failed_point = failed;
    return failed == SIZE_MAX ? LC_OK : LC_ERROR_DATA;
}

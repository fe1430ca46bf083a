#include "network/fft.h"

#include <fftw3.h>
#include <limits.h>
#include <string.h>

#include "base/memory.h"
#include "base/os/thread.h"

/* Of FFTW's functions, only fftw_execute() may run in two threads at once. */
static os_mutex planner_lock = OS_MUTEX_INIT;

size_t fft_good_size(size_t least)
{
    size_t best = 2;
    while (best < least && best <= INT_MAX) {
        best *= 2;
    }
    for (size_t fives = 2; fives < best; fives *= 5) {
        for (size_t threes = fives; threes < best; threes *= 3) {
            size_t size = threes;
            while (size < least && size < best) {
                size *= 2;
            }
            best = size < best ? size : best;
        }
    }
    return best;
}

lc_status fft_create(size_t size, real_fft *fft, lc_error *error)
{
    *fft = (real_fft){0};
    if (size < 2 || size > INT_MAX) {
        return error_set(error, LC_ERROR_LIMIT, "a transform has 2 to %d samples, not %zu", INT_MAX,
                         size);
    }
    /* Two arrays, and as much again for FFTW's tables: it aborts if it cannot have those. */
    TRY(memory_check(4.0 * sizeof(double) * (double)size, "the transform", error));
    const size_t bins = size / 2 + 1;
    fft->size = size;
    os_mutex_lock(&planner_lock);
    fft->samples = fftw_alloc_real(size);
    fft->spectrum = fftw_alloc_complex(bins);
    if (fft->samples && fft->spectrum) {
        /* An estimated plan is the same in every run, and so is its rounding. */
        fft->inverse = fftw_plan_dft_c2r_1d((int)size, fft->spectrum, fft->samples, FFTW_ESTIMATE);
    }
    os_mutex_unlock(&planner_lock);
    if (!fft->samples || !fft->spectrum || !fft->inverse) {
        fft_free(fft);
        return error_no_memory(error);
    }
    memset(fft->samples, 0, size * sizeof *fft->samples);
    memset(fft->spectrum, 0, bins * sizeof *fft->spectrum);
    return LC_OK;
}

void fft_inverse(real_fft *fft)
{
    fftw_execute(fft->inverse);
}

void fft_free(real_fft *fft)
{
    os_mutex_lock(&planner_lock);
    if (fft->inverse) {
        fftw_destroy_plan(fft->inverse);
    }
    fftw_free(fft->samples);
    fftw_free(fft->spectrum);
    os_mutex_unlock(&planner_lock);
    *fft = (real_fft){0};
}

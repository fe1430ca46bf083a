#include <math.h>

#include "network/quality/passivity.h"
#include "network/simd/network_sweep.h"

typedef struct gain_limit {
    lc_network *made;
    const lc_network *source;
} gain_limit;

/* Raises each slot's ceiling to the gain of the source's sample below it, or above. */
static void raise_ceilings(const simd_work *work, const gain_limit *job, bool above,
                           simd_matrix sample, double *ceilings)
{
    const frequency_grid grid = network_grid(job->source);
    double gains[SIMD_WIDTH];
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        const double hz = job->made->frequency[simd_point(work, slot)];
        const size_t below = grid_point_below(grid, hz);
        const bool next = above && below + 1 < grid.count;
        simd_insert(sample, slot, network_matrix(job->source, below + (next ? 1 : 0)));
    }
    simd_gains(work, sample, gains);
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        ceilings[slot] = fmax(ceilings[slot], gains[slot] > PASSIVE_GAIN ? gains[slot] : 1);
    }
}

static bool limit_step(simd_work *work, const void *context)
{
    const gain_limit *job = context;
    const size_t ports = job->made->ports;
    const simd_matrix s = simd_load(work, job->made->s, ports, ports);
    double gains[SIMD_WIDTH];
    simd_gains(work, s, gains);
    bool active = false;
    for (size_t slot = 0; slot < work->count; slot++) {
        active = active || gains[slot] > PASSIVE_GAIN;
    }
    if (!active) {
        return true;
    }
    double ceilings[SIMD_WIDTH] = {0};
    raise_ceilings(work, job, false, s, ceilings);
    raise_ceilings(work, job, true, s, ceilings);
    for (size_t slot = 0; slot < work->count; slot++) {
        if (gains[slot] > fmax(ceilings[slot], PASSIVE_GAIN)) {
            double complex *matrix = network_matrix(job->made, work->first + slot);
            for (size_t i = 0; i < ports * ports; i++) {
                matrix[i] *= ceilings[slot] / gains[slot];
            }
        }
    }
    return true;
}

lc_status network_limit_gain(lc_network *made, const lc_network *source, lc_error *error)
{
    const gain_limit job = {made, source};
    return network_sweep(made, limit_step, &job, 4, "the gain cannot be calculated", error);
}

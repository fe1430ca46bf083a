#include "eye/statistical/isi_convolution.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "network/simd/simd_matrix.h"

enum {
    MOST_BINS = 1024,
    FINEST_STEPS = 8 * MOST_BINS, /* across all the cursors */
    BINS_IN_DEVIATION = 8,
    NOISE_BINS = 10 * BINS_IN_DEVIATION, /* each side */
    OCTAVES = 256                        /* of a float */
};

/* Far under the deepest level, and far above where floats get slow. */
#define LEAST_MASS 1e-27F

/* Symmetric about zero, which lies in the middle of the bins. */
typedef struct distribution {
    double step; /* V */
    size_t bins;
    float *mass;
    float stores[2][MOST_BINS];
    size_t in_use;
} distribution;

static float *other_store(distribution *spread)
{
    spread->in_use = 1 - spread->in_use;
    return spread->stores[spread->in_use];
}

static void start_with_noise(distribution *spread, double noise, double step_if_none)
{
    spread->in_use = 0;
    spread->mass = spread->stores[0];
    spread->step = noise > 0 ? noise / BINS_IN_DEVIATION : step_if_none;
    spread->bins = noise > 0 ? 2 * NOISE_BINS + 1 : 1;
    spread->mass[0] = 1;
    for (size_t bin = 0; noise > 0 && bin < spread->bins; bin++) {
        const float x = ((float)bin - NOISE_BINS) / BINS_IN_DEVIATION;
        spread->mass[bin] = expf(-x * x / 2) / (BINS_IN_DEVIATION * sqrtf(2 * (float)PI));
    }
}

/* Doubles the step, keeping the symmetry. */
static void coarsen(distribution *spread)
{
    const float *fine = spread->mass;
    float *coarse = spread->mass = other_store(spread);
    const size_t pairs = spread->bins / 2;
    if (spread->bins % 2 == 0) {
        for (size_t bin = 0; bin < pairs; bin++) {
            coarse[bin] = fine[2 * bin] + fine[2 * bin + 1];
        }
    } else {
        coarse[0] = coarse[pairs] = fine[0] + (pairs > 0 ? fine[1] / 2 : 0);
        for (size_t bin = 1; bin < pairs; bin++) {
            coarse[bin] = fine[2 * bin] + (fine[2 * bin - 1] + fine[2 * bin + 1]) / 2;
        }
    }
    spread->bins -= pairs;
    spread->step *= 2;
}

/* Convolves with two equal chances, `apart` bins from each other. */
SIMD_KERNEL static void split(distribution *spread, size_t apart)
{
    const float *restrict before = spread->mass;
    float *restrict after = other_store(spread);
    const size_t bins = spread->bins;
    const size_t alone = apart < bins ? apart : bins;
    for (size_t bin = 0; bin < alone; bin++) {
        after[bin] = before[bin] / 2;
        after[bins + apart - alone + bin] = before[bins - alone + bin] / 2;
    }
    for (size_t bin = apart; bin < bins; bin++) {
        after[bin] = (before[bin] + before[bin - apart]) / 2;
    }
    for (size_t bin = bins; bin < apart; bin++) {
        after[bin] = 0;
    }
    size_t trimmed = 0;
    while (after[trimmed] < LEAST_MASS) {
        trimmed++;
    }
    spread->mass = after + trimmed;
    spread->bins = bins + apart - 2 * trimmed;
}

/* Takes the cursors from the smallest up, so that the step need grow only as the sum does. What
 * rounding to the step leaves of one's variance goes to the next, so that none is lost. */
static void add_cursors(distribution *spread, const float *sizes, size_t count)
{
    double variance = 0;
    for (size_t cursor = 0; cursor < count; cursor++) {
        variance += (double)sizes[cursor] * sizes[cursor];
        if (16 * variance < spread->step * spread->step) {
            continue;
        }
        const double span = 2 * sqrt(variance);
        while (span >= spread->step * (double)(MOST_BINS - 1 - spread->bins)) {
            coarsen(spread);
        }
        const int apart = (int)(span / spread->step + 0.5);
        if (apart > 0) {
            split(spread, (size_t)apart);
            variance -= pow(apart * spread->step / 2, 2);
        }
    }
}

static size_t octave_of(float value)
{
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return (bits >> 23) % OCTAVES;
}

/* The sizes of all cursors but the main one, in rising octaves. Returns their sum. */
static double sort_sizes(const cursor_table *table, size_t phase, float *sizes)
{
    const size_t count = cursor_count(table);
    size_t place[OCTAVES + 1] = {0};
    for (size_t cursor = 0; cursor < count; cursor++) {
        place[octave_of(table->rows[cursor][phase]) + 1] += cursor != MAIN_CURSOR;
    }
    for (size_t octave = 1; octave < OCTAVES; octave++) {
        place[octave] += place[octave - 1];
    }
    double sum = 0;
    for (size_t cursor = 0; cursor < count; cursor++) {
        if (cursor != MAIN_CURSOR) {
            const float size = fabsf(table->rows[cursor][phase]);
            sizes[place[octave_of(size)]++] = size;
            sum += size;
        }
    }
    return sum;
}

/* Reads the distribution's lower tail, about `mean` and no lower than `least`, into one phase. */
static void read_cdf(const distribution *spread, double mean, double least, isi_cdf *out,
                     size_t phase)
{
    size_t bin = 0;
    double before = 0; /* the mass under the bin */
    const double ratio = 1 / cdf_probability(1);
    double chance = cdf_probability(CDF_LEVELS - 1) * (1 - 1e-4); /* so that exact halves count */
    for (size_t level = CDF_LEVELS; level-- > 0; chance *= ratio) {
        while (bin + 1 < spread->bins && before + spread->mass[bin] < chance) {
            before += spread->mass[bin++];
        }
        /* Within a bin, the chance grows exponentially. */
        const float growth = before > 0 ? logf((float)(1 + spread->mass[bin] / before)) : 0;
        const float share = growth > 0 ? fminf(logf((float)(chance / before)) / growth, 1) : 0.5F;
        const double voltage =
            mean + spread->step * ((double)bin + share - (double)spread->bins / 2);
        out->voltage[level][phase] = (float)(voltage > least ? voltage : least);
    }
}

lc_status isi_cdf_by_convolution(const cursor_table *table, double noise, isi_cdf_set *cdfs,
                                 lc_error *error)
{
    const size_t count = cursor_count(table) - 1;
    float *sizes = memory_array(count, sizeof *sizes, error);
    if (sizes == NULL) {
        return LC_ERROR_MEMORY;
    }
    distribution spread = {0};
    for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
        const double sum = sort_sizes(table, WINDOW_START + phase, sizes);

        const double mean = table->rows[MAIN_CURSOR][WINDOW_START + phase];
        start_with_noise(&spread, noise > 1e-9 ? noise : 0, fmax(2 * sum / FINEST_STEPS, 1e-9));
        add_cursors(&spread, sizes, count);
        read_cdf(&spread, mean, noise > 0 ? -INFINITY : mean - sum, &cdfs->above[0], phase);
    }
    free(sizes);
    return LC_OK;
}

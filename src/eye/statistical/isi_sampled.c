#include "eye/statistical/isi_sampled.h"

#include <string.h>

#include "eye/link/gaussian.h"
#include "eye/statistical/worst_sequence.h"
#include "eye/waveform/trigger.h"
#include "network/simd/simd_matrix.h"

enum {
    SAMPLED_SYMBOLS = 8192,
    KEPT = 64,         /* lowest samples at each phase */
    FEWEST_TRUSTED = 8 /* a level that fewer samples reach is extended, not measured */
};

/* The lowest of a stream of windows. Once KEPT / p have come, the highest of those that are kept
 * is the voltage that a share p lies under: so one pass measures every level. */
typedef struct low_samples {
    float kept[KEPT][WINDOW_PHASES]; /* rising */
    size_t count, levels, next_level_at;
    isi_cdf measured;
} low_samples;

static void low_samples_start(low_samples *lows)
{
    lows->next_level_at = KEPT;
    for (size_t place = 0; place < KEPT; place++) {
        for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
            lows->kept[place][phase] = INFINITY;
        }
    }
}

/* A sorted insertion at SIMD_WIDTH phases at once. With no branch to mispredict, it beats a heap.
 */
static inline void insert_sorted(low_samples *restrict lows, size_t first,
                                 const float *restrict values)
{
    for (size_t place = KEPT - 1; place > 0; place--) {
        float *restrict own = &lows->kept[place][first];
        const float *restrict below = &lows->kept[place - 1][first];
        FOR_EACH_SLOT (slot) {
            const float offered = below[slot] > values[slot] ? below[slot] : values[slot];
            own[slot] = offered < own[slot] ? offered : own[slot];
        }
    }
    float *restrict lowest = &lows->kept[0][first];
    FOR_EACH_SLOT (slot) {
        lowest[slot] = values[slot] < lowest[slot] ? values[slot] : lowest[slot];
    }
}

/* Returns whether any of the window was kept. */
SIMD_KERNEL static bool low_samples_add(low_samples *lows, const float *window, float sign)
{
    _Static_assert(WINDOW_PHASES % SIMD_WIDTH == 0, "a window is a whole number of vectors");
    const float *highest = lows->kept[KEPT - 1];
    float values[WINDOW_PHASES];
    int is_lower[WINDOW_PHASES];
    int lower = 0;
#pragma omp simd reduction(| : lower)
    for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
        values[phase] = sign * window[phase];
        is_lower[phase] = values[phase] < highest[phase];
        lower |= is_lower[phase];
    }
    for (size_t first = 0; lower && first < WINDOW_PHASES; first += SIMD_WIDTH) {
        static const int none[SIMD_WIDTH];
        if (memcmp(is_lower + first, none, sizeof none) != 0) {
            insert_sorted(lows, first, values + first);
        }
    }
    if (++lows->count == lows->next_level_at) {
        memcpy(lows->measured.voltage[lows->levels++], highest, sizeof lows->kept[0]);
        lows->next_level_at = (size_t)ceil(KEPT / cdf_probability(lows->levels));
    }
    return lower != 0;
}

/* The least-squares fall in voltage for each standard deviation. */
static double fit_slope(const float *sorted, const double *deviations)
{
    double mean = 0;
    for (size_t place = 0; place < KEPT; place++) {
        mean += deviations[place] / KEPT;
    }
    double covariance = 0;
    double variance = 0;
    for (size_t place = 0; place < KEPT; place++) {
        covariance += (deviations[place] - mean) * sorted[place];
        variance += (deviations[place] - mean) * (deviations[place] - mean);
    }
    return -covariance / variance;
}

/* Past what was measured, the tail goes on as the Gaussian that fits the lowest samples. A sum of
 * bounded cursors falls off faster than that, so this errs low; `floor` is where it must stop. */
static void extend(low_samples *lows, const double *level_deviations, const float *floor)
{
    double deviations[KEPT];
    for (size_t place = 0; place < KEPT; place++) {
        deviations[place] = gaussian_deviations(((double)place + 0.5) / (double)lows->count);
    }
    for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
        float sorted[KEPT];
        for (size_t place = 0; place < KEPT; place++) {
            sorted[place] = lows->kept[place][phase];
        }
        const double slope = fit_slope(sorted, deviations);
        const float least = fminf(floor[phase], sorted[0]);
        double reached = cdf_probability(lows->levels) * (double)lows->count;
        for (size_t level = lows->levels; level < CDF_LEVELS; level++) {
            float voltage = sorted[reached < KEPT ? (size_t)reached : KEPT - 1];
            if (reached < FEWEST_TRUSTED) {
                const double further = level_deviations[level] - deviations[FEWEST_TRUSTED];
                voltage = fminf(voltage, (float)(sorted[FEWEST_TRUSTED] - slope * further));
            }
            lows->measured.voltage[level][phase] = fmaxf(voltage, least);
            reached *= cdf_probability(1);
        }
    }
}

/* Shares each level's deviations between the tail and the noise in the way that goes lowest:
 * Hasofer and Lind, "Exact and invariant second-moment code format", 1974. */
SIMD_KERNEL static void add_noise(isi_cdf *of, const double *deviations, const float *noise)
{
    for (size_t level = CDF_LEVELS; level-- > LEVELS_IN_OCTAVE;) {
        float lowest[WINDOW_PHASES];
        memcpy(lowest, of->voltage[level], sizeof lowest);
        for (size_t part = LEVELS_IN_OCTAVE; part < level; part++) {
            const float share = sqrtf((float)(deviations[level] * deviations[level] -
                                              deviations[part] * deviations[part]));
            for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
                const float voltage = of->voltage[part][phase] - share * noise[phase];
                lowest[phase] = voltage < lowest[phase] ? voltage : lowest[phase];
            }
        }
        memcpy(of->voltage[level], lowest, sizeof lowest);
    }
}

typedef struct sampling {
    low_samples lows[MAX_RECEIVERS][MAX_THRESHOLDS];
    sequence_search search;
    worst_voltages worst;
} sampling;

/* A symbol below a threshold is, negated, one above the opposite threshold. */
SIMD_KERNEL static void sample_symbols(waveform *stream, sampling *found)
{
    const constellation *code = stream->table->code;
    for (size_t symbol = 0; symbol < SAMPLED_SYMBOLS; symbol++) {
        if (symbol % WAVE_BATCH == 0) {
            waveform_advance(stream);
        }
        const symbol_wave *wave = &stream->batch[symbol % WAVE_BATCH];
        const float shift = trigger_shift(code, wave);
        for (size_t receiver = 0; receiver < code->receivers; receiver++) {
            float window[WINDOW_PHASES];
            window_cut(wave->at[receiver], shift, 0, window);
            for (size_t threshold = 0; threshold < code->thresholds; threshold++) {
                const bool above = code->rank[wave->state][receiver] > threshold;
                const size_t mirrored = above ? threshold : code->thresholds - 1 - threshold;
                const float sign = above ? 1 : -1;
                if (low_samples_add(&found->lows[receiver][mirrored], window, sign)) {
                    sequence_search_offer(&found->search, mirrored, window, sign,
                                          waveform_sent(stream, symbol % WAVE_BATCH));
                }
            }
        }
    }
}

static void keep_lowest(isi_cdf *lowest, const isi_cdf *other)
{
    for (size_t level = 0; level < CDF_LEVELS; level++) {
        for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
            const float voltage = other->voltage[level][phase];
            float *kept = &lowest->voltage[level][phase];
            *kept = voltage < *kept ? voltage : *kept;
        }
    }
}

/* Random jitter counts as the noise that lowers the worst sequence as much, `at_ber` deviations
 * out. */
static void gather_cdfs(sampling *found, double noise, double at_ber, isi_cdf_set *cdfs)
{
    double deviations[CDF_LEVELS] = {0};
    for (size_t level = LEVELS_IN_OCTAVE + 1; level < CDF_LEVELS; level++) {
        deviations[level] = gaussian_deviations(cdf_probability(level));
    }
    for (size_t threshold = 0; threshold < cdfs->code->thresholds; threshold++) {
        const float *worst = found->worst.lowest[threshold];
        isi_cdf *lowest = &cdfs->above[threshold];
        for (size_t receiver = 0; receiver < cdfs->code->receivers; receiver++) {
            low_samples *lows = &found->lows[receiver][threshold];
            extend(lows, deviations, worst);
            if (receiver == 0) {
                *lowest = lows->measured;
            }
            keep_lowest(lowest, &lows->measured);
        }
        float noises[WINDOW_PHASES];
        for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
            noises[phase] = (float)hypot(
                noise, (worst[phase] - found->worst.with_rj[threshold][phase]) / at_ber);
        }
        add_noise(lowest, deviations, noises);
    }
}

static lc_status sample_cdfs(arena *memory, const cursor_table *table, const transceiver *ends,
                             double noise, isi_cdf_set *cdfs, lc_error *error)
{
    /* The seeds are fixed, so that the verdict does not depend on eye.seed. */
    transmitter *transmitters = waveform_random_transmitters(memory, table, ends, 0);
    const waveform_options options = {NEGLIGIBLE_SHARE * cdfs->gain, {table->tx_jitter.dj, 0}, 1};
    sampling *found = arena_array(memory, 1, sizeof *found);
    TRY(arena_status(memory, error));
    waveform stream;
    TRY(waveform_open(memory, table, transmitters, options, &stream, error));
    TRY(sequence_search_start(memory, table, cdfs->gain, &found->search, error));
    for (size_t receiver = 0; receiver < table->code->receivers; receiver++) {
        for (size_t threshold = 0; threshold < table->code->thresholds; threshold++) {
            low_samples_start(&found->lows[receiver][threshold]);
        }
    }
    sample_symbols(&stream, found);
    /* A triggered symbol is shortened most, for a given chance, when its two edges move alike. */
    const double at_ber = gaussian_deviations(ends->ber);
    const double each_edge = table->code->self_clocked ? at_ber / sqrt(2) : at_ber;
    sequence_search_run(&found->search, (float)(each_edge * table->tx_jitter.rj), &found->worst);
    gather_cdfs(found, noise, at_ber, cdfs);
    return LC_OK;
}

lc_status isi_cdf_by_sampling(const cursor_table *table, const transceiver *ends, double noise,
                              isi_cdf_set *cdfs, lc_error *error)
{
    arena memory = {0};
    const lc_status status = sample_cdfs(&memory, table, ends, noise, cdfs, error);
    arena_free(&memory);
    return status;
}

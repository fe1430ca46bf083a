#include "eye/time_domain/bit_by_bit.h"

#include <string.h>

#include "eye/link/gaussian.h"
#include "eye/opening/peak_distortion.h"
#include "eye/time_domain/slicer.h"
#include "eye/waveform/trigger.h"
#include "network/simd/simd_matrix.h"

/* More could overflow a cell of the density. */
#define MOST_PICTURED 1000000000U

typedef struct time_range {
    float first, last;
} time_range;

typedef struct simulation {
    const constellation *code;
    waveform stream;
    gaussian_stream random;
    float half_dj, rj, noise; /* the sampler's: phases, and volts */
    bool has_cdr;
    cdr_loop cdr;
    slicer receiver;
    float instant; /* in the window */

    /* Of the symbols of each rank. */
    float lowest[MAX_THRESHOLDS + 1][WINDOW_PHASES], highest[MAX_THRESHOLDS + 1][WINDOW_PHASES];
    time_range crossed[MAX_RECEIVERS]; /* by how many pairs cross */
} simulation;

static void forget_symbols(simulation *run)
{
    for (size_t rank = 0; rank <= MAX_THRESHOLDS; rank++) {
        for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
            run->lowest[rank][phase] = INFINITY;
            run->highest[rank][phase] = -INFINITY;
        }
    }
    for (size_t count = 0; count < MAX_RECEIVERS; count++) {
        run->crossed[count] = (time_range){INFINITY, -INFINITY};
    }
    memset(run->receiver.errors, 0, sizeof run->receiver.errors);
}

/* A batch goes through one stage at a time, which keeps the processor busier than a symbol could.
 */
typedef struct batch {
    size_t count;
    float late[WAVE_BATCH]; /* phases of jitter */
    float noise[MAX_RECEIVERS][WAVE_BATCH];
    float shift[WAVE_BATCH]; /* of the window */
} batch;

static void draw_impairments(simulation *run, batch *symbols)
{
    const uint64_t sides = random_bits(&run->random.bits);
    gaussian_fill(&run->random, run->rj, symbols->late, WAVE_BATCH);
    for (size_t symbol = 0; symbol < WAVE_BATCH; symbol++) {
        symbols->late[symbol] += run->half_dj * (float)((int)((sides >> symbol) & 1) * 2 - 1);
    }
    for (size_t receiver = 0; receiver < run->code->receivers; receiver++) {
        gaussian_fill(&run->random, run->noise, symbols->noise[receiver], WAVE_BATCH);
    }
}

/* Switching jitter is what the levels and the channel cause, so it leaves out the transmitter's. */
static float follow_trigger(simulation *run, size_t symbol)
{
    symbol_wave steady;
    waveform_without_jitter(&run->stream, symbol, &steady);
    const crossings found = trigger_find(run->code, &steady);
    time_range *range = &run->crossed[found.count - 1];
    range->first = found.first < range->first ? found.first : range->first;
    range->last = found.last > range->last ? found.last : range->last;
    return trigger_find(run->code, &run->stream.batch[symbol]).shift;
}

static inline void widen(float *restrict lowest, float *restrict highest,
                         const float *restrict window)
{
    for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
        lowest[phase] = window[phase] < lowest[phase] ? window[phase] : lowest[phase];
        highest[phase] = window[phase] > highest[phase] ? window[phase] : highest[phase];
    }
}

/* The density's row at each phase of a window. */
static inline void find_rows(const float *window, float rows_in_volt, int *rows)
{
    for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
        const int row = (int)(window[phase] * rows_in_volt + DENSITY_ROWS / 2.0F);
        const int above_floor = row > 0 ? row : 0;
        rows[phase] = above_floor < DENSITY_ROWS - 1 ? above_floor : DENSITY_ROWS - 1;
    }
}

/* A fixed clock's eye repeats, so one unit interval of it, with both its ends, is enough. */
static void count_hits(eye_density *density, const int *rows, bool whole_window)
{
    const size_t first = whole_window ? 0 : DENSITY_MARGIN;
    const size_t end = whole_window ? WINDOW_PHASES : DENSITY_MARGIN + UI_PHASES + 1;
    for (size_t phase = first; phase < end; phase++) {
        density->hits[phase][rows[phase]]++;
    }
}

/* Adds one receiver's windows to the extremes and to the density, which may be NULL. */
SIMD_KERNEL static void record(simulation *run, const batch *symbols, size_t receiver,
                               eye_density *density)
{
    const float rows_in_volt = density != NULL ? DENSITY_ROWS / (2 * density->full_scale) : 0;
    int rows[WAVE_BATCH][WINDOW_PHASES];
    for (size_t symbol = 0; symbol < symbols->count; symbol++) {
        const symbol_wave *wave = &run->stream.batch[symbol];
        const size_t rank = run->code->rank[wave->state][receiver];
        float window[WINDOW_PHASES];
        window_cut(wave->at[receiver], symbols->shift[symbol], symbols->noise[receiver][symbol],
                   window);
        widen(run->lowest[rank], run->highest[rank], window);
        if (density != NULL) {
            find_rows(window, rows_in_volt, rows[symbol]);
        }
    }
    for (size_t symbol = 0; density != NULL && symbol < symbols->count; symbol++) {
        count_hits(density, rows[symbol], run->code->self_clocked);
    }
}

/* Clocks and decides each symbol in turn, since the DFE and the CDR carry one over to the next. */
static void receive(simulation *run, batch *symbols)
{
    const constellation *code = run->code;
    for (size_t symbol = 0; symbol < symbols->count; symbol++) {
        symbol_wave *wave = &run->stream.batch[symbol];
        if (run->receiver.dfe_errors_left > 0) {
            slicer_feed_back_errors(&run->receiver, wave);
        }
        const float clock =
            code->self_clocked ? follow_trigger(run, symbol) : (float)run->cdr.shift;
        const float shift = symbols->shift[symbol] = window_limit(clock + symbols->late[symbol]);
        float readings[MAX_RECEIVERS] = {0};
        for (size_t receiver = 0; receiver < code->receivers; receiver++) {
            readings[receiver] = row_at(wave->at[receiver], WINDOW_START + run->instant + shift) +
                                 symbols->noise[receiver][symbol];
        }
        const size_t before = run->receiver.decided;
        slicer_decide(&run->receiver, readings, wave->state);
        if (run->has_cdr) {
            cdr_step(&run->cdr, wave, symbols->late[symbol],
                     (float)run->receiver.decided - (float)before);
        }
    }
}

static void simulate(simulation *run, uint64_t count, eye_density *density)
{
    batch symbols;
    for (uint64_t left = count; left > 0; left -= symbols.count) {
        symbols.count = left < WAVE_BATCH ? (size_t)left : WAVE_BATCH;
        waveform_advance(&run->stream);
        draw_impairments(run, &symbols);
        receive(run, &symbols);
        for (size_t receiver = 0; receiver < run->code->receivers; receiver++) {
            record(run, &symbols, receiver, density);
        }
    }
}

static void measure(const simulation *run, float gain, eye_metrics *metrics)
{
    opening eye = opening_start(run->code, gain, WINDOW_PHASES, 1.0 / UI_PHASES);
    for (size_t threshold = 0; threshold < eye.thresholds; threshold++) {
        for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
            float upper = INFINITY;
            float lower = -INFINITY;
            for (size_t rank = 0; rank <= eye.thresholds; rank++) {
                upper = rank > threshold ? fminf(upper, run->lowest[rank][phase]) : upper;
                lower = rank > threshold ? lower : fmaxf(lower, run->highest[rank][phase]);
            }
            eye.upper[threshold][phase] = upper;
            eye.lower[threshold][phase] = lower;
        }
    }
    /* So few symbols may have been sent that one side of the eye was never seen. */
    if (isfinite(opening_height(&eye))) {
        metrics->simulated_height_v = opening_height(&eye);
        metrics->simulated_width_ui = opening_width(&eye);
    }
    metrics->simulated_errors = 0;
    for (size_t index = 0; index < MAX_RECEIVERS; index++) {
        metrics->simulated_errors =
            fmax(metrics->simulated_errors, (double)run->receiver.errors[index]);
        if (run->crossed[index].last >= run->crossed[index].first) {
            metrics->switching_jitter_ui[index] =
                (run->crossed[index].last - run->crossed[index].first) / UI_PHASES;
        }
    }
}

/* The lane sends the pattern, and the others random data unless the pattern is the worst. */
static lc_status choose_data(arena *memory, const lane_eye *eye, byte_run file_bits, uint64_t seed,
                             transmitter *transmitters, lc_error *error)
{
    const transceiver *ends = eye->link->ends;
    if (ends->pattern != PATTERN_WORST) {
        transmitters[0].data = ends->pattern == PATTERN_FILE ? (sequence){.repeated = file_bits}
                                                             : sequence_prbs(ends->pattern, seed);
    }
    for (size_t source = 0; source < eye->table.source_count; source++) {
        transmitter *tx = &transmitters[source];
        if (ends->pattern == PATTERN_WORST && !eye->table.sources[source].is_clock) {
            *tx = (transmitter){.coding = CODING_NONE};
            TRY(worst_pattern(memory, &eye->table, source, eye->sampled_phase, &tx->data.repeated,
                              error));
        }
        if (transceiver_has_cdr(ends)) {
            tx->training = ends->embedded.prbs_training
                               ? sequence_prbs(PATTERN_PRBS9, seed + source)
                               : sequence_toggling();
            tx->training_left = eye->timing.cdr.settling_symbols + eye->table.sources[0].count;
        }
    }
    return LC_OK;
}

static lc_status run_in(arena *memory, const lane_eye *eye, byte_run file_bits,
                        eye_metrics *metrics, eye_density *density, lc_error *error)
{
    const transceiver *ends = eye->link->ends;
    const float gain = eye->cdfs->gain;
    random_stream seeds = {ends->seed ^ (uint64_t)eye->table.sources[0].lane << 32};
    simulation run = {.code = eye->table.code,
                      .half_dj = (float)(eye->timing.outside_cdr.dj / 2 * UI_PHASES),
                      .rj = (float)(eye->timing.outside_cdr.rj * UI_PHASES),
                      .noise = (float)ends->noise,
                      .has_cdr = transceiver_has_cdr(ends),
                      .cdr = eye->timing.cdr,
                      .receiver = {.table = &eye->table, .gain = gain},
                      .instant = (float)fmin(fmax(WINDOW_CENTRE + eye->centre_ui * UI_PHASES, 0),
                                             WINDOW_PHASES - 2)};
    gaussian_start(&run.random, random_bits(&seeds));
    transmitter *transmitters =
        waveform_random_transmitters(memory, &eye->table, ends, random_bits(&seeds));
    TRY(arena_status(memory, error));
    TRY(choose_data(memory, eye, file_bits, random_bits(&seeds), transmitters, error));
    const waveform_options options = {ends->pattern == PATTERN_WORST ? 0 : NEGLIGIBLE_SHARE * gain,
                                      eye->table.tx_jitter, random_bits(&seeds)};
    TRY(waveform_open(memory, &eye->table, transmitters, options, &run.stream, error));

    /* The training is not judged. */
    simulate(&run, run.cdr.settling_symbols / WAVE_BATCH * WAVE_BATCH, NULL);
    forget_symbols(&run);
    const uint64_t pictured = ends->symbols < MOST_PICTURED ? ends->symbols : MOST_PICTURED;
    simulate(&run, pictured, density);
    simulate(&run, ends->symbols - pictured, NULL);
    measure(&run, gain, metrics);
    metrics->simulated_symbols = (double)ends->symbols;
    return LC_OK;
}

lc_status bit_by_bit_run(const lane_eye *eye, byte_run file_bits, eye_metrics *metrics,
                         eye_density *density, lc_error *error)
{
    if (eye->link->ends->symbols == 0) {
        return LC_OK;
    }
    arena memory = {0};
    const lc_status status = run_in(&memory, eye, file_bits, metrics, density, error);
    arena_free(&memory);
    return status;
}

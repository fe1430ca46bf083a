#include "eye/waveform/waveform.h"

#include <string.h>

#include "base/random.h"
#include "network/simd/simd_matrix.h"

enum {
    BLOCK_SYMBOLS = 256 * WAVE_BATCH,
    LOOK_AHEAD = BATCH_BLOCKS - WAVE_BATCH
};

/* Fills every source's buffer from `from` to its end. */
static void send(waveform *stream, size_t from)
{
    const size_t base = stream->table->code->states;
    const size_t size = stream->sums.group_size;
    const size_t beyond = stream->sums.runs;
    const size_t capacity = stream->capacity;
    for (size_t source = 0; source < stream->table->source_count; source++) {
        uint8_t *states = stream->states + source * capacity;
        uint16_t *runs = stream->runs + source * capacity;
        transmitter_send(&stream->transmitters[source], states + from, capacity - from);
        edge_errors_draw(&stream->errors, stream->late + source * capacity + from, capacity - from);
        size_t run = runs[from - 1];
        for (size_t place = from; place < capacity; place++) {
            run = run * base + (states[place] - states[place - size] * beyond);
            runs[place] = (uint16_t)run;
        }
    }
}

lc_status waveform_open(arena *memory, const cursor_table *table, transmitter *transmitters,
                        waveform_options options, waveform *stream, lc_error *error)
{
    *stream = (waveform){.table = table, .transmitters = transmitters};
    TRY(cursor_sums_make(memory, table, options.negligible, &stream->sums, error));
    TRY(edge_errors_start(memory, table, options.tx_jitter, options.negligible, options.seed,
                          &stream->errors, error));
    stream->history = stream->now = table->sources[0].count + stream->sums.group_size;
    stream->capacity = stream->history + BLOCK_SYMBOLS + LOOK_AHEAD;
    stream->states = arena_array(memory, table->source_count, stream->capacity);
    stream->runs = arena_array(memory, table->source_count * stream->capacity, sizeof(uint16_t));
    stream->late = arena_array(memory, table->source_count * stream->capacity, sizeof(float));
    TRY(arena_status(memory, error));
    send(stream, stream->sums.group_size);
    return LC_OK;
}

static void refill(waveform *stream)
{
    const size_t kept = stream->capacity - BLOCK_SYMBOLS;
    for (size_t source = 0; source < stream->table->source_count; source++) {
        uint8_t *states = stream->states + source * stream->capacity;
        uint16_t *runs = stream->runs + source * stream->capacity;
        float *late = stream->late + source * stream->capacity;
        memmove(states, states + BLOCK_SYMBOLS, kept);
        memmove(runs, runs + BLOCK_SYMBOLS, kept * sizeof *runs);
        memmove(late, late + BLOCK_SYMBOLS, kept * sizeof *late);
    }
    send(stream, kept);
    stream->now = stream->history;
}

/* What a group's cursors carry, for each symbol of the batch. */
static inline const uint16_t *runs_of(const waveform *stream, const cursor_group *group)
{
    return stream->runs + group->source * stream->capacity + stream->now - group->lag;
}

SIMD_KERNEL static void add_groups(waveform *stream, size_t receiver)
{
    const cursor_sums *sums = &stream->sums;
    sum_row totals[WAVE_BATCH];
    float offsets[WAVE_BATCH] = {0};
    /* Two symbols' totals fit in the vector registers. */
    for (size_t symbol = 0; symbol < WAVE_BATCH; symbol += 2) {
        sum_vector first[SUM_VECTORS] = {{0}};
        sum_vector second[SUM_VECTORS] = {{0}};
        for (size_t index = 0; index < sums->row_count; index++) {
            const uint16_t *runs = runs_of(stream, &sums->groups[index]) + symbol;
            const sum_row *rows = sums->groups[index].rows + receiver * sums->runs;
            for (size_t part = 0; part < SUM_VECTORS; part++) {
                first[part] += rows[runs[0]].vector[part];
                second[part] += rows[runs[1]].vector[part];
            }
        }
        for (size_t part = 0; part < SUM_VECTORS; part++) {
            totals[symbol].vector[part] = first[part];
            totals[symbol + 1].vector[part] = second[part];
        }
    }
    for (size_t index = sums->row_count; index < sums->count; index++) {
        const uint16_t *runs = runs_of(stream, &sums->groups[index]);
        const float *flat = sums->groups[index].flat + receiver * sums->runs;
        for (size_t symbol = 0; symbol < WAVE_BATCH; symbol++) {
            offsets[symbol] += flat[runs[symbol]];
        }
    }
    const float step = sums->step;
    for (size_t symbol = 0; sums->row_count > 0 && symbol < WAVE_BATCH; symbol++) {
        float *restrict out = stream->batch[symbol].at[receiver];
        const float *restrict errors = stream->errors.wave[receiver] + symbol * UI_PHASES;
#pragma omp simd simdlen(16)
        for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
            out[phase] =
                step * (float)totals[symbol].phase[phase] + offsets[symbol] + errors[phase];
        }
    }
}

SIMD_KERNEL static void close_trio(symbol_wave *batch)
{
    for (symbol_wave *wave = batch; wave < batch + WAVE_BATCH; wave++) {
        for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
            wave->at[2][phase] = -wave->at[0][phase] - wave->at[1][phase];
        }
    }
}

void waveform_advance(waveform *stream)
{
    if (stream->now == stream->history + BLOCK_SYMBOLS) {
        refill(stream);
    }
    if (stream->errors.count > 0) {
        edge_errors_advance(&stream->errors, waveform_sent(stream, WAVE_BATCH));
    }
    for (size_t receiver = 0; receiver < stream->table->code->axes; receiver++) {
        add_groups(stream, receiver);
    }
    if (stream->table->code->receivers == 3) {
        close_trio(stream->batch);
    }
    const uint8_t *states = stream->states + stream->now - MAIN_CURSOR;
    for (size_t symbol = 0; symbol < WAVE_BATCH; symbol++) {
        stream->batch[symbol].state = states[symbol];
        stream->batch[symbol].next_state = states[symbol + 1];
    }
    stream->now += WAVE_BATCH;
}

void waveform_without_jitter(const waveform *stream, size_t symbol, symbol_wave *steady)
{
    const symbol_wave *wave = &stream->batch[symbol];
    const float *ab = stream->errors.wave[0] + symbol * UI_PHASES;
    const float *bc = stream->errors.wave[1] + symbol * UI_PHASES;
#pragma omp simd
    for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
        steady->at[0][phase] = wave->at[0][phase] - ab[phase];
        steady->at[1][phase] = wave->at[1][phase] - bc[phase];
        steady->at[2][phase] = wave->at[2][phase] + ab[phase] + bc[phase];
    }
    steady->state = wave->state;
    steady->next_state = wave->next_state;
}

transmitter *waveform_random_transmitters(arena *memory, const cursor_table *table,
                                          const transceiver *ends, uint64_t seed)
{
    transmitter *transmitters = arena_array(memory, table->source_count, sizeof *transmitters);
    random_stream seeds = {seed};
    for (size_t source = 0; transmitters != NULL && source < table->source_count; source++) {
        /* Blocks from one scrambler seed differ by their data, so these stay independent. */
        transmitters[source] =
            table->sources[source].is_clock
                ? (transmitter){.data = sequence_toggling()}
                : (transmitter){.coding = line_coding_of(ends),
                                .data = sequence_prbs(PATTERN_PRBS31, random_bits(&seeds)),
                                .coder = {.printed_scrambler = ends->embedded.printed_scrambler}};
    }
    return transmitters;
}

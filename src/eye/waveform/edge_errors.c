#include "eye/waveform/edge_errors.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "network/simd/simd_matrix.h"

enum {
    LEAD_SAMPLES = MOST_LATE_UI * PULSE_SAMPLES /* of a block's step, before the block */
};

typedef struct candidate {
    size_t source, receiver, axis, lag;
    double variance; /* V^2, at its worst phase */
} candidate;

static int larger_first(const void *first, const void *second)
{
    const candidate *a = first;
    const candidate *b = second;
    if (a->variance != b->variance) {
        return a->variance > b->variance ? -1 : 1;
    }
    return memcmp(a, b, offsetof(candidate, variance));
}

static double block_variance(step_response step, size_t lag, jitter timing)
{
    const float late = (float)(timing.dj / 2 + 2 * timing.rj);
    float most = 0;
    for (size_t phase = 0; phase < UI_PHASES; phase += 2) {
        const float sample = step_sample(lag, phase);
        const float early = step_error(step, sample, -late);
        const float delayed = step_error(step, sample, late);
        const float variance = early * early + delayed * delayed;
        most = variance > most ? variance : most;
    }
    return most;
}

/* Returns how many there are. */
static size_t list_candidates(const cursor_table *table, jitter timing, candidate *list)
{
    const size_t axes = table->code->axes;
    size_t count = 0;
    for (size_t index = 0; index < table->source_count * axes * axes; index++) {
        candidate next = {index / (axes * axes), index / axes % axes, index % axes, 0, 0};
        const step_response step = step_of(table, next.source, next.receiver, next.axis);
        for (; next.lag + 1 < table->sources[next.source].count; next.lag++) {
            next.variance = block_variance(step, next.lag, timing);
            list[count++] = next;
        }
    }
    return count;
}

static void cut_block(const cursor_table *table, const candidate *chosen, error_block *block)
{
    const step_response step = step_of(table, chosen->source, chosen->receiver, chosen->axis);
    *block = (error_block){chosen->source, chosen->receiver, chosen->axis, chosen->lag, {{0}}};
    const float first = step_sample(chosen->lag, 0) - LEAD_SAMPLES;
    for (size_t sample = 0; sample < (size_t)SAMPLES_IN_PHASE * BLOCK_PHASES; sample++) {
        block->step[sample % SAMPLES_IN_PHASE][sample / SAMPLES_IN_PHASE] =
            step_at(step, first + (float)sample);
    }
}

lc_status edge_errors_start(arena *memory, const cursor_table *table, jitter timing,
                            double negligible, uint64_t seed, edge_errors *errors, lc_error *error)
{
    *errors = (edge_errors){.table = table, .timing = timing};
    if (!jitter_is_on(timing)) {
        return LC_OK;
    }
    gaussian_start(&errors->random, seed);
    const size_t axes = table->code->axes;
    candidate *list = arena_array(memory, cursor_count(table) * axes * axes, sizeof *list);
    TRY(arena_status(memory, error));
    errors->count = list_candidates(table, timing, list);
    qsort(list, errors->count, sizeof *list, larger_first);
    double budget = negligible * negligible * (double)axes;
    while (errors->count > 0 && list[errors->count - 1].variance <= budget) {
        budget -= list[--errors->count].variance;
    }
    errors->blocks = arena_array(memory, errors->count + 1, sizeof *errors->blocks);
    TRY(arena_status(memory, error));
    for (size_t index = 0; index < errors->count; index++) {
        cut_block(table, &list[index], &errors->blocks[index]);
    }
    return LC_OK;
}

void edge_errors_draw(edge_errors *errors, float *late, size_t count)
{
    const float half_dj = (float)(errors->timing.dj / 2 * PULSE_SAMPLES);
    gaussian_fill(&errors->random, (float)(errors->timing.rj * PULSE_SAMPLES), late, count);
    uint64_t sides = 0;
    for (size_t edge = 0; edge < count; edge++, sides >>= 1) {
        sides = edge % 64 == 0 ? random_bits(&errors->random.bits) : sides;
        const float drawn = late[edge] + half_dj * (float)((int)(sides & 1) * 2 - 1);
        late[edge] =
            drawn > -LEAD_SAMPLES ? (drawn < LEAD_SAMPLES ? drawn : LEAD_SAMPLES) : -LEAD_SAMPLES;
    }
}

/* Adds one block of each edge to the UIs of the wave from `from` on. */
SIMD_KERNEL static void add_block(edge_errors *errors, const error_block *block, sent_edges sent,
                                  size_t from)
{
    const constellation *code = errors->table->code;
    const uint8_t *states = sent.states + block->source * sent.stride - block->lag;
    const float *late = sent.late + block->source * sent.stride - block->lag;
    const float *restrict on_time = &block->step[0][LEAD_SAMPLES / SAMPLES_IN_PHASE];
    for (size_t ui = from; ui < BATCH_BLOCKS; ui++) {
        const float size =
            code->level[states[ui]][block->axis] - code->level[(states - 1)[ui]][block->axis];
        const float sample = LEAD_SAMPLES - late[ui];
        const size_t whole = (size_t)(int)sample;
        const float after_weight = size * (sample - (float)(int)sample);
        const float before_weight = size - after_weight;
        const float *restrict before =
            &block->step[whole % SAMPLES_IN_PHASE][whole / SAMPLES_IN_PHASE];
        const float *restrict after =
            &block->step[(whole + 1) % SAMPLES_IN_PHASE][(whole + 1) / SAMPLES_IN_PHASE];
        float *restrict out = errors->wave[block->receiver] + ui * UI_PHASES;
#pragma omp simd
        for (size_t phase = 0; phase < UI_PHASES; phase++) {
            out[phase] +=
                before_weight * before[phase] + after_weight * after[phase] - size * on_time[phase];
        }
    }
}

void edge_errors_advance(edge_errors *errors, sent_edges sent)
{
    const size_t kept = errors->started ? BATCH_BLOCKS - WAVE_BATCH : 0;
    for (size_t receiver = 0; receiver < errors->table->code->axes; receiver++) {
        float *wave = errors->wave[receiver];
        memcpy(wave, wave + (size_t)WAVE_BATCH * UI_PHASES, kept * UI_PHASES * sizeof *wave);
        memset(wave + kept * UI_PHASES, 0, (BATCH_BLOCKS - kept) * UI_PHASES * sizeof *wave);
    }
    for (size_t index = 0; index < errors->count; index++) {
        add_block(errors, &errors->blocks[index], sent, kept);
    }
    errors->started = true;
}

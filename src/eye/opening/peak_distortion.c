#include "eye/opening/peak_distortion.h"

#include <math.h>
#include <string.h>

#include "network/simd/simd_matrix.h"

/* For each state of a symbol, the least that some run of cursors can add up to. */
typedef struct trellis {
    phase_row least[MAX_STATES];
} trellis;

static inline void keep_least(float *restrict least, const float *restrict other)
{
    for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
        least[phase] = other[phase] < least[phase] ? other[phase] : least[phase];
    }
}

static inline void add_row(float *restrict sum, const float *restrict more)
{
    for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
        sum[phase] += more[phase];
    }
}

/* One step of Viterbi's algorithm: adds a cursor, and moves on to the symbol beside it. */
SIMD_KERNEL static void advance(trellis *paths, const cursor_table *table, size_t cursor,
                                size_t receiver)
{
    const constellation *code = table->code;
    trellis added;
    for (size_t state = 0; state < code->states; state++) {
        cursor_in_state(table, cursor, receiver, state, added.least[state]);
        add_row(added.least[state], paths->least[state]);
    }
    for (size_t state = 0; state < code->states; state++) {
        phase_row least;
        memcpy(least, added.least[constellation_next(code, state, 0)], sizeof least);
        for (size_t step = 1; step < code->steps; step++) {
            keep_least(least, added.least[constellation_next(code, state, step)]);
        }
        memcpy(paths->least[state], least, sizeof least);
    }
}

/* Through `count` cursors, starting at `first` and going up or down. */
static trellis walk(const cursor_table *table, size_t receiver, size_t first, size_t count, bool up)
{
    trellis paths = {0};
    for (size_t done = 0; done < count; done++) {
        advance(&paths, table, up ? first + done : first - done, receiver);
    }
    return paths;
}

static void follow_worst_sequences(const cursor_table *table, size_t receiver, trellis *minima)
{
    const constellation *code = table->code;
    phase_row crosstalk = {0};
    for (size_t index = 1; index < table->source_count; index++) {
        const cursor_source *source = &table->sources[index];
        trellis paths = walk(table, receiver, source->first, source->count, true);
        for (size_t state = 1; state < code->states; state++) {
            keep_least(paths.least[0], paths.least[state]);
        }
        add_row(crosstalk, paths.least[0]);
    }
    const size_t last = table->sources[0].count - 1;
    const trellis future = walk(table, receiver, 0, MAIN_CURSOR, true);
    const trellis past = walk(table, receiver, last, last - MAIN_CURSOR, false);
    for (size_t state = 0; state < code->states; state++) {
        float *worst = minima->least[state];
        cursor_in_state(table, MAIN_CURSOR, receiver, state, worst);
        add_row(worst, future.least[state]);
        add_row(worst, past.least[state]);
        add_row(worst, crosstalk);
    }
}

/* Where any bit may follow any, each cursor does its worst alone. */
SIMD_KERNEL static void subtract_magnitudes(const cursor_table *table, trellis *minima)
{
    phase_row sum = {0};
    const size_t count = cursor_count(table);
    for (size_t cursor = 0; cursor < count; cursor++) {
        if (cursor != MAIN_CURSOR) {
            for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
                sum[phase] += fabsf(table->rows[cursor][phase]);
            }
        }
    }
    for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
        minima->least[0][phase] = -table->rows[MAIN_CURSOR][phase] - sum[phase];
        minima->least[1][phase] = table->rows[MAIN_CURSOR][phase] - sum[phase];
    }
}

opening peak_distortion(const cursor_table *table, float gain)
{
    const constellation *code = table->code;
    opening eye = opening_start(code, gain, TABLE_PHASES, 1.0 / UI_PHASES);
    for (size_t threshold = 0; threshold < code->thresholds; threshold++) {
        for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
            eye.upper[threshold][phase] = INFINITY;
        }
    }
    for (size_t receiver = 0; receiver < code->receivers; receiver++) {
        trellis minima; /* by the main symbol's state */
        if (code->self_clocked) {
            follow_worst_sequences(table, receiver, &minima);
        } else {
            subtract_magnitudes(table, &minima);
        }
        for (size_t state = 0; state < code->states; state++) {
            for (size_t threshold = 0; threshold < code->rank[state][receiver]; threshold++) {
                keep_least(eye.upper[threshold], minima.least[state]);
            }
        }
    }
    opening_mirror(&eye);
    return eye;
}

/* What to push down: a receiver's reading at a phase, of a symbol that is above a threshold. */
typedef struct worst_case_target {
    size_t receiver, threshold, phase;
} worst_case_target;

typedef struct state_costs {
    float of[MAX_STATES];
} state_costs;

/* Writes a source's worst states in the order sent, which is from its last cursor to its first. */
static void trace_worst(const cursor_table *table, size_t source, worst_case_target target,
                        state_costs *costs, uint8_t *states)
{
    const constellation *code = table->code;
    const cursor_source *from = &table->sources[source];
    trellis paths = {0};
    for (size_t cursor = 0; cursor < from->count; cursor++) {
        for (size_t state = 0; state < code->states; state++) {
            if (source == 0 && cursor == MAIN_CURSOR &&
                code->rank[state][target.receiver] <= target.threshold) {
                paths.least[state][target.phase] = INFINITY;
            }
            phase_row added;
            cursor_in_state(table, from->first + cursor, target.receiver, state, added);
            costs[cursor].of[state] = paths.least[state][target.phase] + added[target.phase];
        }
        advance(&paths, table, from->first + cursor, target.receiver);
    }
    for (size_t sent = 0; sent < from->count; sent++) {
        const float *cost = costs[from->count - 1 - sent].of;
        float least = INFINITY;
        for (size_t state = 0; state < code->states; state++) {
            if (cost[state] < least &&
                (sent == 0 || constellation_allows(code, states[sent - 1], state))) {
                least = cost[state];
                states[sent] = (uint8_t)state;
            }
        }
    }
}

static uint8_t state_between(const constellation *code, size_t before, size_t after)
{
    uint8_t state = 0;
    while (!constellation_allows(code, before, state) ||
           !constellation_allows(code, state, after)) {
        state++;
    }
    return state;
}

/* Each run comes twice, then twice negated. With a state to join them their length is odd, so each
 * meets a forwarded clock both ways up. */
lc_status worst_pattern(arena *memory, const cursor_table *table, size_t source, size_t phase,
                        byte_run *states, lc_error *error)
{
    const constellation *code = table->code;
    const size_t copies = 4;
    const size_t length = table->sources[source].count + 1;
    const size_t targets = code->receivers * code->thresholds;
    const size_t total = targets * copies * length;
    uint8_t *runs = arena_array(memory, total, 1);
    state_costs *costs = arena_array(memory, length, sizeof *costs);
    TRY(arena_status(memory, error));
    for (size_t index = 0; index < targets; index++) {
        uint8_t *run = runs + index * copies * length;
        const worst_case_target target = {index / code->thresholds, index % code->thresholds,
                                          phase};
        trace_worst(table, source, target, costs, run);
        memcpy(run + length, run, length);
        for (size_t place = 0; place < 2 * length; place++) {
            run[2 * length + place] = (uint8_t)constellation_negative(code, run[place]);
        }
    }
    for (size_t joint = length - 1; joint < total; joint += length) {
        runs[joint] = state_between(code, runs[joint - 1], runs[(joint + 1) % total]);
    }
    *states = (byte_run){runs, total};
    return LC_OK;
}

#include "eye/waveform/cursor_sums.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "network/simd/simd_matrix.h"

enum {
    MOST_RUNS = 324,     /* eight bits, or two of eighteen states */
    MANY_CURSORS = 4096, /* past which the tables are kept small */
    FEWER_RUNS = 36,
    FULL_SCALE = 30000, /* steps, which leaves room for rounding */
    CACHE_LINE = 64
};

static size_t first_cursor(const cursor_table *table, const cursor_group *group)
{
    return table->sources[group->source].first + group->lag;
}

/* The variance of what is lost by leaving a group out, or by holding it at its middle phase. Each
 * cursor counts at its worst phase. */
SIMD_KERNEL static double error_of(const cursor_table *table, const cursor_group *group, bool held)
{
    const size_t rows = group->size * table->code->receivers * table->code->axes;
    const float *values = cursor_row(table, first_cursor(table, group), 0, 0);
    double variance = 0;
    for (size_t row = 0; row < rows; row++, values += TABLE_PHASES) {
        const float kept = held ? values[TABLE_CENTRE] : 0;
        float most = 0;
#pragma omp simd reduction(max : most)
        for (size_t phase = WINDOW_START / 2; phase < TABLE_PHASES - WINDOW_START / 2; phase++) {
            most = fabsf(values[phase] - kept) > most ? fabsf(values[phase] - kept) : most;
        }
        variance += (double)most * most;
    }
    return variance / (double)(table->code->receivers * table->code->axes);
}

static int larger_error_first(const void *first, const void *second)
{
    const cursor_group *a = first;
    const cursor_group *b = second;
    if (a->error != b->error) {
        return a->error > b->error ? -1 : 1;
    }
    if (a->source != b->source) {
        return a->source < b->source ? -1 : 1;
    }
    return (a->lag > b->lag) - (a->lag < b->lag);
}

/* Sorts to the end the groups that can be simplified within a budget, which it spends. Returns how
 * many cannot. */
static size_t sort_out(const cursor_table *table, cursor_sums *sums, bool held, double *budget)
{
    for (size_t index = 0; index < sums->count; index++) {
        sums->groups[index].error = error_of(table, &sums->groups[index], held);
    }
    qsort(sums->groups, sums->count, sizeof *sums->groups, larger_error_first);
    size_t kept = sums->count;
    while (kept > 1 && sums->groups[kept - 1].error < *budget) {
        *budget -= sums->groups[--kept].error;
    }
    return kept;
}

static void choose_groups(const cursor_table *table, double negligible, cursor_sums *sums)
{
    for (size_t source = 0; source < table->source_count; source++) {
        const size_t count = table->sources[source].count;
        for (size_t lag = 0; lag < count; lag += sums->group_size) {
            const size_t size = count - lag < sums->group_size ? count - lag : sums->group_size;
            sums->groups[sums->count++] =
                (cursor_group){.source = source, .lag = lag, .size = size};
        }
    }
    const double half = negligible * negligible / 2;
    double budget = half;
    sums->count = sort_out(table, sums, false, &budget);
    budget += half;
    sums->row_count = sort_out(table, sums, true, &budget);
}

/* The most that the groups with rows could add up to. */
static float find_full_scale(const cursor_table *table, const cursor_sums *sums)
{
    const size_t axes = table->code->axes;
    float reach = 1e-6F;
    for (size_t receiver = 0; receiver < axes; receiver++) {
        phase_row sum = {0};
        for (const cursor_group *group = sums->groups; group < sums->groups + sums->row_count;
             group++) {
            for (size_t term = 0; term < group->size * axes; term++) {
                const float *row = cursor_row(table, first_cursor(table, group) + term / axes,
                                              receiver, term % axes);
                for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
                    sum[phase] += fabsf(row[phase]);
                }
            }
        }
        for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
            reach = fmaxf(reach, sum[phase]);
        }
    }
    return reach;
}

/* Sets `count` runs from `to` on, as those from `from` on with one more cursor added. */
static inline void extend_runs(const cursor_group *group, const float *volts, float step,
                               size_t from, size_t to, size_t count)
{
    if (group->rows == NULL) {
        for (size_t run = 0; run < count; run++) {
            group->flat[to + run] = group->flat[from + run] + volts[TABLE_CENTRE];
        }
        return;
    }
    sum_row added;
    for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
        added.phase[phase] = (int16_t)(volts[phase] / step + copysignf(0.5F, volts[phase]));
    }
    for (size_t run = 0; run < count; run++) {
        for (size_t part = 0; part < SUM_VECTORS; part++) {
            group->rows[to + run].vector[part] =
                group->rows[from + run].vector[part] + added.vector[part];
        }
    }
}

SIMD_KERNEL static void tabulate(const cursor_table *table, const cursor_sums *sums,
                                 const cursor_group *group, size_t receiver)
{
    const size_t start = receiver * sums->runs;
    size_t runs = 1;
    for (size_t place = 0; place < sums->group_size; place++, runs *= table->code->states) {
        for (size_t state = table->code->states; state-- > 0;) {
            phase_row volts = {0};
            if (place < group->size) {
                cursor_in_state(table, first_cursor(table, group) + place, receiver, state, volts);
            }
            extend_runs(group, volts, sums->step, start, start + state * runs, runs);
        }
    }
}

lc_status cursor_sums_make(arena *memory, const cursor_table *table, double negligible,
                           cursor_sums *sums, lc_error *error)
{
    const constellation *code = table->code;
    const size_t most_runs = cursor_count(table) > MANY_CURSORS ? FEWER_RUNS : MOST_RUNS;
    *sums = (cursor_sums){.group_size = 1, .runs = code->states};
    for (; sums->runs * code->states <= most_runs; sums->runs *= code->states) {
        sums->group_size++;
    }
    sums->groups = arena_array(memory, cursor_count(table) / sums->group_size + table->source_count,
                               sizeof *sums->groups);
    TRY(arena_status(memory, error));
    choose_groups(table, negligible, sums);
    sums->step = find_full_scale(table, sums) / FULL_SCALE;

    const size_t entries = sums->runs * code->axes;
    TRY(memory_check((double)(sums->row_count * entries * sizeof(sum_row)), "the eye", error));
    char *room = arena_array(memory, sums->row_count * entries + 1, sizeof(sum_row));
    float *flat = arena_array(memory, (sums->count - sums->row_count) * entries + 1, sizeof *flat);
    TRY(arena_status(memory, error));
    sum_row *rows = (sum_row *)(room + (CACHE_LINE - (uintptr_t)room % CACHE_LINE));
    for (size_t index = 0; index < sums->count; index++) {
        cursor_group *group = &sums->groups[index];
        if (index < sums->row_count) {
            group->rows = rows + index * entries;
        } else {
            group->flat = flat + (index - sums->row_count) * entries;
        }
        for (size_t receiver = 0; receiver < code->axes; receiver++) {
            tabulate(table, sums, group, receiver);
        }
    }
    return LC_OK;
}

#include "eye/statistical/worst_sequence.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "eye/waveform/trigger.h"
#include "network/simd/simd_matrix.h"

enum {
    MOST_SITES = 96, /* all at their worst are far rarer than any BER */
    NEAR_SITES = 8,  /* which are gone through again until none improves */
    MOST_SWEEPS = 3
};

/* Of the main cursor. */
#define LEAST_SITE 2e-4F

typedef phase_row response_rows[MAX_AXES][MAX_AXES]; /* [receiver][axis] */

typedef struct ranked_cursor {
    size_t source, lag;
    float size;
} ranked_cursor;

static int larger_first(const void *first, const void *second)
{
    const ranked_cursor *a = first;
    const ranked_cursor *b = second;
    if (a->size != b->size) {
        return a->size > b->size ? -1 : 1;
    }
    return a->source != b->source ? (a->source > b->source) - (a->source < b->source)
                                  : (a->lag > b->lag) - (a->lag < b->lag);
}

static float cursor_size(const cursor_table *table, size_t cursor)
{
    const float *values = cursor_row(table, cursor, 0, 0);
    float most = 0;
    for (size_t row = 0; row < table->code->receivers * table->code->axes; row++) {
        for (size_t phase = WINDOW_START; phase < WINDOW_START + WINDOW_PHASES; phase += 2) {
            const float size = fabsf(values[row * TABLE_PHASES + phase]);
            most = size > most ? size : most;
        }
    }
    return most;
}

static bool has_edge(const cursor_table *table, const search_site *site)
{
    return jitter_is_on(table->tx_jitter) && site->lag + 1 < table->sources[site->source].count;
}

static void find_edge_error(const cursor_table *table, const search_site *site, float late_ui,
                            response_rows error)
{
    const size_t axes = table->code->axes;
    for (size_t term = 0; term < axes * axes; term++) {
        const step_response step = step_of(table, site->source, term / axes, term % axes);
        for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
            error[term / axes][term % axes][phase] =
                step_error(step, step_sample(site->lag, phase), late_ui);
        }
    }
}

static void choose_sites(sequence_search *search, ranked_cursor *ranked, float least)
{
    const cursor_table *table = search->table;
    size_t count = 0;
    for (size_t source = 0; source < table->source_count; source++) {
        for (size_t lag = 0; lag < table->sources[source].count; lag++) {
            const bool bounds_main = source == 0 && (lag == MAIN_CURSOR || lag == MAIN_CURSOR - 1);
            const float size =
                bounds_main ? INFINITY : cursor_size(table, table->sources[source].first + lag);
            ranked[count] = (ranked_cursor){source, lag, size};
            count += size > least;
        }
    }
    qsort(ranked, count, sizeof *ranked, larger_first);
    search->site_count = count < MOST_SITES ? count : MOST_SITES;
    for (size_t index = 0; index < search->site_count; index++) {
        search_site *site = &search->sites[index];
        site->source = ranked[index].source;
        site->lag = ranked[index].lag;
        site->cursor = table->sources[site->source].first + site->lag;
        search->site_of[site->cursor] = site;
        for (int late = 0; late < 2 && has_edge(table, site); late++) {
            find_edge_error(table, site, (float)((late - 0.5) * table->tx_jitter.dj),
                            site->edge[late]);
        }
    }
}

lc_status sequence_search_start(arena *memory, const cursor_table *table, float gain,
                                sequence_search *search, lc_error *error)
{
    const size_t count = cursor_count(table);
    *search = (sequence_search){.table = table,
                                .sites = arena_array(memory, MOST_SITES, sizeof *search->sites),
                                .site_of = arena_array(memory, count, sizeof(const search_site *))};
    ranked_cursor *ranked = arena_array(memory, count, sizeof *ranked);
    uint8_t *room = arena_array(memory, (size_t)2 * MAX_THRESHOLDS * TARGETS, count);
    TRY(arena_status(memory, error));
    for (size_t threshold = 0; threshold < MAX_THRESHOLDS; threshold++) {
        for (size_t target = 0; target < TARGETS; target++, room += 2 * count) {
            search->start_voltage[threshold][target] = INFINITY;
            search->start[threshold][target] = (trial_sequence){room, room + count};
        }
    }
    choose_sites(search, ranked, LEAST_SITE * gain);
    return LC_OK;
}

SIMD_KERNEL static void copy_sequence(const cursor_table *table, sent_edges sent,
                                      trial_sequence copy)
{
    for (size_t source = 0; source < table->source_count; source++) {
        const cursor_source *from = &table->sources[source];
        const uint8_t *states = sent.states + source * sent.stride;
        const float *late = sent.late + source * sent.stride;
        uint8_t *restrict to_states = copy.states + from->first;
        uint8_t *restrict to_late = copy.late + from->first;
        const size_t count = from->count;
#pragma omp simd
        for (size_t lag = 0; lag < count; lag++) {
            to_states[lag] = *(states - lag);
            to_late[lag] = *(late - lag) > 0;
        }
    }
}

void sequence_search_offer(sequence_search *search, size_t threshold, const float *window,
                           float sign, sent_edges sent)
{
    for (size_t target = 0; target < TARGETS; target++) {
        const float voltage = sign * window[target * PHASES_IN_TARGET];
        if (voltage < search->start_voltage[threshold][target]) {
            search->start_voltage[threshold][target] = voltage;
            copy_sequence(search->table, sent, search->start[threshold][target]);
        }
    }
}

/* One search: the sequence so far, its waveform, and its voltage at the target. */
typedef struct descent {
    symbol_wave wave;
    const sequence_search *search;
    const constellation *code;
    size_t threshold, phase;
    trial_sequence sequence;
    float voltage;
} descent;

/* to = from + rows * change, for a change of level on each axis. The two may be one. */
SIMD_KERNEL static void add_change(const symbol_wave *from, response_rows rows, const float *change,
                                   symbol_wave *to)
{
    const float along = change[0];
    const float across = change[1];
#pragma omp simd
    for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
        const float ab =
            from->at[0][phase] + along * rows[0][0][phase] + across * rows[0][1][phase];
        const float bc =
            from->at[1][phase] + along * rows[1][0][phase] + across * rows[1][1][phase];
        to->at[0][phase] = ab;
        to->at[1][phase] = bc;
        to->at[2][phase] = -ab - bc;
    }
}

/* What a cursor's symbol adds, with the errors of the edges into it and out of it. */
SIMD_KERNEL static void find_response(const descent *trial, size_t cursor, bool has_later,
                                      response_rows rows)
{
    static const response_rows none;
    const search_site *own = trial->search->site_of[cursor];
    const search_site *later = has_later ? trial->search->site_of[cursor - 1] : NULL;
    const phase_row(*into)[MAX_AXES] = own != NULL ? own->edge[trial->sequence.late[cursor]] : none;
    const phase_row(*out_of)[MAX_AXES] =
        later != NULL ? later->edge[trial->sequence.late[cursor - 1]] : none;
    for (size_t receiver = 0; receiver < MAX_AXES; receiver++) {
        for (size_t axis = 0; axis < MAX_AXES; axis++) {
            const bool exists = receiver < trial->code->axes && axis < trial->code->axes;
            const float *row =
                exists ? cursor_row(trial->search->table, cursor, receiver, axis) : none[0][0];
#pragma omp simd
            for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
                rows[receiver][axis][phase] =
                    row[phase] + into[receiver][axis][phase] - out_of[receiver][axis][phase];
            }
        }
    }
}

/* Whether a receiver's reading, times `sign`, belongs above a threshold. */
static bool is_above(const constellation *code, size_t state, size_t receiver, size_t threshold,
                     int sign)
{
    const size_t rank = code->rank[state][receiver];
    return (sign > 0 ? rank : code->thresholds - rank) > threshold;
}

static float voltage_of(const descent *trial, symbol_wave *wave)
{
    const constellation *code = trial->code;
    wave->state = trial->sequence.states[MAIN_CURSOR];
    wave->next_state = trial->sequence.states[MAIN_CURSOR - 1];
    const float phase = (float)(WINDOW_START + trial->phase) + trigger_shift(code, wave);
    float lowest = INFINITY;
    for (size_t receiver = 0; receiver < code->receivers; receiver++) {
        const float reading = row_at(wave->at[receiver], phase);
        for (int sign = -1; sign <= 1; sign += 2) {
            const float voltage = (float)sign * reading;
            lowest =
                voltage < lowest && is_above(code, wave->state, receiver, trial->threshold, sign)
                    ? voltage
                    : lowest;
        }
    }
    return lowest;
}

static void level_change(const constellation *code, size_t from, size_t to, float change[MAX_AXES])
{
    for (size_t axis = 0; axis < MAX_AXES; axis++) {
        change[axis] = code->level[to][axis] - code->level[from][axis];
    }
}

static void improve_state(descent *trial, const search_site *site)
{
    const constellation *code = trial->code;
    uint8_t *state = &trial->sequence.states[site->cursor];
    const bool has_earlier = site->lag + 1 < trial->search->table->sources[site->source].count;
    const size_t first = *state;
    size_t best = first;
    float change[MAX_AXES];
    response_rows rows;
    find_response(trial, site->cursor, site->lag > 0, rows);
    for (size_t other = 0; other < code->states; other++) {
        if (other != first && (!has_earlier || constellation_allows(code, state[1], other)) &&
            (site->lag == 0 || constellation_allows(code, other, state[-1]))) {
            symbol_wave changed;
            *state = (uint8_t)other;
            level_change(code, first, other, change);
            add_change(&trial->wave, rows, change, &changed);
            const float voltage = voltage_of(trial, &changed);
            best = voltage < trial->voltage ? other : best;
            trial->voltage = voltage < trial->voltage ? voltage : trial->voltage;
        }
    }
    *state = (uint8_t)best;
    level_change(code, first, best, change);
    add_change(&trial->wave, rows, change, &trial->wave);
}

/* The waveform when a site's edge has the error `moved` in place of its own. */
static void move_edge(const descent *trial, const search_site *site,
                      const phase_row moved[MAX_AXES][MAX_AXES], const symbol_wave *from,
                      symbol_wave *to)
{
    const uint8_t *state = &trial->sequence.states[site->cursor];
    const phase_row(*own)[MAX_AXES] = site->edge[trial->sequence.late[site->cursor]];
    response_rows rows;
    for (size_t term = 0; term < (size_t)MAX_AXES * MAX_AXES; term++) {
        for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
            rows[term / MAX_AXES][term % MAX_AXES][phase] =
                moved[term / MAX_AXES][term % MAX_AXES][phase] -
                own[term / MAX_AXES][term % MAX_AXES][phase];
        }
    }
    float change[MAX_AXES];
    level_change(trial->code, state[1], state[0], change);
    add_change(from, rows, change, to);
}

static void improve_edge(descent *trial, const search_site *site)
{
    uint8_t *late = &trial->sequence.late[site->cursor];
    symbol_wave changed;
    move_edge(trial, site, site->edge[!*late], &trial->wave, &changed);
    const float voltage = voltage_of(trial, &changed);
    if (voltage < trial->voltage) {
        *late = !*late;
        trial->voltage = voltage;
        trial->wave = changed;
    }
}

/* For each state of a cursor, the least that a run up to it can add, and the state before it. */
typedef struct viterbi_step {
    float least[MAX_STATES];
    uint8_t from[MAX_STATES];
} viterbi_step;

/* How the target's voltage changes with each axis of a cursor's symbol, the trigger's move
 * included. */
static void find_gradient(const descent *trial, const search_site *site, float gradient[MAX_AXES])
{
    const float nudge = 0.25F;
    response_rows rows;
    find_response(trial, site->cursor, site->lag > 0, rows);
    for (size_t axis = 0; axis < MAX_AXES; axis++) {
        symbol_wave changed;
        add_change(&trial->wave, rows, (float[]){axis == 0 ? nudge : 0, axis == 1 ? nudge : 0},
                   &changed);
        gradient[axis] = (voltage_of(trial, &changed) - trial->voltage) / nudge;
    }
}

static void extend_paths(const constellation *code, const viterbi_step *before,
                         const float *gradient, viterbi_step *step)
{
    for (size_t state = 0; state < code->states; state++) {
        float least = INFINITY;
        size_t from = 0;
        for (size_t turn = 0; turn < code->steps; turn++) {
            const size_t other = constellation_next(code, state, turn);
            from = before->least[other] < least ? other : from;
            least = before->least[other] < least ? before->least[other] : least;
        }
        step->least[state] =
            least + gradient[0] * code->level[state][0] + gradient[1] * code->level[state][1];
        step->from[state] = (uint8_t)from;
    }
}

/* The best legal states for `count` neighbouring sites together, by Viterbi's algorithm on the
 * gradient. One at a time they get stuck, since each state limits its neighbours'. */
static void improve_run(descent *trial, const search_site *first, size_t count)
{
    const constellation *code = trial->code;
    uint8_t *states = trial->sequence.states + first->cursor;
    viterbi_step steps[MOST_SITES + 2];
    for (size_t state = 0; state < code->states; state++) {
        steps[0].least[state] = state == states[-1] ? 0 : INFINITY;
    }
    for (size_t place = 0; place <= count; place++) {
        float gradient[MAX_AXES] = {0};
        if (place < count) {
            find_gradient(trial, trial->search->site_of[first->cursor + place], gradient);
        }
        extend_paths(code, &steps[place], gradient, &steps[place + 1]);
    }
    uint8_t chosen[MOST_SITES + 1];
    chosen[count] = states[count];
    symbol_wave changed = trial->wave;
    for (size_t place = count; place-- > 0;) {
        chosen[place] = steps[place + 2].from[chosen[place + 1]];
        response_rows rows;
        float change[MAX_AXES];
        find_response(trial, first->cursor + place, true, rows);
        level_change(code, states[place], chosen[place], change);
        add_change(&changed, rows, change, &changed);
    }
    const float voltage = voltage_of(trial, &changed);
    if (voltage < trial->voltage) {
        memcpy(states, chosen, count);
        trial->voltage = voltage;
        trial->wave = changed;
    }
}

/* The main symbol and the next decide what is sampled and when, so they are far from linear. */
static bool is_linear(const cursor_table *table, const search_site *site)
{
    return site != NULL && site->lag > 0 && site->lag + 1 < table->sources[site->source].count &&
           site->cursor != MAIN_CURSOR && site->cursor != MAIN_CURSOR - 1;
}

static void improve_runs(descent *trial)
{
    const sequence_search *search = trial->search;
    size_t count = 0;
    for (size_t cursor = 0; cursor < cursor_count(search->table); cursor++) {
        if (is_linear(search->table, search->site_of[cursor])) {
            count++;
        } else if (count > 0) {
            improve_run(trial, search->site_of[cursor - count], count);
            count = 0;
        }
    }
}

static void descend(descent *trial)
{
    const sequence_search *search = trial->search;
    const cursor_table *table = search->table;
    for (const cursor_source *source = table->sources;
         source < table->sources + table->source_count; source++) {
        for (size_t cursor = source->first; cursor < source->first + source->count; cursor++) {
            response_rows rows;
            find_response(trial, cursor, cursor > source->first, rows);
            add_change(&trial->wave, rows, trial->code->level[trial->sequence.states[cursor]],
                       &trial->wave);
        }
    }
    trial->voltage = voltage_of(trial, &trial->wave);
    float before = INFINITY;
    for (size_t sweep = 0; sweep < MOST_SWEEPS && trial->voltage < before; sweep++) {
        before = trial->voltage;
        if (sweep == 0) {
            improve_runs(trial);
        }
        for (size_t index = 0; index < search->site_count && (sweep == 0 || index < NEAR_SITES);
             index++) {
            const search_site *site = &search->sites[index];
            if (index < NEAR_SITES) {
                improve_state(trial, site);
            }
            if (table->tx_jitter.dj > 0 && has_edge(table, site)) {
                improve_edge(trial, site);
            }
        }
    }
}

/* What is the worst for one target may be so for others too. */
static void lower_all(const descent *trial, symbol_wave *wave,
                      float lowest[MAX_THRESHOLDS][WINDOW_PHASES])
{
    const constellation *code = trial->code;
    wave->state = trial->sequence.states[MAIN_CURSOR];
    wave->next_state = trial->sequence.states[MAIN_CURSOR - 1];
    const float shift = trigger_shift(code, wave);
    for (size_t receiver = 0; receiver < code->receivers; receiver++) {
        float window[WINDOW_PHASES];
        window_cut(wave->at[receiver], shift, 0, window);
        for (size_t threshold = 0; threshold < code->thresholds; threshold++) {
            const bool above = code->rank[wave->state][receiver] > threshold;
            float *least = lowest[above ? threshold : code->thresholds - 1 - threshold];
            for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
                const float voltage = above ? window[phase] : -window[phase];
                least[phase] = voltage < least[phase] ? voltage : least[phase];
            }
        }
    }
}

void sequence_search_run(sequence_search *search, float rj_ui, worst_voltages *worst)
{
    const cursor_table *table = search->table;
    const search_site *bounds[] = {search->site_of[MAIN_CURSOR], search->site_of[MAIN_CURSOR - 1]};
    search_site pushed[2] = {0}; /* the same edges at their earliest and latest */
    for (size_t index = 0; rj_ui > 0 && index < 4; index++) {
        const float farthest = (float)table->tx_jitter.dj / 2 + rj_ui;
        find_edge_error(table, bounds[index / 2], index % 2 == 1 ? farthest : -farthest,
                        pushed[index / 2].edge[index % 2]);
    }
    for (size_t index = 0; index < (size_t)MAX_THRESHOLDS * WINDOW_PHASES; index++) {
        worst->lowest[index / WINDOW_PHASES][index % WINDOW_PHASES] = INFINITY;
        worst->with_rj[index / WINDOW_PHASES][index % WINDOW_PHASES] = INFINITY;
    }
    for (size_t index = 0; index < table->code->thresholds * TARGETS; index++) {
        descent trial = {.search = search,
                         .code = table->code,
                         .threshold = index / TARGETS,
                         .phase = index % TARGETS * PHASES_IN_TARGET,
                         .sequence = search->start[index / TARGETS][index % TARGETS]};
        descend(&trial);
        lower_all(&trial, &trial.wave, worst->lowest);
        lower_all(&trial, &trial.wave, worst->with_rj);
        for (size_t sides = 0; rj_ui > 0 && sides < 4; sides++) {
            const search_site *both = pushed;
            symbol_wave changed;
            move_edge(&trial, bounds[0], both[0].edge[sides % 2], &trial.wave, &changed);
            move_edge(&trial, bounds[1], both[1].edge[sides / 2], &changed, &changed);
            lower_all(&trial, &changed, worst->with_rj);
        }
    }
}

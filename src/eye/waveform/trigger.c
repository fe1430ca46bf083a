#include "eye/waveform/trigger.h"

#include <math.h>

#include "network/simd/simd_matrix.h"

enum {
    NONE = TABLE_PHASES - 1
};

/* When a row first loses its sign after the symbol's middle; NONE if it keeps it. */
static inline float find_crossing(const float *row, float sign)
{
    int phase = TABLE_PHASES;

    for (int later = TABLE_CENTRE; later < TABLE_PHASES; later++) {
        const int candidate = sign * row[later] > 0 ? TABLE_PHASES : later;
        phase = candidate < phase ? candidate : phase;
    }
    if (phase == TABLE_CENTRE || phase == TABLE_PHASES) {
        return phase == TABLE_CENTRE ? TABLE_CENTRE : NONE;
    }
    return (float)phase - row[phase] / (row[phase] - row[phase - 1]);
}

static float shift_to(float trigger)
{
    return window_limit(trigger - (WINDOW_START + TRIGGER_PHASE));
}

SIMD_KERNEL static crossings find_crossings(const constellation *code, const symbol_wave *wave)
{
    crossings found = {.first = NONE};
    for (size_t receiver = 0; receiver < code->receivers; receiver++) {
        const float level = code->level[wave->state][receiver];
        const float time = find_crossing(wave->at[receiver], level);
        const bool due = level * code->level[wave->next_state][receiver] < 0;
        /* A pair that should not cross triggers the receiver all the same if it does. */
        found.first = time < found.first ? time : found.first;
        found.last = due && time > found.last ? time : found.last;
        found.count += due;
    }
    found.shift = shift_to(found.first);
    return found;
}

crossings trigger_find(const constellation *code, const symbol_wave *wave)
{
    return find_crossings(code, wave);
}

/* Peak distortion tells how early a trigger can come. It is taken that rare words delay it beyond
 * what was seen by no more than twice what they advance it. */
static shift_range possible_shifts(const constellation *code, const state_minima *minima,
                                   size_t state, shift_range seen)
{
    float earliest = seen.earliest;
    for (size_t receiver = 0; code->self_clocked && receiver < code->receivers; receiver++) {
        const size_t positive =
            code->level[state][receiver] > 0 ? state : constellation_negative(code, state);
        earliest = fminf(earliest, shift_to(find_crossing(minima->lowest[positive][receiver], 1)));
    }
    return (shift_range){window_limit(earliest),
                         window_limit(seen.latest + 2 * (seen.earliest - earliest))};
}

static void lower_floor(const float *lowest, shift_range shifts, float least[WINDOW_PHASES])
{
    for (int whole = (int)floorf(shifts.earliest); whole <= (int)ceilf(shifts.latest); whole++) {
        float window[WINDOW_PHASES];
        window_cut(lowest, fminf(fmaxf((float)whole, shifts.earliest), shifts.latest), 0, window);
        for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
            least[phase] = window[phase] < least[phase] ? window[phase] : least[phase];
        }
    }
}

void trigger_floor(const constellation *code, const state_minima *minima, const shift_range *seen,
                   size_t threshold, float least[WINDOW_PHASES])
{
    for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
        least[phase] = INFINITY;
    }
    for (size_t state = 0; state < code->states; state++) {
        const shift_range shifts = possible_shifts(code, minima, state, seen[state]);
        for (size_t receiver = 0; receiver < code->receivers; receiver++) {
            if (code->rank[state][receiver] > threshold) {
                lower_floor(minima->lowest[state][receiver], shifts, least);
            }
        }
    }
}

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

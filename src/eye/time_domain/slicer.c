#include "eye/time_domain/slicer.h"

#include <math.h>
#include <string.h>

void slicer_feed_back_errors(slicer *receiver, symbol_wave *wave)
{
    const cursor_table *table = receiver->table;
    for (size_t pair = 0; pair < table->code->receivers; pair++) {
        float offset = 0;
        for (size_t tap = 0; tap < table->taps; tap++) {
            for (size_t axis = 0; axis < table->code->axes; axis++) {
                offset += table->feedback[tap][pair][axis] * receiver->decision_error[tap][axis];
            }
        }
        for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
            wave->at[pair][phase] += offset;
        }
    }
    memmove(receiver->decision_error + 1, receiver->decision_error,
            (table->taps - 1) * sizeof *receiver->decision_error);
    memset(receiver->decision_error, 0, sizeof *receiver->decision_error);
    receiver->dfe_errors_left--;
}

void slicer_err(slicer *receiver, const float *readings, size_t sent)
{
    const constellation *code = receiver->table->code;
    float nearest = INFINITY;
    for (size_t state = 0; state < code->states; state++) {
        float distance = 0;
        for (size_t pair = 0; pair < code->receivers; pair++) {
            const float miss = readings[pair] - receiver->gain * code->level[state][pair];
            distance += miss * miss;
        }
        if (state != sent && distance < nearest) {
            nearest = distance;
            receiver->decided = state;
        }
    }
    for (size_t axis = 0; axis < code->axes; axis++) {
        receiver->decision_error[0][axis] =
            code->level[sent][axis] - code->level[receiver->decided][axis];
    }
    receiver->dfe_errors_left = receiver->table->taps;
}

/* A receiver's decisions, and what its DFE makes of the wrong ones.
 *
 * The cursor table already has the feedback of right decisions taken from it, so only the
 * difference between what was sent and what was decided remains to be fed back. */
#ifndef EYE_TIME_DOMAIN_SLICER_H
#define EYE_TIME_DOMAIN_SLICER_H

#include "eye/waveform/waveform.h"

/* Set `table` and `gain`, and leave the rest zero. */
typedef struct slicer {
    const cursor_table *table;
    float gain; /* which scales the thresholds */
    size_t decided;
    uint64_t errors[MAX_RECEIVERS];
    size_t dfe_errors_left; /* symbols until the last error has left the DFE */
    float decision_error[MAX_DFE_TAPS][MAX_AXES]; /* sent less decided, the latest first */
} slicer;

/* To be called for each symbol while `dfe_errors_left` is above zero. */
void slicer_feed_back_errors(slicer *receiver, symbol_wave *wave);

/* Takes the nearest other state for the one sent. */
void slicer_err(slicer *receiver, const float *readings, size_t sent);

static inline void slicer_decide(slicer *receiver, const float *readings, size_t sent)
{
    const constellation *code = receiver->table->code;
    bool any_wrong = false;
    for (size_t pair = 0; pair < code->receivers; pair++) {
        size_t rank = 0;
        for (size_t threshold = 0; threshold < code->thresholds; threshold++) {
            rank += readings[pair] > receiver->gain * code->threshold[threshold];
        }
        receiver->errors[pair] += rank != code->rank[sent][pair];
        any_wrong |= rank != code->rank[sent][pair];
    }
    receiver->decided = sent;
    if (any_wrong) {
        slicer_err(receiver, readings, sent);
    }
}

#endif

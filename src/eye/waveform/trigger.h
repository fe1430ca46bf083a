/* C-PHY's clock recovery: the first zero crossing of any pair latches the symbol before it. */
#ifndef EYE_WAVEFORM_TRIGGER_H
#define EYE_WAVEFORM_TRIGGER_H

#include "eye/opening/peak_distortion.h"
#include "eye/waveform/waveform.h"

enum {
    TRIGGER_PHASE = 34 /* where the trigger lies in the window */
};

typedef struct crossings {
    size_t count;      /* how many pairs change sign between the states sent */
    float first, last; /* in phases of the table */
    float shift;       /* of the window, to put the first at TRIGGER_PHASE */
} crossings;

crossings trigger_find(const constellation *code, const symbol_wave *wave);

typedef struct shift_range {
    float earliest, latest;
} shift_range;

/* Over the window, the lowest that a symbol above a threshold can come: each state's peak
 * distortion, at the worst of the triggers that can follow it. `seen` holds, for each state, the
 * shifts that random words gave. */
void trigger_floor(const constellation *code, const state_minima *minima, const shift_range *seen,
                   size_t threshold, float least[WINDOW_PHASES]);

#endif

/* C-PHY's clock recovery: the first zero crossing of any pair latches the symbol before it. */
#ifndef EYE_WAVEFORM_TRIGGER_H
#define EYE_WAVEFORM_TRIGGER_H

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

/* The window's shift alone; 0 for a constellation that has no trigger. */
static inline float trigger_shift(const constellation *code, const symbol_wave *wave)
{
    return code->self_clocked ? trigger_find(code, wave).shift : 0;
}

#endif

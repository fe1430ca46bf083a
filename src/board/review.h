/* What an extracted link rests on, and what its circuit leaves out. */
#ifndef BOARD_REVIEW_H
#define BOARD_REVIEW_H

#include "board/layout.h"

/* Phrases that live in the layout (`stackup` and `loss` for ever); NULL where there is nothing to
 * say. */
typedef struct layout_caveats {
    bool no_stackup;       /* nothing electrical can be judged */
    const char *stackup;   /* for all that is electrical */
    const char *parts;     /* likewise */
    const char *hatch;     /* likewise */
    const char *loss;      /* for loss and the eye */
    const char *lane_skew; /* for skew between lanes */
    const char *wire_skew; /* for skew within a lane */
    const char *crosstalk;
    const char *unfilled; /* the planes cannot be judged */
} layout_caveats;

/* Also adds to the layout's warnings and remarks. */
layout_caveats layout_review(board_layout *layout);

#endif

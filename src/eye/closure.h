/* The eye closure budget: how many volts of height go to noise, jitter, crosstalk, reflections and
 * loss. The causes are removed in that order, and each is charged with the height regained. */
#ifndef EYE_CLOSURE_H
#define EYE_CLOSURE_H

#include "eye/lane_eye.h"

/* For a lane just judged, whose cursor table and CDFs it overwrites. The parts add up to what the
 * eye lacks of the transmitter's own opening. */
lc_status closure_find(lane_eye *eye, eye_closure *closure, lc_error *error);

#endif

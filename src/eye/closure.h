/* What closes an eye, found by taking the causes away one after another. */
#ifndef EYE_CLOSURE_H
#define EYE_CLOSURE_H

#include "eye/lane_eye.h"

/* For a lane just judged, whose table and tails it spoils. The parts add up to what the eye lacks
 * of the transmitter's own opening. */
lc_status closure_find(lane_eye *eye, eye_closure *closure, lc_error *error);

#endif

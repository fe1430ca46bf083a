/* What the plots show of a lane. */
#ifndef EYE_PICTURE_H
#define EYE_PICTURE_H

#include "eye/time_domain/bit_by_bit.h"

/* A voltage that the waveform of a lane just judged hardly ever passes. */
float picture_reach(const lane_eye *eye);

/* For a lane just judged and simulated, whose pulses it spoils. All lives in `memory`. */
lc_status picture_draw(arena *memory, lane_eye *eye, lane_case victim,
                       const equaliser_choice *equaliser, const eye_density *density,
                       eye_picture *picture, lc_error *error);

#endif

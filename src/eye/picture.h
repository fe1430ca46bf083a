/* Plot data of one lane: eye density, BER contours, bathtub, pulse and frequency responses. */
#ifndef EYE_PICTURE_H
#define EYE_PICTURE_H

#include "eye/time_domain/bit_by_bit.h"

/* A voltage that the waveform of a lane just judged hardly ever passes. */
float picture_full_scale(const lane_eye *eye);

/* For a lane just judged and simulated, whose pulses it overwrites. All lives in `memory`. */
lc_status picture_draw(arena *memory, lane_eye *eye, lane_case victim,
                       const equaliser_choice *equaliser, const eye_density *density,
                       eye_picture *picture, lc_error *error);

#endif

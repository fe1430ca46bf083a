/* The bit-by-bit eye: a time-domain simulation with seeded jitter and noise, a DFE and a CDR. */
#ifndef EYE_TIME_DOMAIN_BIT_BY_BIT_H
#define EYE_TIME_DOMAIN_BIT_BY_BIT_H

#include "eye/lane_eye.h"

enum {
    DENSITY_ROWS = 256,
    DENSITY_MARGIN =
        (WINDOW_PHASES - UI_PHASES) / 2 /* phases each side that only a trigger fills */
};

/* How often the waveform passes through each cell of the window, in the first billion symbols. */
typedef struct eye_density {
    float full_scale;                                /* V: the rows span plus and minus this */
    uint32_t hits[WINDOW_PHASES][DENSITY_ROWS + 16]; /* padded, or the phases fight for the cache */
} eye_density;

/* Sets the simulated numbers of a lane just judged. `file_bits` are those of PATTERN_FILE.
 * `density`, which may be NULL, has its full scale set and no hits. */
lc_status bit_by_bit_run(const lane_eye *eye, byte_run file_bits, eye_metrics *metrics,
                         eye_density *density, lc_error *error);

#endif

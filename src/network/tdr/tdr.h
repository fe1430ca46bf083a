/* Time-domain reflectometry (TDR): the impedance profile Z = Z0 (1 + rho) / (1 - rho), in ohms,
 * from the inverse FFT of the windowed S11, with layer peeling. */
#ifndef NETWORK_TDR_TDR_H
#define NETWORK_TDR_TDR_H

#include "network/mixed_mode.h"

typedef struct tdr_profile {
    size_t count;
    double start, step; /* one-way time from the launch, s */
    const double *ohm;  /* less the rise that copper loss adds along the line */
    double rise;        /* of the step used, 20-80 %, s: shorter features are not resolved */
    /* Over the line's own length, clear of the edges at its ends. One too short for that has the
     * impedance of the uniform line that fits it, or NAN if none does. */
    double typical, least, most;
} tdr_profile;

/* Looks into one mode of a network: differential at 100 ohm, common at 25 for a pair, single-ended
 * at
 * 50. `delays` are those of its wires. The profile lives in `memory`. LC_ERROR_DATA if the band or
 * the step cannot give one. */
lc_status network_tdr(arena *memory, const lc_network *network, const double *delays,
                      const mode_vector *mode, mode_kind kind, tdr_profile *profile,
                      lc_error *error);

#endif

/* Conversion in place to single-ended S: from Y, Z, G, H, mixed mode or another reference. */
#ifndef NETWORK_CONVERT_H
#define NETWORK_CONVERT_H

#include "network/network.h"

typedef enum parameter_kind {
    PARAMETER_S,
    PARAMETER_Y,
    PARAMETER_Z,
    PARAMETER_G,
    PARAMETER_H
} parameter_kind;
typedef enum wave_kind {
    WAVES_TRAVELLING,
    WAVES_POWER
} wave_kind;
typedef enum mode_kind {
    MODE_SINGLE,
    MODE_DIFFERENTIAL,
    MODE_COMMON
} mode_kind;

/* One row of a mixed-mode matrix. A differential voltage is V(positive) - V(negative). */
typedef struct modal_port {
    mode_kind kind;
    size_t positive, negative; /* single-ended ports from 0; MODE_SINGLE has no negative */
} modal_port;

/* The matrices hold `kind` in ohms and siemens; they become S at the network's references. */
lc_status network_from_parameters(lc_network *network, parameter_kind kind, lc_error *error);

/* The matrices hold S, Y or Z with rows as in `order`; they become single-ended, of the same kind.
 * The network's references are the single-ended ones. */
lc_status network_from_modes(lc_network *network, const modal_port *order, parameter_kind kind,
                             lc_error *error);

/* To one real reference for each port. */
lc_status network_renormalise(lc_network *network, const double *reference, lc_error *error);

/* From references that are complex and vary with frequency, [point][port], to REFERENCE_OHM. */
lc_status network_renormalise_from(lc_network *network, const double complex *impedance,
                                   wave_kind waves, lc_error *error);

/* From this up, a 2-port that does not say otherwise is a differential mode. It lies between the
 * usual 50 ohm of a wire and the 85 to 100 ohm of a pair. */
#define LEAST_DIFFERENTIAL_REFERENCE 70.0

/* A field solver's references have been renormalised, but still tell what its ports were. */
double network_telling_reference(const lc_network *network, size_t port);
/* States what a 2-port's thru is, if at `reference_ohm` it would be taken for the other kind. */
void network_keep_thrus(lc_network *network, double reference_ohm);

#endif

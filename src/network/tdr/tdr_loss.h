/* Removes the upward slope that conductor loss gives to the TDR of a uniform line. */
#ifndef NETWORK_TDR_TDR_LOSS_H
#define NETWORK_TDR_TDR_LOSS_H

#include "network/tdr/tdr.h"

/* The samples that lie on the line, clear of its ends. */
typedef struct tdr_span {
    size_t first, count;
} tdr_span;

/* Takes that rise out of `ohm`, the samples of `profile`. `wire` is the mode as a 2-port, and
 * `room` holds as many numbers as the span. */
void remove_resistive_rise(const lc_network *wire, double delay, const tdr_profile *profile,
                           tdr_span inside, double *ohm, double *room);

#endif

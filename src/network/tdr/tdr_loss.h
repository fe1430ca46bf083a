/* Copper loss makes an even line read higher the further in one looks. */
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

/* Sorts one or more values, least first. */
double sort_for_median(double *values, size_t count);

#endif

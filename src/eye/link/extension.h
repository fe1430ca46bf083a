/* A channel's network made ready for the time domain: crossed wires swapped back, extrapolated to
 * DC and past its last point, and between the packages of its ends. */
#ifndef EYE_LINK_EXTENSION_H
#define EYE_LINK_EXTENSION_H

#include "eye/transceiver/transceiver.h"
#include "network/network.h"

typedef struct extension_request {
    const transceiver *ends;
    double delay;        /* of the channel, one way, roughly */
    frequency_grid grid; /* from 0 Hz */
    size_t clock_lane;   /* SIZE_MAX if there is none; only to name it in a warning */
} extension_request;

/* `delays` takes each wire's. `*extended` stays NULL if the network is ready as it is, as one of
 * models usually is. Otherwise the caller frees it, even if this fails. */
lc_status network_extend(const lc_network *network, const extension_request *request,
                         double *delays, lc_network **extended, notes *warnings, lc_error *error);

/* Warns that a pair's P and N are crossed. */
void warn_of_inversion(size_t lane, size_t clock_lane, notes *warnings);

/* The loss of the worst wire at a network's lowest frequency, which bounds what extrapolating it to
 * DC can get wrong. */
double first_point_loss_db(const lc_network *network);

#endif

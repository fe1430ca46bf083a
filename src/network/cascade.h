/* Cascading, flipping and de-embedding of networks in wire order, by Redheffer's star product. */
#ifndef NETWORK_CASCADE_H
#define NETWORK_CASCADE_H

#include "network/network.h"

/* Joins `next` to the far end of `network`, in place. They have the same wires and grid. */
lc_status network_append(lc_network *network, const lc_network *next, lc_error *error);

/* `count` copies end to end, in place. */
lc_status network_repeat(lc_network *network, size_t count, lc_error *error);

/* Swaps the ends. */
void network_flip(lc_network *network);

/* Turns a network into the one that undoes it, from either side: de-embedding. */
lc_status network_invert(lc_network *network, lc_error *error);

/* `copies` side by side, uncoupled. */
lc_status network_widen(const lc_network *network, size_t copies, lc_network **wide,
                        lc_error *error);

#endif

/* Finds the thru (the insertion-loss path) of a port, from the low end of the band. */
#ifndef NETWORK_PORTS_THRU_H
#define NETWORK_PORTS_THRU_H

#include "network/network.h"

typedef struct thru_search {
    size_t port;   /* the one that gets most */
    double size;   /* its rms transmission; 0 if no port gets anything */
    bool credible; /* strong enough for a wire, and well above every other path */
} thru_search;

thru_search network_find_thru(const lc_network *network, size_t port);

/* Rows at 0 Hz are often bad, and a coupling capacitor passes nothing there. */
static inline size_t first_above_dc(const lc_network *network)
{
    return network->frequency[0] == 0 && network->points > 1 ? 1 : 0;
}

/* The power that passes between two ports: the mean of both directions. */
static inline double network_path_power(const lc_network *network, size_t point, size_t one,
                                        size_t other)
{
    return 0.5 * (complex_power(network_at(network, point, one, other)) +
                  complex_power(network_at(network, point, other, one)));
}

#endif

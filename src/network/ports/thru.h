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

/* The two ends of a wire, as ports from 0. */
typedef struct wire_ends {
    unsigned short near, far;
} wire_ends;

static inline wire_ends wire_reversed(wire_ends ends)
{
    return (wire_ends){ends.far, ends.near};
}

/* A common-mode choke passes the differential mode and reflects the common one, so each wire alone
 * passes only half. Whether two wires, running the ways given, do that at the start of the sweep.
 */
bool wires_form_choke(const lc_network *network, wire_ends one, wire_ends other);
/* Whether Sdd21 of two wires is far better with the second reversed, as a choke's is when its ports
 * are numbered round the package. */
bool wire_opposes(const lc_network *network, wire_ends one, wire_ends other);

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

/* Port names, which files give only in comments. */
#ifndef TOUCHSTONE_COMMENTS_PORT_NAMES_H
#define TOUCHSTONE_COMMENTS_PORT_NAMES_H

#include "network/network.h"
#include "touchstone/syntax/span.h"

/* Start from all zeros, and free `memory`. */
typedef struct port_names {
    const char **names; /* NULL, or one for each of MAX_PORTS */
    arena memory;
} port_names;

/* Keeps the name if the comment gives one, and says whether it does. */
bool port_names_note(port_names *found, span comment);
lc_status port_names_give(const port_names *found, lc_network *network, lc_error *error);

#endif

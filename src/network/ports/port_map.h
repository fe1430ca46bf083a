/* Which ports are the two ends of which wire. */
#ifndef NETWORK_PORTS_PORT_MAP_H
#define NETWORK_PORTS_PORT_MAP_H

#include "base/bounds.h"
#include "base/buffer.h"
#include "network/ports/thru.h"

/* Above this, connectors and vias couple more than the wires do. */
#define COUPLING_BAND_HZ 2e9

typedef struct port_map {
    size_t wires;
    wire_ends ends[MAX_PORTS / 2];
} port_map;

/* Finds the thrus from transmission over a band. With no clear map, LC_ERROR_DATA and a message
 * that shows the `ports=` to add. */
lc_status port_map_find(const lc_network *network, port_map *map, lc_error *error);

/* Reads "1-2+3-4", which may leave ports out. Checked against `ports`. */
lc_status port_map_parse(const char *text, size_t ports, port_map *map, lc_error *error);
void port_map_format(const port_map *map, buffer *out);

/* For a map that a user gave. `straight` gets the wires as the data has them, lane by lane. A pair
 * whose far ends are swapped is crossed, and `map` keeps that. A swapped trio, or a lane with both
 * ends of a wire on one side, gets the data's wires in `map` too, and a warning. */
void port_map_straighten(const lc_network *network, port_map *map, size_t wires_per_lane,
                         port_map *straight, notes *warnings);

/* Warns where transmission, coupling or port names contradict the map or its lanes, and where the
 * data looks like mixed mode read as single-ended. */
void port_map_review(const lc_network *network, const port_map *map, size_t wires_per_lane,
                     notes *warnings);

/* Puts the network's ports in wire order, in place. Those left out of the map are dropped, which
 * ends them in their reference. Port names go. */
lc_status network_apply_map(lc_network *network, const port_map *map, lc_error *error);

#endif

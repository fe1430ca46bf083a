/* Port maps that cross the wires of a lane, as when P and N are swapped at one end. */
#include "network/ports/port_map.h"

typedef struct lane_wires {
    wire_ends ends[3];
    size_t count;
} lane_wires;

static bool has_port(const lane_wires *lane, size_t port, bool as_near)
{
    bool found = false;
    for (size_t i = 0; i < lane->count; i++) {
        found = found || port == (as_near ? lane->ends[i].near : lane->ends[i].far);
    }
    return found;
}

/* The wires of `found` that join two of the lane's ports. */
static lane_wires wires_within(const port_map *found, const lane_wires *lane)
{
    lane_wires within = {0};
    for (const wire_ends *ends = found->ends; ends < found->ends + found->wires; ends++) {
        if ((has_port(lane, ends->near, true) || has_port(lane, ends->near, false)) &&
            (has_port(lane, ends->far, true) || has_port(lane, ends->far, false))) {
            within.ends[within.count++] = *ends;
        }
    }
    return within;
}

/* Each of the lane's near ports with the port that its signal reaches. False if that is no far
 * port, or if the wires would then be a choke's windings in opposition. */
static bool follow_wires(const lc_network *network, const lane_wires *actual, lane_wires *lane)
{
    const lane_wires given = *lane;
    bool sound = true;
    for (size_t i = 0; i < lane->count; i++) {
        for (const wire_ends *ends = actual->ends; ends < actual->ends + actual->count; ends++) {
            if (ends->near == given.ends[i].near || ends->far == given.ends[i].near) {
                lane->ends[i] = ends->near == given.ends[i].near ? *ends : wire_reversed(*ends);
            }
        }
        sound = sound && has_port(&given, lane->ends[i].far, false) &&
                !(i > 0 && wire_opposes(network, lane->ends[i - 1], lane->ends[i]));
    }
    return sound;
}

static void straighten_lane(const lc_network *network, const port_map *found, size_t first,
                            size_t count, port_map *map, port_map *straight, notes *warnings)
{
    lane_wires lane = {.count = count};
    for (size_t i = 0; i < count; i++) {
        lane.ends[i] = map->ends[first + i];
    }
    const lane_wires actual = wires_within(found, &lane);
    const bool sound = actual.count == count && follow_wires(network, &actual, &lane);
    bool differs = false;
    for (size_t i = 0; actual.count == count && i < count; i++) {
        differs = differs || lane.ends[i].far != map->ends[first + i].far;
    }
    if (!differs) {
        return;
    }
    port_map shown = {.wires = count};
    for (size_t i = 0; i < count; i++) {
        shown.ends[i] = straight->ends[first + i] = sound ? lane.ends[i] : actual.ends[i];
        map->ends[first + i] = sound && count == 2 ? map->ends[first + i] : shown.ends[i];
    }
    if (sound && count == 2) {
        return;
    }
    buffer text = {0};
    port_map_format(&shown, &text);
    notes_add(warnings, "the wires of lane %zu are %s, so %s", first / count + 1,
              buffer_text(&text),
              sound ? "ports= swaps them; it is judged as if the receiver undid that"
                    : "the ports= given for it cannot carry a signal; these are used instead");
    buffer_free(&text);
}

void port_map_straighten(const lc_network *network, port_map *map, size_t wires_per_lane,
                         port_map *straight, notes *warnings)
{
    port_map found;
    *straight = *map;
    if (wires_per_lane < 2 || port_map_find(network, &found, NULL) != LC_OK) {
        return;
    }
    for (size_t first = 0; first + wires_per_lane <= map->wires; first += wires_per_lane) {
        straighten_lane(network, &found, first, wires_per_lane, map, straight, warnings);
    }
}

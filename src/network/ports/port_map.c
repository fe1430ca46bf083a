#include "network/ports/port_map.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text/number.h"

enum {
    MOST_WIRES_SHOWN = 32
};

/* Shows the thrus that were found, or else the commonest numbering. */
static lc_status refuse(const lc_network *network, port_map *found, size_t port, thru_search thru,
                        lc_error *error)
{
    buffer text = {0};
    buffer_format(&text, "no clear thru from port %zu: ", port + 1);
    if (thru.size > 0) {
        buffer_format(&text, "its strongest path, to port %zu, is at %s dB", thru.port + 1,
                      number_fixed(20 * log10(thru.size), 1).text);
        buffer_add(&text, thru.size > 0.3 ? " but has a rival" : " and may be crosstalk");
    } else {
        buffer_add(&text, "it transmits nothing");
    }
    buffer_add(&text, found->wires > 0
                          ? "; to use only the clear thrus, add :ports="
                          : "; if the file has thrus, name each wire's near and far port, as in "
                            ":ports=");
    for (size_t wire = 0; found->wires == 0 && wire < network->ports / 2; wire++) {
        found->ends[wire] = (wire_ends){(unsigned short)(2 * wire), (unsigned short)(2 * wire + 1)};
    }
    const size_t wires = found->wires > 0 ? found->wires : network->ports / 2;
    found->wires = wires < MOST_WIRES_SHOWN ? wires : MOST_WIRES_SHOWN;
    port_map_format(found, &text);
    error_describe(error, LC_ERROR_DATA, NULL, 0, "%s%s after the file's name", buffer_text(&text),
                   wires > MOST_WIRES_SHOWN ? "+..." : "");
    buffer_free(&text);
    found->wires = 0;
    return LC_ERROR_DATA;
}

/* Whether the port's strongest path is one winding of a common-mode choke. */
static bool is_winding(const lc_network *network, const thru_search *thrus, size_t port)
{
    const wire_ends own = {(unsigned short)port, (unsigned short)thrus[port].port};
    for (size_t other = 0; other < network->ports; other++) {
        const size_t far = thrus[other].port;
        if (other != own.near && other != own.far && far != other && thrus[far].port == other &&
            wires_form_choke(network, own,
                             (wire_ends){(unsigned short)other, (unsigned short)far})) {
            return true;
        }
    }
    return false;
}

static void align_windings(const lc_network *network, port_map *map)
{
    for (size_t wire = 1; wire < map->wires; wire++) {
        if (wire_opposes(network, map->ends[wire - 1], map->ends[wire])) {
            map->ends[wire] = wire_reversed(map->ends[wire]);
        }
    }
}

lc_status port_map_find(const lc_network *network, port_map *map, lc_error *error)
{
    map->wires = 0;
    if (network->ports < 2) {
        return error_set(error, LC_ERROR_DATA,
                         "one port has no thru, so no ports= can map it; export both ends");
    }
    thru_search *thrus = memory_array(network->ports, sizeof *thrus, error);
    if (!thrus) {
        return LC_ERROR_MEMORY;
    }
    for (size_t port = 0; port < network->ports; port++) {
        thrus[port] = network_find_thru(network, port);
    }
    size_t unclear = network->ports;
    for (size_t port = 0; port < network->ports; port++) {
        const size_t far = thrus[port].port;
        const bool credible = thrus[port].credible && thrus[far].credible;
        if (far == port || thrus[far].port != port ||
            !(credible || is_winding(network, thrus, port))) {
            unclear = port < unclear ? port : unclear;
        } else if (port < far) {
            map->ends[map->wires++] = (wire_ends){(unsigned short)port, (unsigned short)far};
        }
    }
    align_windings(network, map);
    const lc_status status =
        unclear == network->ports ? LC_OK : refuse(network, map, unclear, thrus[unclear], error);
    free(thrus);
    return status;
}

/* Returns what follows the number, or NULL if there is none. */
static const char *read_port(const char *text, size_t *number)
{
    const char *next = text;
    *number = 0;
    for (; *next >= '0' && *next <= '9' && next - text < 9; next++) {
        *number = *number * 10 + (size_t)(*next - '0');
    }
    return next == text ? NULL : next;
}

static lc_status claim_port(const char *text, size_t number, size_t ports, bool *used,
                            lc_error *error)
{
    if (number < 1 || number > ports) {
        return error_set(error, LC_ERROR_USAGE,
                         "ports=%s names port %zu, but the file has ports 1 to %zu", text, number,
                         ports);
    }
    if (used[number - 1]) {
        return error_set(error, LC_ERROR_USAGE,
                         "ports=%s names port %zu twice; a port is one end of one wire", text,
                         number);
    }
    used[number - 1] = true;
    return LC_OK;
}

lc_status port_map_parse(const char *text, size_t ports, port_map *map, lc_error *error)
{
    bool used[MAX_PORTS] = {0};
    map->wires = 0;
    for (const char *next = text;; next++) {
        size_t near = 0;
        size_t far = 0;
        next = read_port(next, &near);
        next = next && *next == '-' ? read_port(next + 1, &far) : NULL;
        if (!next || (*next != '+' && *next != '\0')) {
            return error_set(error, LC_ERROR_USAGE,
                             "ports=%s is not a port map; give each wire as near-far, joined by +, "
                             "as in ports=1-2+3-4",
                             text);
        }
        TRY(claim_port(text, near, ports, used, error));
        TRY(claim_port(text, far, ports, used, error));
        map->ends[map->wires++] =
            (wire_ends){(unsigned short)(near - 1), (unsigned short)(far - 1)};
        if (*next == '\0') {
            return LC_OK;
        }
    }
}

void port_map_format(const port_map *map, buffer *out)
{
    for (size_t wire = 0; wire < map->wires; wire++) {
        buffer_format(out, "%s%d-%d", wire > 0 ? "+" : "", map->ends[wire].near + 1,
                      map->ends[wire].far + 1);
    }
}

lc_status network_apply_map(lc_network *network, const port_map *map, lc_error *error)
{
    const size_t ports = 2 * map->wires;
    const size_t old_ports = network->ports;
    size_t old_port[MAX_PORTS];
    double reference[MAX_PORTS];
    bool in_order = ports == old_ports;
    for (size_t port = 0; port < ports; port++) {
        old_port[port] =
            port < map->wires ? map->ends[port].near : map->ends[port - map->wires].far;
        reference[port] = network->reference[old_port[port]];
        in_order = in_order && old_port[port] == port;
    }
    double complex *old = memory_array(old_ports * old_ports, sizeof *old, error);
    if (!old) {
        return LC_ERROR_MEMORY;
    }
    double complex *next = network->s;
    for (size_t point = 0; point < network->points && !in_order; point++) {
        memcpy(old, network_matrix(network, point), old_ports * old_ports * sizeof *old);
        for (size_t row = 0; row < ports; row++) {
            for (size_t column = 0; column < ports; column++) {
                *next++ = old[old_port[row] * old_ports + old_port[column]];
            }
        }
    }
    free(old);
    const bool *marks = network->gaps.unmeasured;
    bool *moved = marks ? arena_array(&network->memory, ports * ports, sizeof *moved) : NULL;
    for (size_t i = 0; moved && i < ports * ports; i++) {
        moved[i] = marks[old_port[i / ports] * old_ports + old_port[i % ports]];
    }
    network->gaps.unmeasured = moved;
    memcpy(network->reference, reference, ports * sizeof *reference);
    network->ports = ports;
    network->port_names = NULL;
    return arena_status(&network->memory, error);
}

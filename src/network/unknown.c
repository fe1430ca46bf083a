#include "network/unknown.h"

/* Amplitudes. Writers put 0, or -200 dB and less, or else one constant of -100 dB or less. */
#define BLANK_SIZE 1.1e-10
#define CONSTANT_BLANK_SIZE 1.1e-5
/* A term this large is more than the rounding noise of an ideal network. */
#define EVIDENT_SIZE 1e-4

enum {
    MOST_NAMED = 4
};

static bool reaches(const lc_network *network, size_t row, size_t column, double size)
{
    for (size_t point = network->points; point-- > 0;) {
        if (complex_power(network_at(network, point, row, column)) > size * size) {
            return true;
        }
    }
    return false;
}

bool network_term_is_blank(const lc_network *network, size_t row, size_t column)
{
    bool constant = network->points > 2;
    for (size_t point = 1; constant && point < network->points; point++) {
        constant = network_at(network, point, row, column) == network_at(network, 0, row, column);
    }
    return !reaches(network, row, column, constant ? CONSTANT_BLANK_SIZE : BLANK_SIZE);
}

void network_mark_unmeasured(lc_network *network, size_t row, size_t column)
{
    network_gaps *gaps = &network->gaps;
    if (!gaps->unmeasured) {
        gaps->unmeasured =
            arena_array(&network->memory, network->ports * network->ports, sizeof(bool));
    }
    if (gaps->unmeasured) {
        gaps->unmeasured[row * network->ports + column] = true;
    }
}

bool network_has_unmeasured(const lc_network *network)
{
    for (size_t i = 0; network->gaps.unmeasured && i < network->ports * network->ports; i++) {
        if (network->gaps.unmeasured[i]) {
            return true;
        }
    }
    return false;
}

void network_find_unmeasured(lc_network *network)
{
    for (size_t port = 0; port < network->ports; port++) {
        bool undriven = true;
        bool unheard = true;
        for (size_t other = 0; other < network->ports; other++) {
            const bool blank = network_term_is_blank(network, other, port);
            undriven = undriven && blank;
            unheard = unheard && network_term_is_blank(network, port, other);
            if (blank && network->points > 1 && reaches(network, port, other, EVIDENT_SIZE)) {
                network_mark_unmeasured(network, other, port);
            }
        }
        for (size_t other = 0; other < network->ports; other++) {
            if (undriven) {
                network_mark_unmeasured(network, other, port);
            }
            if (unheard) {
                network_mark_unmeasured(network, port, other);
            }
        }
    }
}

static size_t other_end(const lc_network *network, size_t port)
{
    return (port + network_wires(network)) % network->ports;
}

static bool is_silent_end(const lc_network *network, size_t port)
{
    const size_t far = other_end(network, port);
    return network_term_is_blank(network, port, port) && reaches(network, far, far, EVIDENT_SIZE);
}

void network_find_unmeasured_end(lc_network *network)
{
    for (size_t row = 0; row < network->ports; row++) {
        for (size_t column = 0; column < network->ports && is_silent_end(network, row); column++) {
            if (is_silent_end(network, column) && network_term_is_blank(network, row, column)) {
                network_mark_unmeasured(network, row, column);
            }
        }
    }
}

void network_fill_by_reciprocity(lc_network *network)
{
    const size_t ports = network->ports;
    bool *unmeasured = network->gaps.unmeasured;
    for (size_t term = 0; unmeasured && term < ports * ports; term++) {
        const size_t transpose = term % ports * ports + term / ports;
        if (!unmeasured[term] || unmeasured[transpose]) {
            continue;
        }
        for (size_t point = 0; point < network->points; point++) {
            network_matrix(network, point)[term] = network_matrix(network, point)[transpose];
        }
        unmeasured[term] = false;
    }
}

void network_estimate_reflections(lc_network *network)
{
    for (size_t port = 0; port < network->ports; port++) {
        const size_t far = other_end(network, port);
        if (!network_is_unmeasured(network, port, port) ||
            network_is_unmeasured(network, far, far) ||
            !network_term_is_blank(network, port, port)) {
            continue;
        }
        for (size_t point = 0; point < network->points; point++) {
            const double complex known = network_at(network, point, far, far);
            const double complex thru = network_at(network, point, port, far);
            const double accepted = fmax(1 - complex_power(known), complex_power(thru));
            network_matrix(network, point)[port * network->ports + port] =
                accepted > 0 ? -conj(known) * thru * thru / accepted : 0;
        }
    }
}

/* Whether the port's coupling to another wire of its lane, at the same end, is unmeasured. */
static bool lacks_lane_coupling(const lc_network *network, size_t port, size_t wires_per_lane)
{
    bool lacks = false;
    for (size_t wire = 0; wire < wires_per_lane; wire++) {
        const size_t other = port - port % wires_per_lane + wire;
        lacks = lacks || (other != port && network_is_unmeasured(network, other, port));
    }
    return lacks;
}

double network_reflection_doubt(const lc_network *network, size_t wires_per_lane, size_t point)
{
    double doubt = 0;
    for (size_t port = 0; port < network->ports; port++) {
        const size_t far = other_end(network, port);
        if (!network_is_unmeasured(network, port, port)) {
            const double unseen = fmax(0, 1 - network_power_from(network, point, port));
            doubt =
                fmax(doubt, lacks_lane_coupling(network, port, wires_per_lane) ? sqrt(unseen) : 0);
            continue;
        }
        const double lost = fmax(0, 1 - complex_power(network_at(network, point, port, far)));
        const double reflected = complex_power(network_at(network, point, far, far));
        doubt = fmax(doubt, network_is_unmeasured(network, far, far)
                                ? sqrt(lost)
                                : fmin(1, (lost - reflected) / (1 - reflected)));
    }
    return doubt;
}

void network_add_gaps(lc_network *cascade, const network_gaps *more)
{
    network_gaps *gaps = &cascade->gaps;
    for (size_t i = 0; more->unmeasured && i < cascade->ports * cascade->ports; i++) {
        if (more->unmeasured[i]) {
            network_mark_unmeasured(cascade, i / cascade->ports, i % cascade->ports);
        }
    }
    gaps->omitted |= more->omitted;
    gaps->blocks_dc = gaps->blocks_dc || more->blocks_dc;
    doubts_merge(&gaps->doubts, &more->doubts);
    loss_basis *loss = &gaps->loss;
    loss->invented = loss->invented || more->loss.invented;
    loss->assumption = more->loss.assumption ? ASSUMED_LOSS : loss->assumption;
    loss->from_hz = fmax(loss->from_hz, more->loss.from_hz);
    if (more->loss.to_hz > 0 && (loss->to_hz == 0 || more->loss.to_hz < loss->to_hz)) {
        loss->to_hz = more->loss.to_hz;
    }
}

const char *network_name_unmeasured(arena *memory, const lc_network *network,
                                    const size_t *port_numbers)
{
    const char *names = "";
    size_t count = 0;
    for (size_t i = 0; i < network->ports * network->ports; i++) {
        const size_t row = i / network->ports;
        const size_t column = i % network->ports;
        if (network_is_unmeasured(network, row, column) && count++ < MOST_NAMED) {
            names = arena_format(memory, "%s%sS(%zu,%zu)", names, count > 1 ? ", " : "",
                                 1 + (port_numbers ? port_numbers[row] : row),
                                 1 + (port_numbers ? port_numbers[column] : column));
        }
    }
    return count > MOST_NAMED ? arena_format(memory, "%s and %zu more", names, count - MOST_NAMED)
                              : names;
}

void network_copy_annotations(const lc_network *original, lc_network *copy)
{
    const size_t ports = original->ports;
    copy->gaps = original->gaps;
    copy->thrus = original->thrus;
    copy->native_ohm = original->native_ohm;
    if (original->gaps.unmeasured) {
        copy->gaps.unmeasured =
            arena_copy(&copy->memory, original->gaps.unmeasured, ports * ports, sizeof(bool));
    }
    if (original->port_names) {
        copy->port_names = arena_array(&copy->memory, ports, sizeof *copy->port_names);
        for (size_t port = 0; copy->port_names && port < ports; port++) {
            copy->port_names[port] = arena_text(&copy->memory, original->port_names[port]);
        }
    }
    notes_add_all(&copy->warnings, NULL, &original->warnings);
}

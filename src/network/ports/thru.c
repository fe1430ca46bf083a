#include "network/ports/thru.h"

#include <math.h>

/* A coupling capacitor passes by here, and crosstalk has not yet grown to rival the thru. */
#define LOW_BAND_HZ 500e6
/* Sizes and ratios are of amplitude. A weak thru must stand out more, since crosstalk is weak. */
#define STRONG_SIZE 0.3
#define RISEN_SIZE 0.5 /* if it starts low, as crosstalk does too */
#define STRONG_LEAD 2.0
#define WEAK_SIZE 0.05
#define WEAK_LEAD 5.0
/* These two are of power: a choke's Sdd21, and its lead over Scc21. */
#define CHOKE_PASSES 0.5
#define CHOKE_LEAD 1.5

enum {
    LEAST_SAMPLES = 3,
    MOST_SAMPLES = 64
};

typedef struct point_range {
    size_t first, end;
} point_range;

static size_t stride_of(point_range range)
{
    return (range.end - range.first) / MOST_SAMPLES + 1;
}

/* The most power that passes from `port` to one other, leaving out `except`. */
static double strongest(const lc_network *network, size_t point, size_t port, size_t except)
{
    double best = 0;
    for (size_t other = 0; other < network->ports; other++) {
        const double power = network_path_power(network, point, port, other);
        best = other != port && other != except && power > best ? power : best;
    }
    return best;
}

/* From `first` up to `hz`, with a few samples at the least. */
static point_range range_up_to(const lc_network *network, size_t first, double hz)
{
    const size_t end = grid_point_below(network_grid(network), hz) + 1;
    const size_t least = first + LEAST_SAMPLES;
    return (point_range){first, end > least               ? end
                                : least < network->points ? least
                                                          : network->points};
}

/* The lowest octave in which the port transmits well. 0 Hz is used only if there is no other. */
static point_range telling_band(const lc_network *network, size_t port)
{
    const point_range low = range_up_to(network, first_above_dc(network), LOW_BAND_HZ);
    double peak = 0;
    for (size_t point = low.first; point < low.end; point += stride_of(low)) {
        peak = fmax(peak, strongest(network, point, port, port));
    }
    size_t first = low.first;
    while (strongest(network, first, port, port) < peak / 2) {
        first += stride_of(low);
    }
    return range_up_to(network, first, 2 * network->frequency[first]);
}

static double rms_size(const lc_network *network, point_range band, size_t port, size_t other)
{
    double sum = 0;
    double count = 0;
    for (size_t point = band.first; point < band.end; point += stride_of(band)) {
        sum += network_path_power(network, point, port, other);
        count++;
    }
    return sqrt(sum / count);
}

/* Crosstalk grows with frequency, or dies and comes back. A lossy thru only falls. */
static bool grows(const lc_network *network, point_range band, size_t port, thru_search thru)
{
    const point_range rest = {band.first, network->points};
    double least = INFINITY;
    for (size_t point = rest.first; point < rest.end; point += stride_of(rest)) {
        const double power = network_path_power(network, point, port, thru.port);
        if (power > 2 * least && power > thru.size * thru.size / 8) {
            return true;
        }
        least = fmin(least, power);
    }
    return false;
}

/* Coupled lines hand the signal back and forth: first at some f, then at 3 f, 5 f and so on. If it
 * changes hands before the frequency has trebled, the sweep may have missed the first time. */
static bool changes_hands(const lc_network *network, point_range band, size_t port,
                          thru_search thru)
{
    const double start = network->frequency[band.first];
    const point_range soon = range_up_to(network, band.first, 3 * start);
    for (size_t point = soon.first; point < soon.end; point += stride_of(soon)) {
        const double rival = strongest(network, point, port, thru.port);
        if (network->frequency[point] <= 3 * start && rival > thru.size * thru.size / 100 &&
            rival > network_path_power(network, point, port, thru.port)) {
            return true;
        }
    }
    return false;
}

thru_search network_find_thru(const lc_network *network, size_t port)
{
    const point_range band = telling_band(network, port);
    thru_search thru = {port, 0, false};
    double second = 0;
    for (size_t other = 0; other < network->ports; other++) {
        const double size = other == port ? 0 : rms_size(network, band, port, other);
        second = fmax(second, fmin(size, thru.size));
        if (size > thru.size) {
            thru.size = size;
            thru.port = other;
        }
    }
    const bool rose = band.first > first_above_dc(network);
    const bool strong =
        thru.size >= (rose ? RISEN_SIZE : STRONG_SIZE) && thru.size >= STRONG_LEAD * second;
    const bool weak = !strong && !rose && thru.size >= WEAK_SIZE &&
                      thru.size >= WEAK_LEAD * second && !grows(network, band, port, thru);
    thru.credible = (strong || weak) && !changes_hands(network, band, port, thru);
    return thru;
}

/* |Sdd21|^2 for a `sign` of -1, and |Scc21|^2 for +1. */
static double mode_power(const lc_network *network, size_t point, wire_ends one, wire_ends other,
                         double sign)
{
    return complex_power(network_at(network, point, one.far, one.near) +
                         network_at(network, point, other.far, other.near) +
                         sign * network_at(network, point, one.far, other.near) +
                         sign * network_at(network, point, other.far, one.near)) /
           4;
}

bool wires_form_choke(const lc_network *network, wire_ends one, wire_ends other)
{
    const size_t point = first_above_dc(network);
    const double differential = mode_power(network, point, one, other, -1);
    return network->frequency[point] <= LOW_BAND_HZ && differential > CHOKE_PASSES &&
           differential > CHOKE_LEAD * mode_power(network, point, one, other, 1);
}

bool wire_opposes(const lc_network *network, wire_ends one, wire_ends other)
{
    const point_range band = range_up_to(network, first_above_dc(network), LOW_BAND_HZ);
    bool opposes = false;
    for (size_t point = band.first; point < band.end; point += stride_of(band)) {
        const double given = mode_power(network, point, one, other, -1);
        const double turned = mode_power(network, point, one, wire_reversed(other), -1);
        if (given > 1.1 * turned) {
            return false;
        }
        opposes = opposes || (turned > CHOKE_PASSES && turned > CHOKE_LEAD * given);
    }
    return opposes;
}

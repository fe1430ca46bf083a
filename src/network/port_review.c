/* Checks a port map against transmission, NEXT, FEXT and port names. It only warns. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/text/number.h"
#include "network/ports/port_map.h"
#include "network/resample/delay.h"

/* Powers. Coupling under -60 dB tells nothing; a contradiction must lead by 6 dB. */
#define TELLING_POWER 1e-6
#define CLEAR_LEAD 4.0
/* A wire that passes under -30 dB is more likely a path of crosstalk. */
#define THRU_POWER 1e-3

enum {
    MOST_SAMPLES = 48,
    MOST_WARNINGS = 4 /* of each kind */
};

typedef struct map_review {
    const lc_network *network;
    const port_map *map;
    port_map found; /* from the data; no wires if it shows none */
    size_t wires_per_lane;
    notes *warnings;
} map_review;

/* Warns and returns true if it finds fault with the wire. */
typedef bool wire_review(const map_review *review, size_t wire);

static short_text wire_name(wire_ends ends)
{
    short_text name;
    snprintf(name.text, sizeof name.text, "%d-%d", ends.near + 1, ends.far + 1);
    return name;
}

/* The mean power between two pairs of ports, up to `hz` or over the first sample above DC. */
static double mean_power(const lc_network *network, wire_ends one, wire_ends other, double hz)
{
    const size_t first = first_above_dc(network);
    const size_t below = grid_point_below(network_grid(network), hz);
    const size_t last = below > first ? below : first;
    double sum = 0;
    double count = 0;
    for (size_t point = first; point <= last; point += last / MOST_SAMPLES + 1) {
        sum += network_path_power(network, point, one.near, other.near) +
               network_path_power(network, point, one.far, other.far);
        count += 2;
    }
    return sum / count;
}

static double coupling(const map_review *review, size_t wire, size_t other)
{
    const wire_ends *ends = review->map->ends;
    return mean_power(review->network, ends[wire], ends[other], COUPLING_BAND_HZ) +
           mean_power(review->network, ends[wire], wire_reversed(ends[other]), COUPLING_BAND_HZ);
}

static bool same_lane(const map_review *review, size_t wire, size_t other)
{
    return wire / review->wires_per_lane == other / review->wires_per_lane;
}

static bool misses_thru(const map_review *review, size_t wire)
{
    const wire_ends ends = review->map->ends[wire];
    thru_search thru = network_find_thru(review->network, ends.near);
    thru.credible = thru.credible || review->found.wires > 0;
    if (thru.credible && thru.port != ends.far) {
        notes_add(review->warnings,
                  "wire %s is not a thru: the signal from port %d goes to port %zu; check ports=",
                  wire_name(ends).text, ends.near + 1, thru.port + 1);
        return true;
    }
    if (thru.credible ||
        mean_power(review->network, ends, wire_reversed(ends), COUPLING_BAND_HZ) > THRU_POWER) {
        return false;
    }
    notes_add(review->warnings,
              "wire %s passes no more than crosstalk would; check ports=", wire_name(ends).text);
    return true;
}

static bool couples_elsewhere(const map_review *review, size_t wire)
{
    double inside = 0;
    double outside = TELLING_POWER;
    size_t rival = wire;
    for (size_t other = 0; other < review->map->wires; other++) {
        const double power = other == wire ? 0 : coupling(review, wire, other);
        if (same_lane(review, wire, other)) {
            inside = fmax(inside, power);
        } else if (power > outside) {
            outside = power;
            rival = other;
        }
    }
    if (review->wires_per_lane < 2 || rival <= wire || !(outside > CLEAR_LEAD * inside)) {
        return false;
    }
    notes_add(review->warnings,
              "wire %s couples more to wire %s than to its own lane; if those two are a pair, put "
              "them side by side in ports=",
              wire_name(review->map->ends[wire]).text, wire_name(review->map->ends[rival]).text);
    return true;
}

/* While a line is short against the wave, its capacitive and inductive coupling add in NEXT and
 * cancel in FEXT. More FEXT than NEXT means that the ends are mistaken. */
static bool runs_backwards(const map_review *review, size_t wire)
{
    if (wire == 0) {
        return false;
    }
    const lc_network *network = review->network;
    const wire_ends ends = review->map->ends[wire];
    const wire_ends neighbour = review->map->ends[wire - 1];
    if (network_is_unmeasured(network, ends.near, neighbour.near) ||
        network_is_unmeasured(network, ends.far, neighbour.far)) {
        return false;
    }
    if (wire_opposes(network, neighbour, ends)) {
        notes_add(review->warnings,
                  "wire %s runs against wire %s, so their choke blocks the differential mode; "
                  "write it as %s in ports=",
                  wire_name(ends).text, wire_name(neighbour).text,
                  wire_name(wire_reversed(ends)).text);
        return true;
    }
    const double hz = fmin(0.125 / fabs(network_path_delay(network, ends.far, 1, ends.near, NAN)),
                           COUPLING_BAND_HZ);
    const double fext = mean_power(network, wire_reversed(ends), neighbour, hz);
    if (network->points < 3 || !(network->frequency[1] <= hz) || !(fext > TELLING_POWER) ||
        !(fext > CLEAR_LEAD * mean_power(network, ends, neighbour, hz))) {
        return false;
    }
    notes_add(review->warnings,
              "by its coupling, wire %s runs the other way from wire %s; if so, write it as %s in "
              "ports=",
              wire_name(ends).text, wire_name(neighbour).text, wire_name(wire_reversed(ends)).text);
    return true;
}

/* +1 or -1 if the names differ only in a sign of polarity, as D0_P and D0_N do; else 0. */
static int polarity_against(const char *name, const char *other)
{
    static const char *const signs[] = {"PN", "pn", "+-", "PM", "pm"};
    if (!name || !other) {
        return 0;
    }
    size_t at = 0;
    while (name[at] && name[at] == other[at]) {
        at++;
    }
    if (!name[at] || !other[at] || strcmp(name + at + 1, other + at + 1) != 0) {
        return 0;
    }
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        if (strchr(signs[i], name[at]) && strchr(signs[i], other[at])) {
            return name[at] == signs[i][0] ? 1 : -1;
        }
    }
    return 0;
}

static bool belies_names(const map_review *review, size_t wire)
{
    const char *const *names = review->network->port_names;
    const wire_ends *ends = review->map->ends;
    for (size_t other = wire + 1;
         names && review->wires_per_lane == 2 && other < review->map->wires; other++) {
        const int near = polarity_against(names[ends[wire].near], names[ends[other].near]);
        const int far = polarity_against(names[ends[wire].far], names[ends[other].far]);
        if ((near != 0 || far != 0) && !same_lane(review, wire, other)) {
            notes_add(review->warnings,
                      "by their port names, wires %s and %s are a pair, but they are in different "
                      "lanes; put them side by side in ports=",
                      wire_name(ends[wire]).text, wire_name(ends[other]).text);
            return true;
        }
        if (near * far < 0) {
            notes_add(review->warnings,
                      "by its port names, wire %s changes polarity, from %s to %s",
                      wire_name(ends[wire]).text, names[ends[wire].near], names[ends[wire].far]);
            return true;
        }
    }
    return false;
}

/* The wires of a pair reflect as much as each other, though skew shifts their phases. Its two modes
 * do not, and they do not couple. */
static bool looks_modal(const map_review *review, size_t wire)
{
    const lc_network *network = review->network;
    if (review->wires_per_lane != 2 || wire % 2 == 0) {
        return false;
    }
    const size_t one = review->map->ends[wire - 1].near;
    const size_t other = review->map->ends[wire].near;
    double reflected[2] = {0};
    double coupled = 0;
    double count = 0;
    const size_t last = grid_point_below(network_grid(network), COUPLING_BAND_HZ);
    for (size_t point = 0; point <= last; point += last / MOST_SAMPLES + 1) {
        reflected[0] += complex_power(network_at(network, point, one, one));
        reflected[1] += complex_power(network_at(network, point, other, other));
        coupled += network_path_power(network, point, one, other);
        count++;
    }
    const double unlike = pow(sqrt(reflected[0]) - sqrt(reflected[1]), 2);
    if (!(unlike > 1e-4 * count) || !(unlike > 30 * coupled) ||
        !(unlike > 0.1 * fmax(reflected[0], reflected[1]))) {
        return false;
    }
    notes_add(review->warnings,
              "ports %zu and %zu hardly couple and have different reflections, as a pair's "
              "differential and common modes do; if the file is mixed mode, add as=mixed-mode",
              one + 1, other + 1);
    return true;
}

void port_map_review(const lc_network *network, const port_map *map, size_t wires_per_lane,
                     notes *warnings)
{
    static wire_review *const reviews[] = {misses_thru, couples_elsewhere, runs_backwards,
                                           belies_names, looks_modal};
    map_review review = {
        .network = network, .map = map, .wires_per_lane = wires_per_lane, .warnings = warnings};
    (void)port_map_find(network, &review.found, NULL);
    for (size_t i = 0; i < COUNT_OF(reviews); i++) {
        size_t faults = 0;
        for (size_t wire = 0; wire < map->wires && faults < MOST_WARNINGS; wire++) {
            faults += reviews[i](&review, wire);
        }
        if (faults > 0 && reviews[i] == misses_thru) {
            return; /* the other reviews assume that the wires are real */
        }
    }
}

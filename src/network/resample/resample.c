#include "network/resample/resample.h"

#include <math.h>
#include <string.h>

#include "base/text/quantity.h"
#include "network/ports/port_map.h"
#include "network/quality/passivity.h"
#include "network/resample/delay.h"
#include "network/resample/interpolate.h"

/* With no thru to time, the response is taken to fill this much of 1/step each way. */
#define UNTIMED_TURNS 0.2

static lc_status check_in_band(const lc_network *network, double low, double high, lc_error *error)
{
    const double first = network->frequency[0];
    const double last = network->frequency[network->points - 1];
    const bool too_low = !band_contains(first, INFINITY, low);
    if (too_low || !band_contains(0, last, high)) {
        return error_set(error, LC_ERROR_DATA, "%s is outside the data, which runs from %s to %s",
                         quantity_show_hz(too_low ? low : high).text, quantity_show_hz(first).text,
                         quantity_show_hz(last).text);
    }
    return LC_OK;
}

/* A coupling capacitor whose corner lies far below the first sample leaves a jump at DC, which
 * would ring through the intervals above if it were interpolated. */
static bool jumps_at_dc(const lc_network *network)
{
    for (size_t wire = 0;
         network->frequency[0] == 0 && network->points > 2 && wire < network_wires(network);
         wire++) {
        const double first = network_power_to(network, 1, wire, END_FAR);
        if (network_power_to(network, 0, wire, END_FAR) < first / 4) {
            return true;
        }
    }
    return false;
}

/* How many frequencies are `hz` or less. */
static size_t count_up_to(const lc_network *network, double hz)
{
    return network->frequency[0] > hz ? 0 : grid_point_below(network_grid(network), hz) + 1;
}

/* Whether every frequency is one of the network's own, as on its own grid or a part of it. */
static bool only_own_samples(const lc_network *network, const lc_network *made)
{
    size_t own = 0;
    for (size_t point = 0; point < made->points; point++) {
        const double hz = made->frequency[point];
        while (own + 1 < network->points && network->frequency[own] < hz * (1 - SAME_FREQUENCY)) {
            own++;
        }
        if (!same_sample(hz, network->frequency[own])) {
            return false;
        }
    }
    return true;
}

static lc_status fill(const lc_network *network, const double *delays, lc_network *made,
                      lc_error *error)
{
    const lc_network smooth = network_slice(network, jumps_at_dc(network) ? 1 : 0, network->points);
    const double first = smooth.frequency[0];
    const size_t start = first > 0 ? count_up_to(made, first * (1 - SAME_FREQUENCY)) : 0;
    const size_t end =
        count_up_to(made, network->frequency[network->points - 1] * (1 + SAME_FREQUENCY));
    lc_network below = network_slice(made, 0, start);
    lc_network within = network_slice(made, start, end);
    lc_network above = network_slice(made, end, made->points);
    if (below.points > 0) {
        TRY(extrapolate_to_dc(&smooth, delays, &below, error));
    }
    if (made->frequency[0] == 0 && network->frequency[0] == 0) {
        memcpy(made->s, network->s, network->ports * network->ports * sizeof *network->s);
    }
    TRY(interpolate_wires(&smooth, delays, &within, error));
    if (above.points > 0) {
        TRY(extrapolate_above_band(network, delays, &above, error));
    }
    if (only_own_samples(network, &within)) {
        return below.points > 0 ? network_limit_gain(&below, network, error) : LC_OK;
    }
    lc_network interpolated = network_slice(made, 0, end);
    return network_limit_gain(&interpolated, network, error);
}

static lc_status make(const lc_network *network, const double *delays, frequency_grid grid,
                      lc_network **result, lc_error *error)
{
    lc_network *made = NULL;
    TRY(network_new_on(network->ports, grid, &made, error));
    memcpy(made->reference, network->reference, network->ports * sizeof *network->reference);
    const lc_status status = fill(network, delays, made, error);
    if (status != LC_OK) {
        lc_network_free(made);
        return status;
    }
    *result = made;
    return LC_OK;
}

lc_status network_resample(const lc_network *network, const double *delays, frequency_grid grid,
                           lc_network **resampled, lc_error *error)
{
    if (grid.count > 0) {
        TRY(check_in_band(network, grid.hz[0], grid.hz[grid.count - 1], error));
    }
    return make(network, delays, grid, resampled, error);
}

lc_status network_extrapolate(const lc_network *network, const double *delays, frequency_grid grid,
                              lc_network **extended, lc_error *error)
{
    TRY(make(network, delays, grid, extended, error));
    for (size_t i = 0; grid.hz[0] == 0 && i < network->ports * network->ports; i++) {
        (*extended)->s[i] = creal((*extended)->s[i]);
    }
    return LC_OK;
}

static void time_ports(const lc_network *network, double hz, port_timing *timing)
{
    port_map map;
    if (port_map_find(network, &map, NULL) == LC_OK) {
        for (const wire_ends *ends = map.ends; ends < map.ends + map.wires; ends++) {
            const double delay = network_path_delay(network, ends->far, 1, ends->near, NAN);
            timing[ends->near] = (port_timing){delay, END_NEAR};
            timing[ends->far] = (port_timing){delay, END_FAR};
        }
        return;
    }
    const double *around = network->frequency + grid_point_below(network_grid(network), hz);
    const bool inside = around + 1 < network->frequency + network->points;
    for (size_t port = 0; port < network->ports; port++) {
        timing[port] =
            (port_timing){inside ? UNTIMED_TURNS / (around[1] - around[0]) : 0, END_NEAR};
    }
}

lc_status network_resample_unmapped(const lc_network *network, frequency_grid grid,
                                    lc_network **resampled, lc_error *error)
{
    port_timing timing[MAX_PORTS];
    lc_network *made = NULL;
    TRY(check_in_band(network, grid.hz[0], grid.hz[grid.count - 1], error));
    TRY(network_new_on(network->ports, grid, &made, error));
    memcpy(made->reference, network->reference, network->ports * sizeof *network->reference);
    time_ports(network, grid.hz[grid.count - 1] * (1 - SAME_FREQUENCY), timing);
    lc_status status = interpolate_ports(network, timing, made, error);
    if (status == LC_OK && !only_own_samples(network, made)) {
        status = network_limit_gain(made, network, error);
    }
    if (status != LC_OK) {
        lc_network_free(made);
        return status;
    }
    *resampled = made;
    return LC_OK;
}

bool network_keep_band(lc_network *network, const lc_network *other)
{
    const double low = other->frequency[0];
    const size_t first = low > 0 ? count_up_to(network, low * (1 - SAME_FREQUENCY)) : 0;
    const size_t end =
        count_up_to(network, other->frequency[other->points - 1] * (1 + SAME_FREQUENCY));
    if (first < end) {
        network_keep_points(network, first, end);
    }
    return first < end;
}

/* A block at DC reflects what it does not pass, so its power is still all there; and at DC
 * nothing has a phase. */
static bool dc_is_dead(const lc_network *network, size_t port)
{
    const double at_dc = network_power_from(network, 0, port);
    const double above = network_power_from(network, 1, port);
    double imaginary = 0;
    for (size_t row = 0; row < network->ports; row++) {
        const double complex term = network_at(network, 0, row, port);
        imaginary += cimag(term) * cimag(term);
    }
    return above > 0.01 &&
           (at_dc < 0.7 * above || at_dc > 1.2 * fmax(above, 1) || imaginary > 0.01);
}

void network_drop_dead_dc(lc_network *network, notes *warnings)
{
    bool dead = false;
    for (size_t port = 0;
         network->points > 1 && network->frequency[0] == 0 && port < network->ports; port++) {
        dead = dead || dc_is_dead(network, port);
    }
    if (!dead) {
        return;
    }
    notes_add(warnings, "the DC (0 Hz) row contradicts the one at %s, so it is left out",
              quantity_show_hz(network->frequency[1]).text);
    network_keep_points(network, 1, network->points);
}

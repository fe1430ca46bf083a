#include "eye/link/extension.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "network/resample/delay.h"
#include "network/resample/resample.h"

#define SWAPPED_BACK "; it is judged as if the receiver swapped them back, so check that yours can"

void warn_of_inversion(size_t lane, size_t clock_lane, notes *warnings)
{
    notes_add(warnings, "%slane %zu arrives inverted, with P and N crossed" SWAPPED_BACK,
              lane == clock_lane ? "the clock on " : "", lane + 1);
}

double first_point_loss_db(const lc_network *network)
{
    const size_t wires = network_wires(network);
    double least = INFINITY;
    for (size_t near = 0; near < wires; near++) {
        double power = 0;
        for (size_t far = wires; far < 2 * wires; far++) {
            power += pow(cabs(network_at(network, 0, far, near)), 2);
        }
        least = fmin(least, power);
    }
    return -10 * log10(least);
}

/* Which wire of its lane each one reaches at the lowest frequency, where coupling is weakest.
 * Returns whether they are crossed. */
static bool follow_lane(const lc_network *network, size_t first, size_t width, size_t to[3])
{
    const size_t far = network_wires(network) + first;
    unsigned reached = 0;
    bool moved = false;
    for (size_t wire = 0; wire < width; wire++) {
        to[wire] = wire;
        for (size_t other = 0; other < width; other++) {
            const double size = cabs(network_at(network, 0, far + other, first + wire));
            const double best = cabs(network_at(network, 0, far + to[wire], first + wire));
            to[wire] = size > 2 * best ? other : to[wire];
        }
        reached |= 1U << to[wire];
        moved = moved || to[wire] != wire;
    }
    return moved && reached == (1U << width) - 1;
}

/* Sets the order of the ports that puts every wire straight. Returns whether that moves any. */
static bool find_straight_order(const lc_network *network, const extension_request *request,
                                size_t *order, notes *warnings)
{
    const size_t wires = network_wires(network);
    const size_t width = signalling_wires(request->ends->signalling);
    bool any = false;
    for (size_t lane = 0, first = 0; first < wires; lane++, first += width) {
        size_t to[3] = {0};
        const bool crossed = follow_lane(network, first, width, to);
        for (size_t wire = 0; wire < width; wire++) {
            order[first + wire] = first + wire;
            order[wires + first + wire] = wires + first + (crossed ? to[wire] : wire);
        }
        if (crossed && width == 2) {
            warn_of_inversion(lane, request->clock_lane, warnings);
        } else if (crossed) {
            notes_add(warnings,
                      "lane %zu arrives with its wires crossed, so that A, B and C reach %c, %c "
                      "and %c" SWAPPED_BACK,
                      lane + 1, "ABC"[to[0]], "ABC"[to[1]], "ABC"[to[2]]);
        }
        any = any || crossed;
    }
    return any;
}

static lc_status reorder(const lc_network *network, const size_t *order, lc_network **straight,
                         lc_error *error)
{
    const size_t ports = network->ports;
    TRY(network_new_on(ports, (frequency_grid){network->frequency, network->points}, straight,
                       error));
    for (size_t point = 0; point < network->points; point++) {
        for (size_t term = 0; term < ports * ports; term++) {
            network_matrix(*straight, point)[term] =
                network_at(network, point, order[term / ports], order[term % ports]);
        }
    }
    return LC_OK;
}

static bool is_ready(const lc_network *network, const extension_request *request)
{
    const frequency_grid grid = request->grid;
    bool ready = network->points == grid.count &&
                 memcmp(network->frequency, grid.hz, grid.count * sizeof *grid.hz) == 0;
    for (size_t term = 0; term < network->ports * network->ports; term++) {
        ready = ready && cimag(network->s[term]) == 0;
    }
    return ready && !package_is_present(request->ends->tx_package) &&
           !package_is_present(request->ends->rx_package);
}

lc_status network_extend(const lc_network *network, const extension_request *request,
                         double *delays, lc_network **extended, notes *warnings, lc_error *error)
{
    size_t *order = memory_array(network->ports, sizeof *order, error);
    lc_network *straight = NULL;
    lc_status status = order != NULL ? LC_OK : LC_ERROR_MEMORY;
    const bool is_crossed =
        status == LC_OK && find_straight_order(network, request, order, warnings);
    if (is_crossed) {
        status = reorder(network, order, &straight, error);
        network = straight;
    }
    if (status == LC_OK) {
        network_wire_delays(network, request->delay, delays);
    }
    if (status == LC_OK && (is_crossed || !is_ready(network, request))) {
        status = network_extrapolate(network, delays, request->grid, extended, error);
    }
    free(order);
    lc_network_free(straight);
    TRY(status);
    const transceiver *ends = request->ends;
    return *extended ? network_add_packages(*extended, ends->tx_package, ends->rx_package, error)
                     : LC_OK;
}

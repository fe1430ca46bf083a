#include "network/network.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/argument.h"
#include "base/bounds.h"
#include "base/memory.h"

static lc_status check_size(size_t ports, size_t points, lc_error *error)
{
    if (ports < 1 || ports > MAX_PORTS || points < 1 || points > MAX_POINTS) {
        return error_set(error, LC_ERROR_LIMIT,
                         "a network has 1 to %d ports and 1 to %d frequencies, not %zu and %zu",
                         MAX_PORTS, MAX_POINTS, ports, points);
    }
    const double bytes = (double)points * (double)(ports * ports * sizeof(double complex));
    return memory_check(bytes, "the network", error);
}

lc_status network_new(size_t ports, size_t points, lc_network **network, lc_error *error)
{
    TRY(check_size(ports, points, error));
    lc_network *made = memory_array(1, sizeof *made, error);
    if (!made) {
        return LC_ERROR_MEMORY;
    }
    made->ports = ports;
    made->points = points;
    made->frequency = memory_array(points, sizeof *made->frequency, error);
    made->s = memory_array(points, ports * ports * sizeof *made->s, error);
    made->reference = memory_array(ports, sizeof *made->reference, error);
    if (!made->frequency || !made->s || !made->reference) {
        lc_network_free(made);
        return LC_ERROR_MEMORY;
    }
    for (size_t port = 0; port < ports; port++) {
        made->reference[port] = REFERENCE_OHM;
    }
    *network = made;
    return LC_OK;
}

lc_status network_new_on(size_t ports, frequency_grid grid, lc_network **network, lc_error *error)
{
    TRY(network_new(ports, grid.count, network, error));
    memcpy((*network)->frequency, grid.hz, grid.count * sizeof *grid.hz);
    return LC_OK;
}

lc_status network_copy(const lc_network *original, lc_network **copy, lc_error *error)
{
    const size_t ports = original->ports;
    TRY(network_new_on(ports, network_grid(original), copy, error));
    memcpy((*copy)->s, original->s, original->points * ports * ports * sizeof *original->s);
    memcpy((*copy)->reference, original->reference, ports * sizeof *original->reference);
    return LC_OK;
}

void network_keep_points(lc_network *network, size_t first, size_t end)
{
    network->points = end - first;
    memmove(network->frequency, network->frequency + first, network->points * sizeof(double));
    memmove(network->s, network_matrix(network, first),
            network->points * network->ports * network->ports * sizeof *network->s);
}

void network_swap_samples(lc_network *one, lc_network *other)
{
    const lc_network old = *one;
    one->points = other->points;
    one->frequency = other->frequency;
    one->s = other->s;
    other->points = old.points;
    other->frequency = old.frequency;
    other->s = old.s;
}

static lc_status check_samples(size_t ports, frequency_grid grid, const lc_complex *s,
                               lc_error *error)
{
    for (size_t point = 0; point < grid.count; point++) {
        const double hz = grid.hz[point];
        if (!isfinite(hz) || hz < 0 || (point > 0 && hz <= grid.hz[point - 1])) {
            return error_set(
                error, LC_ERROR_USAGE,
                "frequency %zu is out of order; frequencies must rise from 0 Hz or more", point);
        }
    }
    for (size_t i = 0; i < grid.count * ports * ports; i++) {
        if (!isfinite(s[i].re) || !isfinite(s[i].im)) {
            return error_set(error, LC_ERROR_USAGE, "the matrix at frequency %zu is not finite",
                             i / (ports * ports));
        }
    }
    return LC_OK;
}

lc_status lc_network_create(size_t ports, size_t points, const double *frequency_hz,
                            const lc_complex *s, double reference_ohm, lc_network **network,
                            lc_error *error)
{
    REQUIRE_OUTPUT(network);
    REQUIRE(frequency_hz);
    REQUIRE(s);
    const frequency_grid grid = {frequency_hz, points};
    if (!(reference_ohm > 0) || !isfinite(reference_ohm)) {
        return error_set(error, LC_ERROR_USAGE, "the reference must be above 0 ohm");
    }
    TRY(check_size(ports, points, error));
    TRY(check_samples(ports, grid, s, error));
    TRY(network_new_on(ports, grid, network, error));
    memcpy((*network)->s, s, points * ports * ports * sizeof *s);
    for (size_t port = 0; port < ports; port++) {
        (*network)->reference[port] = reference_ohm;
    }
    return LC_OK;
}

void lc_network_free(lc_network *network)
{
    if (!network) {
        return;
    }
    free(network->frequency);
    free(network->s);
    free(network->reference);
    arena_free(&network->memory);
    notes_free(&network->warnings);
    notes_free(&network->remarks);
    notes_free(&network->sources);
    free(network);
}

size_t lc_network_ports(const lc_network *network)
{
    return network ? network->ports : 0;
}

size_t lc_network_points(const lc_network *network)
{
    return network ? network->points : 0;
}

double lc_network_frequency_hz(const lc_network *network, size_t point)
{
    return point < lc_network_points(network) ? network->frequency[point] : NAN;
}

double lc_network_reference_ohm(const lc_network *network, size_t port)
{
    return port < lc_network_ports(network) ? network->reference[port] : NAN;
}

lc_complex lc_network_s(const lc_network *network, size_t point, size_t row, size_t column)
{
    if (point >= lc_network_points(network) || row >= network->ports || column >= network->ports) {
        return (lc_complex){NAN, NAN};
    }
    const double complex value = network_at(network, point, row, column);
    return (lc_complex){creal(value), cimag(value)};
}

const char *lc_network_remark(const lc_network *network, size_t index)
{
    return network && index < network->remarks.count ? network->remarks.items[index] : NULL;
}

const char *lc_network_warning(const lc_network *network, size_t index)
{
    return network && index < network->warnings.count ? network->warnings.items[index] : NULL;
}

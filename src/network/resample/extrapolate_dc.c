/* From the first sample down to DC: a matrix is made for 0 Hz, and the gap is interpolated. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "network/resample/delay.h"
#include "network/resample/interpolate.h"

/* Below both of these a line is as good as at DC. */
#define NEAR_DC_HZ 1e6
#define NEAR_DC_TURNS 0.005

enum {
    LOW_SAMPLES = 8
};

/* What is left of a wave at DC. Reflected power is counted in, which takes out the ripple. */
static double size_at_dc(const lc_network *network, size_t wire, size_t octave)
{
    const double first = network_power_from(network, 0, wire);
    const double second = network_power_from(network, octave, wire);
    if (!(first > second && second > 0) || first >= 1) {
        return sqrt(first);
    }
    const double growth =
        pow(network->frequency[octave] / network->frequency[0], LOSS_EXPONENT) - 1;
    return sqrt(fmin(1, first * pow(first / second, 1 / growth)));
}

/* At DC a wire is a series resistance, or an open circuit, and couples to no other. Returns the
 * wire's phase delay at the first sample, which has the whole turns in it. */
static double set_wire_at_dc(const lc_network *network, size_t wire, double rough,
                             double complex *dc)
{
    const size_t ports = network->ports;
    const size_t far = network_wires(network) + wire;
    const double hz = network->frequency[0];
    const size_t below = grid_point_below(network_grid(network), 2 * hz);
    const size_t octave = below == 0 && network->points > 1 ? 1 : below;
    const double complex thru = network_at(network, 0, far, wire);
    const double reflected = cabs(network_at(network, 0, wire, wire));
    const bool open = reflected > 0.4 && carg(thru) > 0.3 && hz * rough < 0.1 &&
                      cabs(network_at(network, octave, far, wire)) > cabs(thru);
    const double delay = network_phase_delay(network, &(mode_vector){1, {far}, {1}},
                                             &(mode_vector){1, {wire}, {1}}, 0, rough);
    if (open || isnan(delay)) {
        dc[wire * ports + wire] = dc[far * ports + far] = open ? 1 : reflected;
        return rough;
    }
    const double size = size_at_dc(network, wire, octave);
    const double sign = creal(thru * delay_phasor(hz, -delay)) < 0 ? -1 : 1;
    dc[far * ports + wire] = dc[wire * ports + far] = sign * size;
    dc[wire * ports + wire] = dc[far * ports + far] = fmax(0, fmin(1 - size, reflected));
    return delay;
}

static void set_dc(const lc_network *network, const double *delays, double complex *dc,
                   double *low_delays)
{
    bool near_dc = network->frequency[0] <= NEAR_DC_HZ;
    for (size_t wire = 0; wire < network_wires(network); wire++) {
        near_dc = near_dc && network->frequency[0] * delays[wire] < NEAR_DC_TURNS;
    }
    for (size_t wire = 0; wire < network_wires(network); wire++) {
        low_delays[wire] = near_dc ? delays[wire] : set_wire_at_dc(network, wire, delays[wire], dc);
    }
    for (size_t i = 0; near_dc && i < network->ports * network->ports; i++) {
        dc[i] = creal(network->s[i]);
    }
}

/* After the row for DC, the first sample and a few more, spread widely enough to span the gap. */
static void copy_low_samples(const lc_network *network, lc_network *low)
{
    const double spacing = network->frequency[0] / 3;
    size_t count = 1;
    for (size_t point = 0; point < network->points && count < low->points; point++) {
        if (network->frequency[point] >= low->frequency[count - 1] + spacing) {
            low->frequency[count] = network->frequency[point];
            memcpy(network_matrix(low, count++), network_matrix(network, point),
                   network->ports * network->ports * sizeof *network->s);
        }
    }
    low->points = count;
}

lc_status extrapolate_to_dc(const lc_network *network, const double *delays, lc_network *made,
                            lc_error *error)
{
    lc_network *low = NULL;
    TRY(network_new(network->ports, LOW_SAMPLES, &low, error));
    double *low_delays = memory_array(network_wires(network), sizeof *low_delays, error);
    lc_status status = LC_ERROR_MEMORY;
    if (low_delays) {
        set_dc(network, delays, low->s, low_delays);
        copy_low_samples(network, low);
        status = interpolate_wires(low, low_delays, made, error);
    }
    free(low_delays);
    lc_network_free(low);
    return status;
}

/* The B and C terms of a wire's ABCD matrix are its series impedance and shunt admittance,
 *     B / Z0, C Z0 = ((1 +- S11) (1 +- S22) - S12 S21) / (2 S21).
 * While the wire is short against the wave, the reactance of each is  a f - b / f.  A line has only
 * a. A coupling capacitor gives B a positive b, and a transformer's winding gives C one. */
#include "network/flaws/flaws.h"
#include "network/ports/thru.h"

/* The thru of a series resistance of 10 kohm. */
#define OPEN_THRU 0.01
/* Of Z0, at the first sample: 0.05 ohm, as 100 nF has at 30 MHz. */
#define LEAST_REACTANCE 1e-3
/* Of Z0. One so large needs no second reading to tell it from noise. */
#define PLAIN_REACTANCE 0.03
/* The wire is short while its phase has turned less than this. */
#define SHORT_TURNS 0.2
/* Above this, a choke or a pad has as much reactance. */
#define LATEST_START_HZ 100e6

bool network_is_open_at_dc(const lc_network *network)
{
    const size_t wires = network_wires(network);
    for (size_t wire = 0; first_above_dc(network) == 1 && wire < wires; wire++) {
        if (cabs(network_at(network, 0, wires + wire, wire)) < OPEN_THRU) {
            return true;
        }
    }
    return false;
}

typedef struct wire_element {
    const lc_network *network;
    size_t wire;
    double delay;
    double sign; /* +1 for B, -1 for C */
} wire_element;

static double reactance(const wire_element *element, size_t point)
{
    const lc_network *network = element->network;
    const size_t near = element->wire;
    const size_t far = network_wires(network) + near;
    const double complex thru = network_at(network, point, far, near);
    const double polarity =
        creal(thru * delay_phasor(network->frequency[point], -element->delay)) < 0 ? -1 : 1;
    return polarity * cimag(((1 + element->sign * network_at(network, point, near, near)) *
                                 (1 + element->sign * network_at(network, point, far, far)) -
                             thru * network_at(network, point, near, far)) /
                            (2 * thru));
}

/* The b that fits two points, in Hz. */
static double fitted_corner(const wire_element *element, size_t low, size_t high)
{
    const double f1 = element->network->frequency[low];
    const double f2 = element->network->frequency[high];
    return (reactance(element, high) / f2 - reactance(element, low) / f1) /
           (1 / (f1 * f1) - 1 / (f2 * f2));
}

/* The first point an octave or so above `point`, or the number of points. */
static size_t octave_up(const lc_network *network, size_t point)
{
    const size_t next = grid_point_below(network_grid(network), 2.01 * network->frequency[point]);
    return next > point ? next : point + 1;
}

static bool blocks(const wire_element *element)
{
    const lc_network *network = element->network;
    const double *hz = network->frequency;
    const size_t low = first_above_dc(network);
    const size_t middle = octave_up(network, low);
    if (middle >= network->points || hz[low] * fabs(element->delay) > SHORT_TURNS ||
        hz[low] > LATEST_START_HZ) {
        return false;
    }
    const double corner = fitted_corner(element, low, middle);
    if (corner > PLAIN_REACTANCE * hz[low] && hz[middle] * fabs(element->delay) < SHORT_TURNS) {
        return true;
    }
    /* Noise would not give the same corner in each of the next two octaves. */
    bool agrees = corner > LEAST_REACTANCE * hz[low];
    for (size_t from = middle, octaves = 0; agrees && octaves < 2; octaves++) {
        const size_t to = octave_up(network, from);
        agrees = to < network->points && fabs(fitted_corner(element, from, to) / corner - 1) < 0.4;
        from = to;
    }
    return agrees ||
           (reactance(element, low) < -PLAIN_REACTANCE &&
            reactance(element, middle) > reactance(element, low) * sqrt(hz[low] / hz[middle]));
}

bool network_hides_dc_block(const lc_network *network, const double *delays)
{
    for (size_t wire = 0; wire < network_wires(network); wire++) {
        if (blocks(&(wire_element){network, wire, delays[wire], 1}) ||
            blocks(&(wire_element){network, wire, delays[wire], -1})) {
            return true;
        }
    }
    return false;
}

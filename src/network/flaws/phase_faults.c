/* A real, causal wire has a phase of 0 or 180 degrees at DC, and lags from there. */
#include "base/text/quantity.h"
#include "network/flaws/flaws.h"
#include "network/ports/thru.h"
#include "network/resample/delay.h"

/* De-embedding leaves a short part with a delay a little below zero. */
#define MOST_ADVANCE 25e-12
/* A delay over this share of 1/step is as likely to be a short negative one. */
#define NEARLY_A_PERIOD 0.9
/* Radians. A smaller offset costs an eye under about 5 % of its height. */
#define LEAST_OFFSET 0.1
/* An offset is read only from a sweep that starts this low, with a thru this strong. */
#define LATEST_START_HZ 200e6
#define LEAST_THRU 0.5

static double complex rest_of_thru(const lc_network *network, size_t point, size_t wire,
                                   double delay)
{
    return network_at(network, point, network_wires(network) + wire, wire) *
           delay_phasor(network->frequency[point], -delay);
}

/* In nepers, of all the power that does not come out again. */
static double dissipation(const lc_network *network, size_t point, size_t wire)
{
    return -0.5 * log(fmin(1, network_power_from(network, point, wire)));
}

/* Where the chord of the phase from `low` to `high` meets DC, from -pi/2 to pi/2. */
static double intercept(const lc_network *network, size_t wire, double delay, size_t low,
                        size_t high)
{
    double change = 0;
    for (size_t point = low; point < high; point++) {
        change += carg(rest_of_thru(network, point + 1, wire, delay) *
                       conj(rest_of_thru(network, point, wire, delay)));
    }
    const double *hz = network->frequency;
    return remainder(carg(rest_of_thru(network, low, wire, delay)) -
                         change * hz[low] / (hz[high] - hz[low]),
                     PI);
}

/* The first point at four times the frequency of `point`, or the number of points. */
static size_t two_octaves_up(const lc_network *network, size_t point)
{
    size_t next = point;
    while (next < network->points && network->frequency[next] < 4 * network->frequency[point]) {
        next++;
    }
    return next;
}

/* Loss, mismatch and capacitors bend the phase too, but each by an amount that changes with the
 * frequency. An offset is the same over the first two octaves and the next two. 0 if none shows. */
static double phase_offset(const lc_network *network, size_t wire, double delay)
{
    const size_t low = first_above_dc(network);
    const size_t middle = two_octaves_up(network, low);
    const size_t high = middle < network->points ? two_octaves_up(network, middle) : middle;
    if (high >= network->points || network->frequency[low] > LATEST_START_HZ ||
        cabs(rest_of_thru(network, low, wire, delay)) < LEAST_THRU) {
        return 0;
    }
    const double first = intercept(network, wire, delay, low, middle);
    const double second = intercept(network, wire, delay, middle, high);
    const double explained = -log(fmin(1, cabs(rest_of_thru(network, low, wire, delay))));
    const double drift = dissipation(network, high, wire) / 2 +
                         fmin(0.3, cabs(network_at(network, middle, wire, wire)));
    return fabs(first) > LEAST_OFFSET + 2 * explained &&
                   fabs(remainder(second - first, PI)) < 0.25 * fabs(first) + drift
               ? first
               : 0;
}

/* Causal loss makes low frequencies the slowest, so a chord of the phase meets DC below zero. With
 * the sign of the phase reversed it meets DC above zero, even where the delay is aliased. */
static bool disperses_backwards(const lc_network *network, size_t wire, double delay)
{
    const size_t high = network->points - 1;
    const size_t low = grid_point_below(network_grid(network), network->frequency[high] / 16) + 1;
    const size_t middle = low < high ? two_octaves_up(network, low) : network->points;
    if (middle > high) {
        return false;
    }
    const double loss = dissipation(network, low, wire);
    return loss > 0.01 && intercept(network, wire, delay, low, middle) > 0.2 * loss;
}

static const char *advance_text(arena *memory, const lc_network *network, size_t wire, double delay,
                                bool delay_given)
{
    const size_t first = first_above_dc(network);
    const double step = network->frequency[first + 1] - network->frequency[first];
    if (delay < -MOST_ADVANCE) {
        return arena_format(memory,
                            "its delay is %s, which is not causal; the phase may have the wrong "
                            "sign, or too much may have been de-embedded",
                            quantity_show(delay, DIMENSION_TIME).text);
    }
    const double turns = delay * step;
    if (delay_given || turns <= 0.5 || turns >= 1 ||
        (turns < NEARLY_A_PERIOD && !disperses_backwards(network, wire, delay))) {
        return NULL;
    }
    return arena_format(memory,
                        "its phase fits a delay of %s, which is not causal, so it may have the "
                        "wrong sign; if the delay is really %s, give that with delay=",
                        quantity_show(delay - 1 / step, DIMENSION_TIME).text,
                        quantity_show(delay, DIMENSION_TIME).text);
}

bool network_review_phase(const lc_network *network, const double *delays, bool delay_given,
                          flaw_list *flaws)
{
    for (size_t wire = 0; network->points > 2 && wire < network_wires(network); wire++) {
        const char *advance =
            advance_text(&flaws->memory, network, wire, delays[wire], delay_given);
        if (advance) {
            flaws_add(flaws, (data_flaw){0, HARM_ALL, advance});
            return false;
        }
        const double offset = phase_offset(network, wire, delays[wire]);
        if (offset != 0) {
            const char *text = arena_format(
                &flaws->memory,
                "its phase is offset by %s degrees at DC, where a wire has none; check the "
                "calibration and any port extension, or give a delay over 1/step with delay=",
                number_fixed(offset * 180 / PI, 0).text);
            flaws_add(flaws, (data_flaw){0, HARM_TIME, text});
            return false;
        }
    }
    return true;
}

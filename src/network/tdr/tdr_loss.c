/* With a one-way loss of  a + b sqrt(f)  nepers from the copper, a line's impedance is
 * Z0 (1 + (a + b sqrt(s / pi)) / (s delay)), which a step sees after a round trip t as
 *     Z0 (1 + (a t + 2 b sqrt(t) / pi) / delay).
 * Johnson and Graham, "High-Speed Signal Propagation", 2003. */
#include "network/tdr/tdr_loss.h"

#include <lapacke.h>
#include <math.h>

/* Above this, ripple and the dielectric hide the copper. */
#define COPPER_BAND_HZ 2e9

typedef struct copper_loss {
    double steady, skin; /* a and b */
} copper_loss;

/* Least squares on  a + b sqrt(f) + c f,  of the power that is neither passed nor reflected. */
static copper_loss fit_copper(const lc_network *wire)
{
    enum {
        TERMS = 3
    };
    double normal[TERMS * TERMS] = {0};
    double sums[TERMS] = {0};
    for (size_t point = 0; point < wire->points && wire->frequency[point] <= COPPER_BAND_HZ;
         point++) {
        const double passed = complex_power(network_at(wire, point, 1, 0));
        const double accepted = 1 - complex_power(network_at(wire, point, 0, 0));
        const double share = wire->frequency[point] / COPPER_BAND_HZ;
        const double terms[TERMS] = {1, sqrt(share), share};
        for (size_t row = 0; passed > 1e-4 && accepted > 0.5 && row < TERMS; row++) {
            sums[row] += passed * terms[row] * 0.5 * log(accepted / passed);
            for (size_t column = 0; column < TERMS; column++) {
                normal[row * TERMS + column] += passed * terms[row] * terms[column];
            }
        }
    }
    if (LAPACKE_dposv(LAPACK_COL_MAJOR, 'L', TERMS, 1, normal, TERMS, sums, TERMS) != 0) {
        return (copper_loss){0, 0};
    }
    return (copper_loss){fmax(sums[0], 0), fmax(sums[1], 0) / sqrt(COPPER_BAND_HZ)};
}

static double predicted_rise(copper_loss loss, double delay, const tdr_profile *profile,
                             size_t sample)
{
    const double one_way = profile->start + (double)sample * profile->step;
    const double round_trip = 2 * fmax(0, fmin(one_way, delay));
    return (loss.steady * round_trip + 2 * loss.skin * sqrt(round_trip) / PI) / delay;
}

/* The loss gives the shape of the rise and the most that it can be. How much of that is there is
 * the median over short stretches, which true steps of impedance do not sway. */
void remove_resistive_rise(const lc_network *wire, double delay, const tdr_profile *profile,
                           tdr_span inside, double *ohm, double *room)
{
    const copper_loss loss = fit_copper(wire);
    const size_t reach = inside.count / 8 > 4 ? inside.count / 8 : 4;
    if (inside.count <= reach || !(loss.steady + loss.skin > 0)) {
        return;
    }
    for (size_t i = 0; i + reach < inside.count; i++) {
        const size_t from = inside.first + i;
        room[i] = log(ohm[from + reach] / ohm[from]) /
                  log((1 + predicted_rise(loss, delay, profile, from + reach)) /
                      (1 + predicted_rise(loss, delay, profile, from)));
    }
    const double share = fmin(fmax(sort_for_median(room, inside.count - reach), 0), 1);
    for (size_t sample = 0; sample < profile->count; sample++) {
        ohm[sample] /= pow(1 + predicted_rise(loss, delay, profile, sample), share);
    }
}

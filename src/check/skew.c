#include "check/skew.h"

#include <math.h>

#include "network/resample/delay.h"

double lane_delay(const timed_network *timed, size_t lane)
{
    const size_t pairs = lane_mode_count(timed->layout, MODE_DIFFERENTIAL);
    double sum = 0;
    for (size_t pair = 0; pair < pairs; pair++) {
        const mode_vector in = lane_mode(timed->layout, lane, END_NEAR, MODE_DIFFERENTIAL, pair);
        const mode_vector out = lane_mode(timed->layout, lane, END_FAR, MODE_DIFFERENTIAL, pair);
        sum += network_phase_delay(timed->network, &out, &in, timed->point, timed->rough);
    }
    return sum / (double)pairs;
}

double lane_intra_skew(const timed_network *timed, size_t lane)
{
    double worst = 0;
    for (size_t pair = 0; pair < lane_mode_count(timed->layout, MODE_DIFFERENTIAL); pair++) {
        const mode_vector in = lane_mode(timed->layout, lane, END_NEAR, MODE_DIFFERENTIAL, pair);
        const mode_vector out = lane_mode(timed->layout, lane, END_FAR, MODE_DIFFERENTIAL, pair);
        double arrival[2];
        for (size_t side = 0; side < 2; side++) {
            const mode_vector wire = {1, {out.port[side]}, {copysign(1, out.weight[side])}};
            arrival[side] =
                network_phase_delay(timed->network, &wire, &in, timed->point, timed->rough);
        }
        const double skew = fabs(arrival[0] - arrival[1]);
        worst = isnan(skew) || skew > worst ? skew : worst;
    }
    return worst;
}

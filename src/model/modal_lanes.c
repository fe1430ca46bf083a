#include "model/modal_lanes.h"

#include <math.h>

void lanes_write(lc_network *network, size_t point, lane_layout layout, two_port odd, two_port even)
{
    /* Between any two wires, S = (even - odd) / n; a wire's own terms have `odd` besides. */
    const size_t n = layout.wires_per_lane;
    const two_port mutual = {(even.near - odd.near) / (double)n, (even.far - odd.far) / (double)n,
                             (even.thru - odd.thru) / (double)n};
    const two_port own = {odd.near + mutual.near, odd.far + mutual.far, odd.thru + mutual.thru};
    const size_t wires = network_wires(network);
    double complex *s = network_matrix(network, point);
    for (size_t row = 0; row < wires; row++) {
        const size_t first = row - row % n;
        for (size_t column = first; column < first + n; column++) {
            const two_port *term = row == column ? &own : &mutual;
            s[row * network->ports + column] = term->near;
            s[row * network->ports + wires + column] = term->thru;
            s[(wires + row) * network->ports + column] = term->thru;
            s[(wires + row) * network->ports + wires + column] = term->far;
        }
    }
}

void network_delay_wires(lc_network *network, size_t point, const double *delays)
{
    double complex *s = network_matrix(network, point);
    for (size_t port = 0; port < network->ports; port++) {
        const double delay = delays[port % network_wires(network)];
        if (delay == 0) {
            continue;
        }
        const double complex turn = delay_phasor(network->frequency[point], delay / 2);
        for (size_t other = 0; other < network->ports; other++) {
            s[port * network->ports + other] *= turn;
            s[other * network->ports + port] *= turn;
        }
    }
}

void lanes_add_skew(lane_layout layout, double skew, double *delays)
{
    const size_t late = skew > 0 ? layout.wires_per_lane - 1 : 0;
    for (size_t lane = 0; lane < layout.lanes; lane++) {
        delays[lane * layout.wires_per_lane + late] += fabs(skew);
    }
}

void facts_set_impedances(model_facts *facts, size_t wires_per_lane, double odd, double even)
{
    facts->differential_ohm = 2 * odd;
    facts->common_ohm = even / (double)wires_per_lane;
    facts->single_ended_ohm = odd + (even - odd) / (double)wires_per_lane;
}

#include "network/mixed_mode.h"

#include <math.h>

size_t lane_mode_count(lane_layout layout, mode_kind kind)
{
    const size_t wires = layout.wires_per_lane;
    if (kind == MODE_DIFFERENTIAL) {
        return wires * (wires - 1) / 2;
    }
    return kind == MODE_COMMON ? 1 : wires;
}

mode_vector lane_mode(lane_layout layout, size_t lane, network_end end, mode_kind kind,
                      size_t which)
{
    const size_t wires = layout.wires_per_lane;
    const size_t first = (lane + (end == END_FAR ? layout.lanes : 0)) * wires;
    if (kind == MODE_SINGLE) {
        return (mode_vector){1, {first + which}, {1}};
    }
    if (kind == MODE_DIFFERENTIAL) {
        const double weight = sqrt(0.5);
        return (mode_vector){2, {first + which, first + (which + 1) % wires}, {weight, -weight}};
    }
    mode_vector common = {.count = wires};
    for (size_t wire = 0; wire < wires; wire++) {
        common.port[wire] = first + wire;
        common.weight[wire] = sqrt(1 / (double)wires);
    }
    return common;
}

lc_status network_of_mode(const lc_network *network, const mode_vector *mode, lc_network **wire,
                          lc_error *error)
{
    mode_vector ends[2] = {*mode, *mode};
    for (size_t i = 0; i < mode->count; i++) {
        ends[1].port[i] = (mode->port[i] + network_wires(network)) % network->ports;
    }
    TRY(network_new_on(2, network_grid(network), wire, error));
    for (size_t point = 0; point < network->points; point++) {
        for (size_t i = 0; i < 4; i++) {
            network_matrix(*wire, point)[i] =
                network_mode_term(network, point, &ends[i / 2], &ends[i % 2]);
        }
    }
    return LC_OK;
}

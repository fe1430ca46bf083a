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

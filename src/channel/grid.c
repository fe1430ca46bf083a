#include "channel/grid.h"

#include <math.h>

/* Points added between the files' own. */
static const double MOST_ADDED_POINTS = 40000;
static const double LADDER_RUNG = 10e6;

double chain_step(const segment_chain *source, double points)
{
    const double wanted = 1 / (points * fmax(source->gross_delay, 1e-12));
    return LADDER_RUNG * exp2(floor(log2(wanted / LADDER_RUNG)));
}

static size_t sort_distinct(double *hz, size_t count)
{
    sort_doubles(hz, count);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (kept == 0 || hz[i] > hz[kept - 1] * (1 + 1e-12)) {
            hz[kept++] = hz[i];
        }
    }
    return kept;
}

/* The plan's ends and spots and the files' samples. `hz` is NULL to count them. */
static size_t gather_anchors(const segment_chain *source, const grid_plan *plan, double *hz)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->spot_count + (plan->from <= plan->to ? 2 : 0); i++) {
        const double spot = i < plan->spot_count    ? plan->spots[i]
                            : i == plan->spot_count ? plan->from
                                                    : plan->to;
        if (chain_covers(source, spot) && hz) {
            hz[count] = fmin(fmax(spot, source->f_min), source->f_max);
        }
        count += chain_covers(source, spot);
    }
    for (size_t i = 0; i < source->count; i++) {
        const frequency_grid own = source->segments[i].own_grid;
        for (size_t k = 0; k < own.count && own.hz[k] < plan->to; k++) {
            if (own.hz[k] > plan->from && hz) {
                hz[count] = own.hz[k];
            }
            count += own.hz[k] > plan->from;
        }
    }
    return count;
}

/* `hz` is NULL to count the points. */
static size_t subdivide(frequency_grid anchors, const grid_plan *plan, double *hz)
{
    size_t count = 0;
    for (size_t i = 0; i < anchors.count; i++) {
        const double low = anchors.hz[i];
        const double width = i + 1 < anchors.count ? anchors.hz[i + 1] - low : 0;
        const bool inside = low + width / 2 > plan->from && low + width / 2 < plan->to;
        const size_t steps = inside ? (size_t)fmax(1, ceil(width / plan->widest_step - 0.01)) : 1;
        for (size_t k = 0; hz && k < steps; k++) {
            hz[count + k] = low + width * (double)k / (double)steps;
        }
        count += steps;
    }
    return count;
}

lc_status chain_grid(arena *memory, const segment_chain *source, const grid_plan *plan,
                     frequency_grid *grid, notes *warnings, lc_error *error)
{
    grid_plan within = *plan;
    within.from = fmax(plan->from, source->f_min);
    within.to = fmin(plan->to, source->f_max);
    within.widest_step = fmax(plan->widest_step, (within.to - within.from) / MOST_ADDED_POINTS);
    if (within.widest_step > plan->widest_step && within.widest_step > chain_step(source, 8)) {
        notes_add(warnings,
                  "the channel is %s long, and steps of %s may miss the peaks of its ripple",
                  quantity_show(source->gross_delay, DIMENSION_TIME).text,
                  quantity_show_hz(within.widest_step).text);
    }
    double *hz = arena_array(memory, gather_anchors(source, &within, NULL), sizeof *hz);
    if (!hz) {
        return error_no_memory(error);
    }
    const frequency_grid anchors = {hz, sort_distinct(hz, gather_anchors(source, &within, hz))};
    double *filled = arena_array(memory, subdivide(anchors, &within, NULL), sizeof *filled);
    if (!filled) {
        return error_no_memory(error);
    }
    *grid = (frequency_grid){filled, subdivide(anchors, &within, filled)};
    return LC_OK;
}

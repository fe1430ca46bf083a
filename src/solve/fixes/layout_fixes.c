#include "solve/fixes/layout_fixes.h"

#include <math.h>

#include "board/summary.h"

/* Less is not worth a meander. */
#define LEAST_IN_LANE 0.15e-3
#define LEAST_BETWEEN_LANES 0.5e-3

static double latest_of(const link_summary *link, size_t first, size_t end)
{
    double latest = 0;
    for (size_t wire = first; wire < end; wire++) {
        latest = fmax(latest, link->wires[wire].delay);
    }
    return latest;
}

/* In mm, to a tenth. */
static double shortfall(const link_summary *link, size_t wire, bool between_lanes)
{
    const size_t n = link->wires_per_lane;
    const size_t lane = wire / n;
    const double slowness = link->profiles[lane].slowness;
    const double of_lane = latest_of(link, lane * n, (lane + 1) * n);
    const double in_lane = (of_lane - link->wires[wire].delay) / slowness;
    const double to_link = (latest_of(link, 0, link->lane_count * n) - of_lane) / slowness;
    return round(1e4 * ((in_lane >= LEAST_IN_LANE ? in_lane : 0) +
                        (between_lanes && to_link >= LEAST_BETWEEN_LANES ? to_link : 0))) /
           10;
}

static void add_board(arena *memory, const segment_result *segment, bool between_lanes,
                      fix_candidate *made)
{
    const link_summary *link = segment->board->links;
    const char *value = NULL;
    for (size_t wire = 0; wire < link->lane_count * link->wires_per_lane; wire++) {
        const double amount = shortfall(link, wire, between_lanes);
        const char *name = link->wires[wire].name;
        const bool as_next = (wire + 1) % link->wires_per_lane != 0 &&
                             shortfall(link, wire + 1, between_lanes) == amount;
        const bool as_last =
            wire % link->wires_per_lane != 0 && shortfall(link, wire - 1, between_lanes) == amount;
        if (amount > 0) {
            const short_text shown = number_fixed(amount, 1);
            made->text = arena_format(memory, "%s%s%s%s%s%s", made->text ? made->text : "lengthen ",
                                      as_last      ? " and "
                                      : made->text ? ", "
                                                   : "",
                                      name, as_next ? "" : " by ", as_next ? "" : shown.text,
                                      as_next ? "" : " mm");
            value = arena_format(memory, "%s%s%s:%smm", value ? value : "", value ? "+" : "", name,
                                 shown.text);
        }
    }
    if (value) {
        made->changes[made->change_count++] =
            (change){arena_format(memory, "%s.lengthen", segment->name), value, NULL};
    }
}

fix_candidate fix_by_length_matching(arena *memory, const lc_result *result, bool between_lanes)
{
    fix_candidate made = {.bears_on = FAILURE_IMBALANCE |
                                      (between_lanes ? FAILURE_LANE_SKEW | FAILURE_EYE : 0)};
    for (size_t i = 0; i < result->segment_count && made.change_count < MOST_CHANGES; i++) {
        const segment_result *segment = &result->segments[i];
        if (segment->board && !settings_given(&segment->values, "lengthen")) {
            add_board(memory, segment, between_lanes, &made);
        }
    }
    return made;
}

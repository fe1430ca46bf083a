#include "board/route/link.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_DATA_LANES = 4, /* that a clock is given from links of other names */
    MOST_GROUPED_LANES = 2000
};

typedef LIST_OF(board_lane) board_lanes;

static bool has_ends(const board_lane *lane)
{
    bool whole = true;
    for (size_t i = 0; i < lane->wire_count; i++) {
        whole = whole && lane->wires[i].ends[0] != NO_INDEX && lane->wires[i].ends[1] != NO_INDEX;
    }
    return whole;
}

static int compare_names(const lane_name *a, const lane_name *b)
{
    const int by_stem = names_compare(a->stem, b->stem);
    const int by_sheet = names_compare(a->sheet, b->sheet);
    return by_stem ? by_stem : by_sheet ? by_sheet : a->number - b->number;
}

static int compare_lanes(const void *first, const void *second)
{
    const board_lane *a = first;
    const board_lane *b = second;
    const int by_name = compare_names(&a->name, &b->name);
    return by_name ? by_name : a->wires[0].nets[0] < b->wires[0].nets[0] ? -1 : 1;
}

/* Nets with a MIPI name go first, so that a lane takes the most telling of its names. */
static board_lanes follow_all(arena *memory, const netlist *list)
{
    board_lanes lanes = {0};
    bool *taken = arena_array(memory, list->board->nets.count, sizeof *taken);
    for (int kind = INTERFACE_MIPI; taken && kind >= INTERFACE_OTHER; kind--) {
        for (size_t i = 0; i < list->named.count && lanes.count < MOST_GROUPED_LANES; i++) {
            const named_lane *seed = &list->named.items[i];
            if ((int)seed->name.interface != kind || taken[seed->nets[0]] || taken[seed->nets[1]]) {
                continue;
            }
            const board_lane lane = lane_follow(list, seed);
            for (size_t k = 0; k < lane.wires[0].net_count; k++) {
                taken[lane.wires[0].nets[k]] = true;
            }
            if (has_ends(&lane)) {
                LIST_ADD(memory, lanes, lane);
            }
        }
    }
    if (lanes.count > 0) {
        qsort(lanes.items, lanes.count, sizeof *lanes.items, compare_lanes);
    }
    return lanes;
}

static int shared_ends(const board_lane *first, const board_lane *second)
{
    const size_t *a = first->wires[0].ends;
    const size_t *b = second->wires[0].ends;
    return (a[0] == b[0] || a[0] == b[1]) + (a[1] == b[0] || a[1] == b[1]);
}

/* How well a data lane fits a link; 0 if it does not. */
static int affinity(const netlist *list, const board_link *link, const board_lane *lane)
{
    const board_lane *first = &link->lanes[0];
    const int ends = shared_ends(first, lane);
    const bool same_stem = strcmp(first->name.stem, lane->name.stem) == 0;
    const bool same_sheet = strcmp(first->name.sheet, lane->name.sheet) == 0;
    const bool is_routed = list->nets[first->wires[0].nets[0]].has_tracks;
    if (link->lane_count == MOST_LINK_LANES || first->wire_count != lane->wire_count || ends == 0 ||
        (first->name.interface == INTERFACE_OTHER) != (lane->name.interface == INTERFACE_OTHER)) {
        return 0;
    }
    if (same_stem && (is_routed || !list->nets[lane->wires[0].nets[0]].has_tracks)) {
        const bool same_number = first->name.number == lane->name.number;
        return ends == 2 ? 8 + 2 * same_sheet + same_number : same_sheet;
    }
    /* Two ports may make one wide link, on the clock of the first. */
    const bool borrows = ends == 2 && first->name.is_clock && is_routed && lane->name.is_data &&
                         link->lane_count <= MOST_DATA_LANES;
    return borrows ? 2 + (compare_names(&first->name, &lane->name) < 0) : 0;
}

/* Of equals, the last: CSI3's lanes go with CSI2's clock, not with CSI0's. */
static bool join_best(const netlist *list, board_links links, const board_lane *lane, int least)
{
    board_link *best = NULL;
    for (size_t i = 0; links.items && i < links.count; i++) {
        const int fit = affinity(list, &links.items[i], lane);
        if (fit >= least) {
            best = &links.items[i];
            least = fit;
        }
    }
    if (best) {
        best->lanes[best->lane_count++] = *lane;
    }
    return best != NULL;
}

static void start_link(arena *memory, board_links *links, const board_lane *lane)
{
    LIST_ADD(memory, *links, ((board_link){.lanes = {*lane}, .lane_count = 1}));
}

static board_links group(arena *memory, const netlist *list, board_lanes lanes)
{
    const int namesake = 8;
    board_links links = {0};
    bool *placed = arena_array(memory, lanes.count, sizeof *placed);
    for (size_t i = 0; placed && i < lanes.count; i++) {
        placed[i] = lanes.items[i].name.is_clock;
        if (placed[i]) {
            start_link(memory, &links, &lanes.items[i]);
        }
    }
    for (size_t i = 0; placed && i < lanes.count; i++) {
        placed[i] = placed[i] || join_best(list, links, &lanes.items[i], namesake);
    }
    for (size_t i = 0; placed && i < lanes.count; i++) {
        if (!placed[i] && !join_best(list, links, &lanes.items[i], 1)) {
            start_link(memory, &links, &lanes.items[i]);
        }
    }
    return links;
}

static interface_kind interface_of(const board_link *link)
{
    interface_kind best = INTERFACE_OTHER;
    for (size_t i = 0; i < link->lane_count; i++) {
        best = link->lanes[i].name.interface > best ? link->lanes[i].name.interface : best;
    }
    return best;
}

/* Where no name says MIPI, a clock with numbered data lanes is taken for it. */
static void mark_listed(board_links links)
{
    bool any_named = false;
    for (board_link *link = links.items; link && link < links.items + links.count; link++) {
        const board_lane *last = &link->lanes[link->lane_count - 1];
        link->is_listed = interface_of(link) == INTERFACE_MIPI && !last->name.is_clock &&
                          (last->name.is_data || link->lane_count > 1 || last->wire_count == 3);
        any_named = any_named || link->is_listed;
    }
    for (size_t i = 0; !any_named && links.items && i < links.count; i++) {
        board_link *link = &links.items[i];
        link->is_listed = interface_of(link) == INTERFACE_UNKNOWN && link->lane_count > 1 &&
                          link->lanes[0].name.is_clock && link->lanes[1].name.is_data;
    }
}

/* Each style tells more links apart than the one before. */
static const char *name_in_style(arena *memory, const pcb *board, const board_link *link, int style)
{
    const board_lane *first = &link->lanes[0];
    const lane_name *name = &first->name;
    const pcb_footprint *parts = board->footprints.items;
    const char *sheet = name->sheet + (name->sheet[0] == '/');
    switch (style) {
    case 0:
        return name->stem;
    case 1:
        return name->is_clock && name->number >= 0 && *name->stem
                   ? arena_format(memory, "%s%d", name->stem, name->number)
                   : "";
    case 2:
        return *sheet && *name->stem ? arena_format(memory, "%s%s", sheet, name->stem) : "";
    case 3:
        return arena_format(memory, "%s%s%s-%s", name->stem, *name->stem ? "-" : "",
                            parts[first->wires[0].ends[0]].reference,
                            parts[first->wires[0].ends[1]].reference);
    default:
        return board->nets.items[first->wires[0].nets[0]];
    }
}

static void give_names(arena *memory, const pcb *board, board_links links)
{
    const int last_style = 4;
    const char **tried = arena_array(memory, links.count, sizeof *tried);
    for (int style = 0; tried && style <= last_style; style++) {
        for (size_t i = 0; i < links.count; i++) {
            const board_link *link = &links.items[i];
            tried[i] = link->name ? link->name : name_in_style(memory, board, link, style);
        }
        for (size_t i = 0; i < links.count; i++) {
            bool unique = tried[i][0] != '\0';
            for (size_t k = 0; unique && k < links.count; k++) {
                unique = k == i || !links.items[k].is_listed || strcmp(tried[i], tried[k]) != 0;
            }
            links.items[i].name = unique || style == last_style ? tried[i] : links.items[i].name;
        }
    }
}

static void place_clock(board_link *link)
{
    for (size_t i = 0; i < 2 && i + 1 < link->lane_count && link->lanes[i].name.is_clock; i++) {
        const board_lane clock = link->lanes[i];
        link->lanes[i] = link->lanes[i + 1];
        link->lanes[i + 1] = clock;
    }
}

board_links links_find(arena *memory, const netlist *list)
{
    const board_links links = group(memory, list, follow_all(memory, list));
    mark_listed(links);
    give_names(memory, list->board, links);
    for (size_t i = 0; i < links.count; i++) {
        place_clock(&links.items[i]);
    }
    return links;
}

#include "board/layout.h"

#include <math.h>

#include "base/text/quantity.h"

#define MOST_EXTRA_LENGTH 0.1

static lc_status route_all(board_layout *layout, lc_error *error)
{
    layout->routed = arena_array(&layout->memory, layout->links.count, sizeof *layout->routed);
    if (!layout->routed) {
        return error_no_memory(error);
    }
    for (size_t i = 0; i < layout->links.count; i++) {
        TRY(link_route(&layout->memory, &layout->board, &layout->links.items[i], &layout->routed[i],
                       error));
    }
    return LC_OK;
}

lc_status layout_find_links(board_layout *layout, const link_request *request, lc_error *error)
{
    notes_add_all(&layout->warnings, NULL, &layout->board.warnings);
    TRY(board_assumptions_load(&layout->assumed, error));
    TRY(netlist_build(&layout->memory, &layout->board, &layout->nets, error));
    TRY(links_choose(&layout->memory, &layout->nets, request, &layout->links, error));
    return route_all(layout, error);
}

lc_status layout_open(const char *path, const link_request *request, board_layout *layout,
                      lc_error *error)
{
    TRY(pcb_read(path, &layout->board, error));
    return error_located(layout_find_links(layout, request, error), error, path, 0);
}

lc_status layout_check_single(board_layout *layout, lc_error *error)
{
    if (layout->links.count == 1) {
        return LC_OK;
    }
    return error_set(error, LC_ERROR_USAGE,
                     "the board has %zu links: %s; choose one, as in link=%s, or check them all "
                     "with `lanecheck batch`",
                     layout->links.count,
                     links_describe(&layout->memory, &layout->board, layout->links),
                     layout->links.items[0].name);
}

lc_status layout_keep_lanes(board_layout *layout, const unsigned short *lanes, size_t count,
                            lc_error *error)
{
    board_link *link = &layout->links.items[0];
    const board_link whole = *link;
    for (size_t i = 0; i < count; i++) {
        if (lanes[i] >= whole.lane_count || i >= whole.lane_count) {
            return error_set(error, LC_ERROR_USAGE,
                             "lanes asks for lane %d, but %s has %zu; `lanecheck info` lists them",
                             lanes[i] + 1, link->name, whole.lane_count);
        }
        link->lanes[i] = whole.lanes[lanes[i]];
    }
    link->lane_count = count;
    return route_all(layout, error);
}

size_t layout_find_unrouted(const routed_link *routed)
{
    for (size_t wire = 0; wire < routed->wire_count; wire++) {
        if (!routed->paths[wire].is_routed) {
            return wire;
        }
    }
    return NO_INDEX;
}

size_t layout_clock_lane(const board_layout *layout)
{
    const board_link *link = &layout->links.items[0];
    for (size_t lane = 0; lane < link->lane_count; lane++) {
        if (link->lanes[lane].name.is_clock) {
            return lane;
        }
    }
    return NO_INDEX;
}

static lc_status check_routed(const board_layout *layout, lc_error *error)
{
    const pcb *board = &layout->board;
    const size_t wire = layout_find_unrouted(layout->routed);
    if (wire == NO_INDEX) {
        return LC_OK;
    }
    const pcb_pad *from = &board->pads.items[layout->routed->paths[wire].from_pad];
    const pcb_pad *to = &board->pads.items[layout->routed->paths[wire].to_pad];
    return error_set(error, LC_ERROR_DATA,
                     "%s is not routed: no track joins %s:%s to %s:%s; route it, leave its lane "
                     "out with lanes=, or try a planned route with the trace model",
                     board->nets.items[from->net],
                     board->footprints.items[from->footprint].reference, from->number,
                     board->footprints.items[to->footprint].reference, to->number);
}

static size_t find_wire(const board_layout *layout, const char *name)
{
    for (size_t wire = 0; wire < layout->routed->wire_count; wire++) {
        const board_wire *nets = routed_wire(layout->routed, wire);
        for (size_t i = 0; i < nets->net_count; i++) {
            if (net_is_called(&layout->board, nets->nets[i], name)) {
                return wire;
            }
        }
    }
    return NO_INDEX;
}

/* A net's name may hold a '+', so each entry is read up to its colon first. */
static lc_status read_extra_lengths(board_layout *layout, const char *text, lc_error *error)
{
    while (text && *text) {
        const int name_length = (int)strcspn(text, ":");
        const char *name = arena_format(&layout->memory, "%.*s", name_length, text);
        text += name_length + (text[name_length] == ':');
        const int amount_length = (int)strcspn(text, "+");
        const char *amount = arena_format(&layout->memory, "%.*s", amount_length, text);
        text += amount_length + (text[amount_length] == '+');
        const size_t wire = find_wire(layout, name);
        quantity length;
        if (wire == NO_INDEX || quantity_parse(amount, DIMENSION_LENGTH, &length, NULL) != LC_OK ||
            !(length.value >= 0 && length.value <= MOST_EXTRA_LENGTH)) {
            return error_set(
                error, LC_ERROR_USAGE,
                "lengthen takes nets of the link with up to 100 mm each, as in "
                "lengthen=%s:1.3mm, not '%s:%s'",
                net_short_name(&layout->board, routed_wire(layout->routed, 0)->nets[0]), name,
                amount);
        }
        layout->extracted.extra_length[wire] = length.value;
    }
    return LC_OK;
}

static lc_status use_part_models(board_layout *layout, const extract_request *request,
                                 lc_error *error)
{
    for (size_t i = 0; i < request->part_count; i++) {
        bool used = false;
        const link_circuit *circuit = &layout->extracted.circuit;
        for (size_t lane = 0; lane < circuit->layout.lanes; lane++) {
            for (size_t k = 0; k < circuit->lanes[lane].count; k++) {
                const lane_element *element = &circuit->lanes[lane].items[k];
                used = used || (element->kind == ELEMENT_MODEL && element->as.model == i);
            }
        }
        if (!used) {
            notes_add(&layout->warnings,
                      "parts: no part along the link has the reference or value %s, so its model "
                      "is not used",
                      request->parts[i].pattern);
        }
        /* NOLINTNEXTLINE(bugprone-sizeof-expression): it is a list of pointers. */
        LIST_ADD(&layout->memory, layout->extracted.circuit.models, request->parts[i].model);
    }
    return arena_status(&layout->memory, error);
}

lc_status layout_extract(board_layout *layout, const extract_request *request, lc_error *error)
{
    TRY(layout_check_single(layout, error));
    TRY(check_routed(layout, error));
    TRY(board_stackup_choose(&layout->board, request->stackup, &layout->assumed, &layout->stack,
                             error));
    layout->extracted = (extraction){
        .memory = &layout->memory,
        .link = {.routed = layout->routed, .stack = &layout->stack, .assumed = &layout->assumed},
        .cache = request->cache,
        .parts = request->parts,
        .part_count = request->part_count};
    TRY(read_extra_lengths(layout, request->lengthen, error));
    TRY(extract_link(&layout->extracted, error));
    layout->is_extracted = true;
    return use_part_models(layout, request, error);
}

void layout_close(board_layout *layout)
{
    pcb_free(&layout->board);
    notes_free(&layout->warnings);
    notes_free(&layout->remarks);
    arena_free(&layout->memory);
}

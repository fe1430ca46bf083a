#include "board/summary.h"

#include <math.h>

static const char *pad_name(arena *memory, const pcb *board, size_t index)
{
    const pcb_pad *pad = &board->pads.items[index];
    return arena_format(memory, "%s:%s", board->footprints.items[pad->footprint].reference,
                        pad->number);
}

const char *layout_wire_name(const routed_link *routed, size_t wire)
{
    return net_short_name(routed->board, routed_wire(routed, wire)->nets[0]);
}

static void follow_path(arena *memory, const pcb *board, const wire_path *path, wire_summary *made)
{
    drawn_step *steps = arena_array(memory, path->steps.count, sizeof *steps);
    made->steps = steps;
    made->nets = arena_array(memory, path->steps.count + 1, sizeof *made->nets);
    if (!steps || !made->nets) {
        return;
    }
    made->nets[made->net_count++] =
        arena_text(memory, board->nets.items[board->pads.items[path->from_pad].net]);
    for (size_t i = 0; i < path->steps.count; i++) {
        const path_step *step = &path->steps.items[i];
        steps[made->step_count++] =
            (drawn_step){step->start, step->end, step->layer, step->kind == STEP_VIA};
        if (step->kind == STEP_PART) {
            const pcb_pad *exit = &board->pads.items[step->pads[1]];
            if (exit->net != step->net) {
                made->nets[made->net_count++] = arena_text(memory, board->nets.items[exit->net]);
            }
            made->parts = arena_format(memory, "%s%s%s", made->parts ? made->parts : "",
                                       made->parts ? ", " : "",
                                       board->footprints.items[exit->footprint].reference);
        }
    }
    for (size_t i = 0; i < path->branches.count; i++) {
        made->longest_stub = fmax(made->longest_stub, path->branches.items[i].length);
    }
}

static wire_summary summarise_wire(arena *memory, const board_layout *layout,
                                   const routed_link *routed, size_t wire)
{
    const pcb *board = &layout->board;
    const wire_path *path = &routed->paths[wire];
    const size_t lane = wire / routed->wires_per_lane;
    wire_summary made = {.lane = lane,
                         .is_clock = routed->link->lanes[lane].name.is_clock,
                         .is_routed = path->is_routed,
                         .from = pad_name(memory, board, path->from_pad),
                         .to = pad_name(memory, board, path->to_pad),
                         .name = arena_text(memory, layout_wire_name(routed, wire)),
                         .vias = path->vias,
                         .length = path->is_routed ? path->length : NAN,
                         .die_length = board->pads.items[path->from_pad].die_length +
                                       board->pads.items[path->to_pad].die_length,
                         .via_height = layout->is_extracted ? layout_via_height(layout, wire) : NAN,
                         .delay = layout->is_extracted ? layout_wire_delay(layout, wire) : NAN};
    follow_path(memory, board, path, &made);
    return made;
}

static impedance_profile profile_lane(arena *memory, const board_layout *layout, size_t lane)
{
    const lane_chain *chain = &layout->extracted.circuit.lanes[lane];
    double *position = arena_array(memory, chain->count, sizeof *position);
    double *ohm = arena_array(memory, chain->count, sizeof *ohm);
    impedance_profile made = {position, ohm, 0, layout_slowness(layout, lane)};
    const double reach = 0.75e-3; /* takes in the neighbours of a sliver */
    double start = 0;
    for (size_t i = 0; position && ohm && i < chain->count; start = chain->items[i++].position) {
        const double middle = (start + chain->items[i].position) / 2;
        if (chain->items[i].kind == ELEMENT_LINE) {
            position[made.count] = middle;
            ohm[made.count++] =
                layout_impedance(layout, lane, MODE_DIFFERENTIAL, middle - reach, middle + reach);
        }
    }
    return made;
}

static link_summary summarise_link(arena *memory, const board_layout *layout,
                                   const routed_link *routed)
{
    const board_link *link = routed->link;
    const size_t *ends = routed_wire(routed, 0)->ends;
    wire_summary *wires = arena_array(memory, routed->wire_count, sizeof *wires);
    impedance_profile *profiles =
        layout->is_extracted ? arena_array(memory, link->lane_count, sizeof *profiles) : NULL;
    for (size_t wire = 0; wires && wire < routed->wire_count; wire++) {
        wires[wire] = summarise_wire(memory, layout, routed, wire);
    }
    for (size_t lane = 0; profiles && lane < link->lane_count; lane++) {
        profiles[lane] = profile_lane(memory, layout, lane);
    }
    return (link_summary){arena_text(memory, link->name),
                          arena_text(memory, layout->board.footprints.items[ends[0]].reference),
                          arena_text(memory, layout->board.footprints.items[ends[1]].reference),
                          link->direction_known,
                          link->lane_count,
                          routed->wires_per_lane,
                          wires,
                          profiles};
}

const board_summary *layout_summarise(arena *memory, const board_layout *layout)
{
    static const char *const origins[] = {[STACKUP_GIVEN] = "given",
                                          [STACKUP_OF_FILE] = "file",
                                          [STACKUP_DEFAULT] = "default",
                                          [STACKUP_MISSING] = "missing"};
    const pcb *board = &layout->board;
    const char **layer_names = arena_array(memory, board->layer_count, sizeof *layer_names);
    link_summary *links = arena_array(memory, layout->links.count, sizeof *links);
    for (size_t i = 0; layer_names && i < board->layer_count; i++) {
        layer_names[i] = arena_text(memory, board->layer_names[i]);
    }
    for (size_t i = 0; links && i < layout->links.count; i++) {
        links[i] = summarise_link(memory, layout, &layout->routed[i]);
    }
    const board_summary made = {
        board->version,
        layer_names,
        board->layer_count,
        layout->stack.layers.count > 0 ? origins[layout->stack.origin] : NULL,
        arena_copy(memory, board->outline.items, board->outline.count, sizeof(pcb_edge)),
        board->outline.count,
        links,
        layout->links.count};
    return arena_copy(memory, &made, 1, sizeof made);
}

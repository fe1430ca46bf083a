#include "board/route/lane.h"

#include <string.h>

#include "board/geometry.h"
#include "board/route/part.h"

enum {
    MOST_SIGNAL_PADS = 9 /* a net with more is a rail, whatever its name */
};

lc_status netlist_build(arena *memory, const pcb *board, netlist *made, lc_error *error)
{
    *made = (netlist){board, net_names_find_lanes(memory, board),
                      arena_array(memory, board->nets.count, sizeof *made->nets),
                      arena_array(memory, board->pads.count, sizeof *made->next_pad)};
    if (!made->nets || !made->next_pad) {
        return error_no_memory(error);
    }
    for (size_t net = 0; net < board->nets.count; net++) {
        made->nets[net] = (net_facts){NO_INDEX, 0, NO_INDEX, NO_INDEX, false};
    }
    for (size_t pad = board->pads.count; pad-- > 0;) {
        net_facts *net = &made->nets[board->pads.items[pad].net];
        made->next_pad[pad] = net->first_pad;
        net->first_pad = pad;
        net->pad_count++;
    }
    for (size_t i = 0; i < board->tracks.count; i++) {
        made->nets[board->tracks.items[i].net].has_tracks = true;
    }
    for (size_t lane = 0; lane < made->named.count; lane++) {
        for (size_t wire = 0; wire < made->named.items[lane].wire_count; wire++) {
            net_facts *net = &made->nets[made->named.items[lane].nets[wire]];
            net->lane = lane;
            net->wire = wire;
        }
    }
    return arena_status(memory, error);
}

bool wire_has_net(const board_wire *wire, size_t net)
{
    for (size_t i = 0; i < wire->net_count; i++) {
        if (wire->nets[i] == net) {
            return true;
        }
    }
    return false;
}

bool wire_reaches(const pcb *board, const board_wire *wire, size_t footprint)
{
    const pcb_footprint *part = &board->footprints.items[footprint];
    for (size_t i = 0; i < part->pad_count; i++) {
        if (wire_has_net(wire, board->pads.items[part->first_pad + i].net)) {
            return true;
        }
    }
    return false;
}

static bool lane_has_net(const board_lane *lane, size_t net)
{
    bool found = false;
    for (size_t i = 0; i < lane->wire_count; i++) {
        found = found || wire_has_net(&lane->wires[i], net);
    }
    return found;
}

static bool is_new_signal(const netlist *list, const board_lane *lane, size_t net)
{
    const net_facts *facts = &list->nets[net];
    return net > 0 && facts->pad_count > 1 && facts->pad_count <= MOST_SIGNAL_PADS &&
           !lane_has_net(lane, net) &&
           (facts->lane != NO_INDEX || !net_name_is_supply(list->board->nets.items[net]));
}

static bool is_same_lane(const netlist *list, const board_lane *lane, size_t net)
{
    const size_t named = list->nets[net].lane;
    const lane_name *name = named == NO_INDEX ? NULL : &list->named.items[named].name;
    return name && name->is_clock == lane->name.is_clock &&
           (name->is_clock || name->number == lane->name.number);
}

/* The middle of a split termination leads back to another wire of the lane. One across the far
 * side of series parts does not count, so only the nets that are no farther on are looked at. */
static bool leads_to_mate(const netlist *list, const board_lane *lane, size_t wire, size_t net)
{
    const pcb *board = list->board;
    for (size_t i = 0; i < lane->wire_count; i++) {
        board_wire mate = lane->wires[i];
        const size_t reached = lane->wires[wire].net_count;
        mate.net_count = mate.net_count < reached ? mate.net_count : reached;
        size_t pad = i == wire ? NO_INDEX : list->nets[net].first_pad;
        for (; pad != NO_INDEX; pad = list->next_pad[pad]) {
            const size_t part = board->pads.items[pad].footprint;
            if (board->footprints.items[part].pad_count == 2 && wire_reaches(board, &mate, part)) {
                return true;
            }
        }
    }
    return false;
}

/* Whether the net beyond `part` is a wire of its own, such as the like lane of another port: it
 * has two ends already, or ends where this wire does. */
static bool is_other_wire(const netlist *list, const board_wire *wire, size_t part, size_t net)
{
    size_t end = NO_INDEX;
    for (size_t pad = list->nets[net].first_pad; pad != NO_INDEX; pad = list->next_pad[pad]) {
        const size_t next = list->board->pads.items[pad].footprint;
        if (next != part && next != end &&
            part_kind_of(&list->board->footprints.items[next]) >= PART_CONNECTOR) {
            if (end != NO_INDEX || wire_reaches(list->board, wire, next)) {
                return true;
            }
            end = next;
        }
    }
    return false;
}

/* The file does not say which pads of a filter are joined within it, and makers number them
 * differently. But the signal goes straight across the body, square to the row of the lane's pads.
 */
static size_t pad_across(const pcb *board, const board_lane *lane, size_t wire,
                         const pcb_pad *entry)
{
    const pcb_footprint *part = &board->footprints.items[entry->footprint];
    const pcb_pad *pads = board->pads.items + part->first_pad;
    double complex row = INFINITY;
    for (size_t i = 0; i < part->pad_count; i++) {
        if (lane_has_net(lane, pads[i].net) && !wire_has_net(&lane->wires[wire], pads[i].net) &&
            cabs(pads[i].at - entry->at) < cabs(row)) {
            row = pads[i].at - entry->at;
        }
    }
    for (size_t i = 0; isfinite(creal(row)) && i < part->pad_count; i++) {
        const double complex step = pads[i].at - entry->at;
        if (fabs(dot(step, row)) < 0.3 * cabs(row) * fmin(cabs(row), cabs(step)) &&
            cabs(step) > 0.3 * cabs(row)) {
            return part->first_pad + i;
        }
    }
    return NO_INDEX;
}

/* The pad by which the wire leaves a part that it enters at `entry`, or NO_INDEX. */
static size_t find_exit(const netlist *list, const board_lane *lane, size_t wire, size_t entry)
{
    const pcb *board = list->board;
    const pcb_pad *pads = board->pads.items;
    const pcb_footprint *part = &board->footprints.items[pads[entry].footprint];
    const part_kind kind = part_kind_of(part);
    if (part->not_fitted || kind == PART_TEST_POINT || kind > PART_SMALL_IC) {
        return NO_INDEX;
    }
    if (part->pad_count == 2) {
        const size_t other = 2 * part->first_pad + 1 - entry;
        const bool passes = is_new_signal(list, lane, pads[other].net) &&
                            !leads_to_mate(list, lane, wire, pads[other].net);
        return passes ? other : NO_INDEX;
    }
    const size_t across = pad_across(board, lane, wire, &pads[entry]);
    if (across == NO_INDEX && kind == PART_SMALL_IC) {
        return NO_INDEX;
    }
    const size_t beyond = across == NO_INDEX ? 0 : pads[across].net;
    for (size_t i = part->first_pad; i < part->first_pad + part->pad_count; i++) {
        if (is_new_signal(list, lane, pads[i].net) && is_same_lane(list, lane, pads[i].net) &&
            list->nets[pads[i].net].wire == wire && !wire_has_net(&lane->wires[wire], beyond) &&
            !is_other_wire(list, &lane->wires[wire], pads[i].footprint, pads[i].net)) {
            return is_same_lane(list, lane, beyond) && list->nets[beyond].wire == wire ? across : i;
        }
    }
    const bool believable =
        kind != PART_SMALL_IC || net_name_is_automatic(board->nets.items[beyond]);
    return is_new_signal(list, lane, beyond) && list->nets[beyond].lane == NO_INDEX && believable
               ? across
               : NO_INDEX;
}

static bool extend(const netlist *list, board_lane *lane, size_t index)
{
    board_wire *wire = &lane->wires[index];
    for (size_t i = 0; i < wire->net_count && wire->net_count < MOST_WIRE_NETS; i++) {
        const net_facts *net = &list->nets[wire->nets[i]];
        for (size_t pad = net->first_pad; pad != NO_INDEX; pad = list->next_pad[pad]) {
            const size_t exit = find_exit(list, lane, index, pad);
            if (exit != NO_INDEX) {
                wire->bridges[wire->net_count][0] = pad;
                wire->bridges[wire->net_count][1] = exit;
                wire->nets[wire->net_count++] = list->board->pads.items[exit].net;
                return true;
            }
        }
    }
    return false;
}

/* 0 for a part that ends no wire. */
static size_t end_rank(const pcb *board, const board_wire *wire, size_t footprint)
{
    const pcb_footprint *part = &board->footprints.items[footprint];
    const part_kind kind = part_kind_of(part);
    for (size_t i = 1; i < wire->net_count; i++) {
        if (board->pads.items[wire->bridges[i][0]].footprint == footprint) {
            return 0;
        }
    }
    return kind < PART_SMALL_IC ? 0 : (size_t)kind * PCB_MOST_ITEMS + part->pad_count;
}

static size_t likeliest_end(const netlist *list, const board_wire *wire, size_t besides)
{
    size_t best = NO_INDEX;
    size_t best_rank = 0;
    for (size_t i = 0; i < wire->net_count; i++) {
        const net_facts *net = &list->nets[wire->nets[i]];
        for (size_t pad = net->first_pad; pad != NO_INDEX; pad = list->next_pad[pad]) {
            const size_t part = list->board->pads.items[pad].footprint;
            const size_t rank = part == besides ? 0 : end_rank(list->board, wire, part);
            if (rank > best_rank || (rank == best_rank && rank > 0 && part < best)) {
                best = part;
                best_rank = rank;
            }
        }
    }
    return best;
}

void wire_choose_ends(const netlist *list, board_wire *wire, size_t from, size_t to)
{
    from = from != NO_INDEX && wire_reaches(list->board, wire, from) ? from : NO_INDEX;
    to = to != NO_INDEX && wire_reaches(list->board, wire, to) ? to : NO_INDEX;
    wire->ends[0] = from != NO_INDEX ? from : likeliest_end(list, wire, to);
    wire->ends[1] = to != NO_INDEX ? to : likeliest_end(list, wire, wire->ends[0]);
}

/* A lane that its nets leave unnamed may be named by a later net, or by the pins that it joins. */
static void learn_interface(const netlist *list, board_lane *lane)
{
    const pcb *board = list->board;
    const board_wire *wire = &lane->wires[0];
    for (size_t i = 0; i < wire->net_count && lane->name.interface == INTERFACE_UNKNOWN; i++) {
        lane->name.interface = name_interface(board->nets.items[wire->nets[i]]);
        size_t pad = list->nets[wire->nets[i]].first_pad;
        for (; pad != NO_INDEX && lane->name.interface == INTERFACE_UNKNOWN;
             pad = list->next_pad[pad]) {
            const pcb_footprint *part = &board->footprints.items[board->pads.items[pad].footprint];
            const bool is_foreign = part_kind_of(part) == PART_CONNECTOR &&
                                    (name_interface(part->value) == INTERFACE_OTHER ||
                                     name_interface(part->library_name) == INTERFACE_OTHER);
            lane->name.interface =
                is_foreign ? INTERFACE_OTHER : name_interface(board->pads.items[pad].function);
        }
    }
}

board_lane lane_follow(const netlist *list, const named_lane *seed)
{
    board_lane lane = {.wire_count = seed->wire_count, .name = seed->name};
    for (size_t i = 0; i < lane.wire_count; i++) {
        lane.wires[i] = (board_wire){.nets = {seed->nets[i]}, .net_count = 1};
    }
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t i = 0; i < lane.wire_count; i++) {
            grew = extend(list, &lane, i) || grew;
        }
    }
    for (size_t i = 0; i < lane.wire_count; i++) {
        wire_choose_ends(list, &lane.wires[i], NO_INDEX, NO_INDEX);
    }
    learn_interface(list, &lane);
    return lane;
}

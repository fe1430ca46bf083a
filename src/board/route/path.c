#include "board/route/path.h"

#include "board/geometry.h"
#include "board/route/copper_graph.h"
#include "board/route/part.h"

/* A shorter dead end is part of a joint: it has under 0.05 pF. */
#define LEAST_STUB 0.4e-3
/* A branch goes on through a resistor of up to this, and a greater one isolates what is beyond. */
#define JUMPER_OHM 10.0

typedef struct tracer {
    arena *memory;
    const pcb *board;
    copper_graph graph;
    wire_path *path;
    double *positions; /* of each node on the path; NAN for the others */
} tracer;

/* A pin enters its hole from its part's side. */
static bool is_terminal(const pcb *board, const graph_node *node, size_t footprint)
{
    const pcb_pad *pad = node->pad == NO_INDEX ? NULL : &board->pads.items[node->pad];
    return pad && pad->footprint == footprint &&
           (pad->drill == 0 || node->layer == board->footprints.items[footprint].layer);
}

static size_t nearest_terminal(const tracer *job, size_t footprint)
{
    const graph_node *nodes = job->graph.nodes.items;
    size_t best = NO_INDEX;
    for (size_t i = 0; i < job->graph.nodes.count; i++) {
        if (is_terminal(job->board, &nodes[i], footprint) &&
            (best == NO_INDEX || nodes[i].cost < nodes[best].cost)) {
            best = i;
        }
    }
    return best;
}

static void add_step(tracer *job, const graph_edge *edge)
{
    wire_path *path = job->path;
    const graph_node *from = &job->graph.nodes.items[edge->from];
    const graph_node *to = &job->graph.nodes.items[edge->to];
    path_step *last = path->steps.count > 0 ? &path->steps.items[path->steps.count - 1] : NULL;
    path_step step = {
        STEP_TRACK,  path->length, edge->length, from->at,    to->at,
        from->layer, to->layer,    from->net,    edge->width, .pads = {NO_INDEX, NO_INDEX}};
    path->length += edge->length;
    if (edge->kind == EDGE_PART) {
        step.kind = STEP_PART;
        step.pads[0] = from->pad;
        step.pads[1] = to->pad;
    } else if (edge->kind == EDGE_BARREL) {
        step.kind = STEP_VIA;
        step.via = job->graph.barrels.items[from->barrel].via;
        step.pads[0] = from->pad;
        if (last && last->kind == STEP_VIA && last->start == step.start &&
            last->via.top == step.via.top) {
            last->end_layer = step.end_layer;
            return;
        }
        path->vias += from->pad != path->from_pad && from->pad != path->to_pad;
    } else if (edge->length < 1e-9) {
        return;
    } else if (step.width == 0) {
        const size_t barrel = from->barrel != NO_INDEX ? from->barrel : to->barrel;
        const pcb_pad *pad = barrel == NO_INDEX ? &job->board->pads.items[from->pad] : NULL;
        step.width = pad ? fmin(creal(pad->high - pad->low), cimag(pad->high - pad->low))
                         : job->graph.barrels.items[barrel].via.drill;
    }
    LIST_ADD(job->memory, path->steps, step);
}

/* The search ran from the far end, so its arrivals lead from the near end, backwards. */
static void walk(tracer *job, size_t start)
{
    const graph_node *nodes = job->graph.nodes.items;
    job->positions[start] = 0;
    for (size_t at = start; nodes[at].arrival != NO_INDEX;) {
        graph_edge edge = job->graph.edges.items[nodes[at].arrival];
        edge.to = edge.from;
        edge.from = at;
        add_step(job, &edge);
        at = edge.to;
        job->positions[at] = job->path->length;
    }
}

static bool is_path_pad(const wire_path *path, size_t pad)
{
    bool found = pad == path->from_pad || pad == path->to_pad;
    for (size_t i = 0; !found && i < path->steps.count; i++) {
        const path_step *step = &path->steps.items[i];
        found = step->kind == STEP_PART && (step->pads[0] == pad || step->pads[1] == pad);
    }
    return found;
}

/* Tracks that double back within a pad are no stub. */
static bool lies_in_path_pad(const tracer *job, const graph_node *node)
{
    for (size_t i = 0; i < job->graph.nodes.count; i++) {
        const size_t pad = job->graph.nodes.items[i].pad;
        if (pad != NO_INDEX && is_path_pad(job->path, pad) &&
            pad_distance(&job->board->pads.items[pad], node->at) < LEAST_STUB / 2) {
            return true;
        }
    }
    return false;
}

static bool is_path_barrel(const tracer *job, size_t barrel)
{
    for (size_t i = 0; i < job->path->steps.count; i++) {
        const path_step *step = &job->path->steps.items[i];
        if (step->kind == STEP_VIA && step->start == job->graph.barrels.items[barrel].via.at) {
            return true;
        }
    }
    return false;
}

/* Counts each pad and each barrel at one of its nodes, which follow one another. */
static void note_node(tracer *job, size_t index, path_branch *branch)
{
    const graph_node *node = &job->graph.nodes.items[index];
    const graph_node *before = index > 0 ? node - 1 : NULL;
    if (node->barrel != NO_INDEX && !(before && before->barrel == node->barrel)) {
        branch->vias += !is_path_barrel(job, node->barrel);
    }
    if (node->length > branch->length && !lies_in_path_pad(job, node)) {
        branch->length = node->length;
    }
    if (node->pad != NO_INDEX && !(before && before->pad == node->pad) &&
        !is_path_pad(job->path, node->pad)) {
        if (branch->pad != NO_INDEX) {
            path_branch earlier = *branch;
            earlier.length = 0;
            earlier.vias = 0;
            LIST_ADD(job->memory, job->path->branches, earlier);
        }
        branch->pad = node->pad;
    }
}

static lc_status find_branches(tracer *job, lc_error *error)
{
    copper_graph *graph = &job->graph;
    path_branch *branches = arena_array(&graph->memory, graph->nodes.count, sizeof *branches);
    if (!branches) {
        return error_no_memory(error);
    }
    for (size_t i = 0; i < graph->edges.count; i++) {
        graph_edge *edge = &graph->edges.items[i];
        if (edge->kind == EDGE_PART) {
            const pcb_pad *pad = &job->board->pads.items[graph->nodes.items[edge->from].pad];
            const pcb_footprint *part = &job->board->footprints.items[pad->footprint];
            const bool isolates =
                part_kind_of(part) == PART_RESISTOR && part_value(part) > JUMPER_OHM;
            edge->cost = isolates ? INFINITY : 0;
        }
    }
    for (size_t i = 0; i < graph->nodes.count; i++) {
        graph_node *node = &graph->nodes.items[i];
        node->cost = isnan(job->positions[i]) ? INFINITY : 0;
        branches[i] =
            (path_branch){job->positions[i], 0, node->at, node->layer, node->net, 0, NO_INDEX};
    }
    TRY(copper_graph_search(graph, error));
    for (size_t i = 0; i < graph->nodes.count; i++) {
        if (isfinite(graph->nodes.items[i].cost)) {
            note_node(job, i, &branches[graph->nodes.items[i].source]);
        }
    }
    for (size_t i = 0; i < graph->nodes.count; i++) {
        if (branches[i].length >= LEAST_STUB || branches[i].vias > 0 ||
            branches[i].pad != NO_INDEX) {
            LIST_ADD(job->memory, job->path->branches, branches[i]);
        }
    }
    return LC_OK;
}

static lc_status trace(tracer *job, const board_wire *wire, lc_error *error)
{
    copper_graph *graph = &job->graph;
    TRY(copper_graph_build(job->board, wire, graph, error));
    job->positions = arena_array(&graph->memory, graph->nodes.count, sizeof *job->positions);
    if (!job->positions) {
        return error_no_memory(error);
    }
    for (size_t i = 0; i < graph->nodes.count; i++) {
        job->positions[i] = NAN;
        graph->nodes.items[i].cost =
            is_terminal(job->board, &graph->nodes.items[i], wire->ends[1]) ? 0 : INFINITY;
    }
    TRY(copper_graph_search(graph, error));
    const size_t start = nearest_terminal(job, wire->ends[0]);
    const size_t end = nearest_terminal(job, wire->ends[1]);
    if (start == NO_INDEX || end == NO_INDEX) {
        return error_set(error, LC_ERROR_DATA,
                         "%s does not join two parts; name its ends with "
                         "from= and to=",
                         job->board->nets.items[wire->nets[0]]);
    }
    const graph_node *nodes = graph->nodes.items;
    wire_path *path = job->path;
    path->is_routed = isfinite(nodes[start].cost);
    path->from_pad = nodes[start].pad;
    path->to_pad = nodes[path->is_routed ? nodes[start].source : end].pad;
    if (!path->is_routed) {
        return LC_OK;
    }
    walk(job, start);
    TRY(find_branches(job, error));
    return arena_status(job->memory, error);
}

lc_status link_route(arena *memory, const pcb *board, const board_link *link, routed_link *routed,
                     lc_error *error)
{
    const size_t wires_per_lane = link->lanes[0].wire_count;
    *routed = (routed_link){board, link, wires_per_lane, link->lane_count * wires_per_lane, {{0}}};
    for (size_t wire = 0; wire < routed->wire_count; wire++) {
        tracer job = {.memory = memory, .board = board, .path = &routed->paths[wire]};
        const lc_status status = trace(&job, routed_wire(routed, wire), error);
        arena_free(&job.graph.memory);
        TRY(status);
    }
    return LC_OK;
}

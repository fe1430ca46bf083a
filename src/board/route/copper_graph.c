#include "board/route/copper_graph.h"

#include <stdlib.h>

#include "board/geometry.h"
#include "board/route/part.h"

/* Copper is joined wherever it overlaps. A joint that is not exact costs this many times its
 * length, or the path would cut every corner that is made of short tracks. */
#define JOINT_COST 20.0
/* These only break ties: fewer vias, and no series part where there is a direct way. */
#define BARREL_COST 0.1e-3
#define PART_COST 1.0

/* A node on a track. */
typedef struct stop {
    size_t track, node;
    double share;
} stop;

typedef struct builder {
    const pcb *board;
    copper_graph *graph;
    LIST_OF(pcb_track) tracks; /* the ends of track i are the nodes 2i and 2i + 1 */
    LIST_OF(stop) stops;
} builder;

static size_t add_node(copper_graph *graph, double complex at, size_t layer, size_t net)
{
    const graph_node node = {at,       layer,    net, NO_INDEX, NO_INDEX,
                             NO_INDEX, INFINITY, 0,   NO_INDEX, 0};
    LIST_ADD(&graph->memory, graph->nodes, node);
    return graph->nodes.count - 1;
}

static bool is_stopped(const copper_graph *graph)
{
    return graph->memory.failed || graph->edges.count >= MOST_GRAPH_EDGES;
}

static void connect(copper_graph *graph, graph_edge edge)
{
    for (int way = 0; way < 2 && !is_stopped(graph); way++) {
        edge.next = graph->nodes.items[edge.from].first_edge;
        graph->nodes.items[edge.from].first_edge = graph->edges.count;
        LIST_ADD(&graph->memory, graph->edges, edge);
        edge = (graph_edge){edge.kind, edge.to, edge.from, 0, edge.length, edge.cost, edge.width};
    }
}

static void join(copper_graph *graph, size_t first, size_t second, double width, double weight)
{
    if (!is_stopped(graph)) {
        const double length = distance(graph->nodes.items[first].at, graph->nodes.items[second].at);
        connect(graph, (graph_edge){EDGE_TRACK, first, second, 0, length, weight * length, width});
    }
}

static double complex along(const pcb_track *track, double share)
{
    return track->start + share * (track->end - track->start);
}

static size_t node_on(builder *job, size_t index, double share)
{
    const pcb_track *track = &job->tracks.items[index];
    if (share <= 0 || share >= 1 || is_stopped(job->graph)) {
        return 2 * index + (share > 0);
    }
    const size_t node = add_node(job->graph, along(track, share), track->layer, track->net);
    LIST_ADD(&job->graph->memory, job->stops, ((stop){index, node, share}));
    return node;
}

/* Joins `node`, whose copper reaches `radius`, to the track if they overlap. */
static bool join_to_track(builder *job, size_t node, double radius, size_t index)
{
    const pcb_track *track = &job->tracks.items[index];
    const double complex at = job->graph->nodes.items[node].at;
    const double share = nearest_share(track->start, track->end, at);
    if (!(distance(along(track, share), at) < radius + track->width / 2)) {
        return false;
    }
    join(job->graph, node, node_on(job, index, share), track->width, JOINT_COST);
    return true;
}

static void join_tracks(builder *job, size_t i, size_t k)
{
    const pcb_track *a = &job->tracks.items[i];
    const pcb_track *b = &job->tracks.items[k];
    const double reach = a->length + b->length + a->width + b->width;
    if (a->layer != b->layer || a->net != b->net ||
        dot(a->start - b->start, a->start - b->start) > reach * reach) {
        return;
    }
    bool joined = false;
    for (size_t end = 0; end < 2; end++) {
        joined = join_to_track(job, 2 * i + end, a->width / 2, k) || joined;
        joined = join_to_track(job, 2 * k + end, b->width / 2, i) || joined;
    }
    double on_a = 0;
    double on_b = 0;
    if (!joined && lines_cross(a->start, a->end, b->start, b->end, &on_a, &on_b)) {
        const size_t crossing = node_on(job, i, on_a);
        join(job->graph, crossing, node_on(job, k, on_b), a->width, JOINT_COST);
    }
}

/* Within a pad the signal goes straight to its centre, wherever the tracks wander. */
static void join_pad_to_track(builder *job, size_t node, const pcb_pad *pad, size_t index)
{
    const pcb_track *track = &job->tracks.items[index];
    const double complex middle = pad->at + pad->axis * (pad->low + pad->high) / 2;
    const double complex half = (pad->high - pad->low) / 2;
    const double complex tip =
        pad->axis * (creal(half) > cimag(half) ? creal(half) : I * cimag(half));
    const double shares[] = {0, 1, nearest_share(track->start, track->end, pad->at),
                             nearest_share(track->start, track->end, middle + tip),
                             nearest_share(track->start, track->end, middle - tip)};
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        const double outside = pad_distance(pad, along(track, shares[i]));
        if (outside < track->width / 2) {
            join(job->graph, node, node_on(job, index, shares[i]), track->width,
                 outside <= 0 && i < 3 ? 1 : JOINT_COST);
        }
    }
}

static double reach_of(const builder *job, const graph_node *node, double complex towards)
{
    return node->pad == NO_INDEX ? job->graph->barrels.items[node->barrel].via.size / 2
                                 : distance(node->at, towards) -
                                       pad_distance(&job->board->pads.items[node->pad], towards);
}

/* Joins the newest node, a via's or a pad's, to the tracks and to earlier such nodes. */
static void join_land(builder *job, size_t first_land, size_t index)
{
    copper_graph *graph = job->graph;
    const graph_node land = graph->nodes.items[index];
    for (size_t i = 0; i < job->tracks.count && !is_stopped(graph); i++) {
        if (job->tracks.items[i].layer != land.layer || job->tracks.items[i].net != land.net) {
            continue;
        }
        if (land.pad != NO_INDEX) {
            join_pad_to_track(job, index, &job->board->pads.items[land.pad], i);
        } else {
            (void)join_to_track(job, index, reach_of(job, &land, 0), i);
        }
    }
    for (size_t i = first_land; i < index; i++) {
        const graph_node *other = &graph->nodes.items[i];
        if (other->layer == land.layer && other->net == land.net &&
            distance(land.at, other->at) <
                reach_of(job, &land, other->at) + reach_of(job, other, land.at)) {
            join(graph, index, i, 0, 2);
        }
    }
}

static void add_lands(copper_graph *graph, graph_barrel barrel, layer_set layers)
{
    const bool has_hole = barrel.via.drill > 0;
    if (has_hole) {
        LIST_ADD(&graph->memory, graph->barrels, barrel);
    }
    size_t above = NO_INDEX;
    for (size_t layer = barrel.via.top; layer <= barrel.via.bottom; layer++) {
        if (!layer_set_has(layers, layer)) {
            continue;
        }
        const size_t node = add_node(graph, barrel.via.at, layer, barrel.via.net);
        if (is_stopped(graph)) {
            return;
        }
        graph->nodes.items[node].pad = barrel.pad;
        graph->nodes.items[node].barrel = has_hole ? graph->barrels.count - 1 : NO_INDEX;
        if (has_hole && above != NO_INDEX) {
            connect(graph, (graph_edge){EDGE_BARREL, above, node, 0, 0, BARREL_COST, 0});
        }
        above = node;
    }
}

static void gather(builder *job, const board_wire *wire)
{
    const pcb *board = job->board;
    copper_graph *graph = job->graph;
    for (size_t i = 0; i < board->tracks.count; i++) {
        const pcb_track *track = &board->tracks.items[i];
        if (wire_has_net(wire, track->net)) {
            for (size_t end = 0; end < 2; end++) {
                const size_t node =
                    add_node(graph, end ? track->end : track->start, track->layer, track->net);
                LIST_ADD(&graph->memory, job->stops,
                         ((stop){job->tracks.count, node, (double)end}));
            }
            LIST_ADD(&graph->memory, job->tracks, *track);
        }
    }
    for (size_t i = 0; i < board->vias.count; i++) {
        if (wire_has_net(wire, board->vias.items[i].net) && board->vias.items[i].drill > 0) {
            add_lands(graph, (graph_barrel){board->vias.items[i], NO_INDEX},
                      ~board->vias.items[i].drilled_out);
        }
    }
    for (size_t i = 0; i < board->pads.count; i++) {
        const pcb_pad *pad = &board->pads.items[i];
        if (wire_has_net(wire, pad->net)) {
            const double size = fmin(creal(pad->high - pad->low), cimag(pad->high - pad->low));
            const pcb_via hole = {pad->at,  size, pad->drill, 0, board->layer_count - 1,
                                  pad->net, 0};
            add_lands(graph, (graph_barrel){hole, i}, pad->layers);
        }
    }
}

static bool touches_fill(const builder *job, size_t index, const pcb_fill *fill)
{
    const graph_node *node = &job->graph->nodes.items[index];
    const double complex *corners = job->board->corners.items + fill->first_corner;
    if (node->layer != fill->layer || node->net != fill->net) {
        return false;
    }
    bool touches = fill_contains(job->board, fill, node->at);
    for (size_t i = 0; !touches && i < fill->corner_count; i++) {
        const double complex next = corners[(i + 1) % fill->corner_count];
        const double complex nearest =
            corners[i] + nearest_share(corners[i], next, node->at) * (next - corners[i]);
        const double reach = index < 2 * job->tracks.count ? job->tracks.items[index / 2].width / 2
                                                           : reach_of(job, node, nearest);
        touches = distance(nearest, node->at) < reach + fill->reach;
    }
    return touches;
}

/* A polygon of the wire's own net, as importers make of odd copper, joins all that it touches. */
static void join_by_fills(builder *job, const board_wire *wire, size_t lands_end)
{
    for (size_t i = 0; i < job->board->fills.count; i++) {
        const pcb_fill *fill = &job->board->fills.items[i];
        const bool is_own = wire_has_net(wire, fill->net) && !fill->outline_only;
        const double complex size = fill->high - fill->low;
        LIST_OF(size_t) touching = {0};
        for (size_t node = 0; is_own && node < lands_end && !is_stopped(job->graph); node++) {
            if (touches_fill(job, node, fill)) {
                for (size_t k = 0; k < touching.count; k++) {
                    join(job->graph, node, touching.items[k], fmin(creal(size), cimag(size)),
                         JOINT_COST);
                }
                LIST_ADD(&job->graph->memory, touching, node);
            }
        }
    }
}

/* A flow-through ESD part may carry the signal between two pads of one net, with no track. */
static void join_through_parts(builder *job, const board_wire *wire, size_t lands_end)
{
    const pcb_pad *pads = job->board->pads.items;
    const graph_node *nodes = job->graph->nodes.items;
    for (size_t i = 2 * job->tracks.count; i < lands_end; i++) {
        const size_t part = nodes[i].pad == NO_INDEX ? NO_INDEX : pads[nodes[i].pad].footprint;
        if (part == NO_INDEX || part == wire->ends[0] || part == wire->ends[1] ||
            part_kind_of(&job->board->footprints.items[part]) > PART_SMALL_IC) {
            continue;
        }
        for (size_t k = i + 1; k < lands_end && pads[nodes[k].pad].footprint == part; k++) {
            if (nodes[k].net == nodes[i].net && nodes[k].pad != nodes[i].pad) {
                connect(job->graph, (graph_edge){EDGE_PART, i, k, 0, 0, PART_COST, 0});
            }
        }
    }
}

static int compare_stops(const void *first, const void *second)
{
    const stop *a = first;
    const stop *b = second;
    if (a->track != b->track) {
        return a->track < b->track ? -1 : 1;
    }
    return a->share != b->share ? (a->share < b->share ? -1 : 1) : a->node < b->node ? -1 : 1;
}

static void join_stops(builder *job)
{
    if (job->stops.count > 0) {
        qsort(job->stops.items, job->stops.count, sizeof(stop), compare_stops);
    }
    for (size_t i = 1; i < job->stops.count; i++) {
        const stop *from = &job->stops.items[i - 1];
        const stop *to = from + 1;
        if (from->track == to->track) {
            const pcb_track *track = &job->tracks.items[to->track];
            const double length = (to->share - from->share) * track->length;
            connect(job->graph, (graph_edge){EDGE_TRACK, from->node, to->node, 0, length, length,
                                             track->width});
        }
    }
}

/* Of a pad's nodes, the one on its part's side of the board. */
static size_t node_of_pad(const builder *job, size_t pad)
{
    const size_t side = job->board->footprints.items[job->board->pads.items[pad].footprint].layer;
    size_t found = NO_INDEX;
    for (size_t i = 0; i < job->graph->nodes.count; i++) {
        const graph_node *node = &job->graph->nodes.items[i];
        found = node->pad == pad && (found == NO_INDEX || node->layer == side) ? i : found;
    }
    return found;
}

lc_status copper_graph_build(const pcb *board, const board_wire *wire, copper_graph *graph,
                             lc_error *error)
{
    builder job = {.board = board, .graph = graph};
    gather(&job, wire);
    TRY(arena_status(&graph->memory, error));
    const size_t lands_end = graph->nodes.count;
    const bool fits = lands_end <= 2 * (size_t)MOST_WIRE_ITEMS;
    for (size_t i = 2 * job.tracks.count; fits && i < lands_end; i++) {
        join_land(&job, 2 * job.tracks.count, i);
    }
    for (size_t i = 0; fits && i < job.tracks.count && !is_stopped(graph); i++) {
        for (size_t k = 0; k < i; k++) {
            join_tracks(&job, i, k);
        }
    }
    if (fits) {
        join_by_fills(&job, wire, lands_end);
        join_through_parts(&job, wire, lands_end);
    }
    for (size_t i = 1; i < wire->net_count; i++) {
        connect(graph, (graph_edge){EDGE_PART, node_of_pad(&job, wire->bridges[i][0]),
                                    node_of_pad(&job, wire->bridges[i][1]), 0, 0, PART_COST, 0});
    }
    TRY(arena_status(&graph->memory, error));
    join_stops(&job);
    if (!fits || graph->edges.count >= MOST_GRAPH_EDGES) {
        return error_set(error, LC_ERROR_LIMIT,
                         "%s has over %d tracks and vias, or too many that overlap; clean up its "
                         "tracks in KiCad",
                         board->nets.items[wire->nets[0]], MOST_WIRE_ITEMS);
    }
    return arena_status(&graph->memory, error);
}

typedef struct queued {
    double cost;
    size_t node;
} queued;

/* A binary heap with the least cost first. */
typedef struct queue {
    queued *items;
    size_t count;
} queue;

static void push(queue *heap, queued item)
{
    size_t at = heap->count++;
    for (; at > 0 && heap->items[(at - 1) / 2].cost > item.cost; at = (at - 1) / 2) {
        heap->items[at] = heap->items[(at - 1) / 2];
    }
    heap->items[at] = item;
}

static queued pop(queue *heap)
{
    const queued least = heap->items[0];
    const queued last = heap->items[--heap->count];
    size_t at = 0;
    for (size_t child = 1; child < heap->count; child = 2 * at + 1) {
        child += child + 1 < heap->count && heap->items[child + 1].cost < heap->items[child].cost;
        if (heap->items[child].cost >= last.cost) {
            break;
        }
        heap->items[at] = heap->items[child];
        at = child;
    }
    heap->items[at] = last;
    return least;
}

lc_status copper_graph_search(copper_graph *graph, lc_error *error)
{
    graph_node *nodes = graph->nodes.items;
    queue heap = {
        arena_array(&graph->memory, graph->nodes.count + graph->edges.count, sizeof(queued)), 0};
    if (!heap.items) {
        return error_no_memory(error);
    }
    for (size_t i = 0; i < graph->nodes.count; i++) {
        nodes[i].arrival = NO_INDEX;
        nodes[i].length = 0;
        nodes[i].source = i;
        if (nodes[i].cost == 0) {
            push(&heap, (queued){0, i});
        }
    }
    while (heap.count > 0) {
        const queued next = pop(&heap);
        const graph_node *from = &nodes[next.node];
        size_t index = next.cost > from->cost ? NO_INDEX : from->first_edge;
        for (; index != NO_INDEX; index = graph->edges.items[index].next) {
            const graph_edge *edge = &graph->edges.items[index];
            graph_node *to = &nodes[edge->to];
            if (from->cost + edge->cost < to->cost) {
                to->cost = from->cost + edge->cost;
                to->length = from->length + edge->length;
                to->arrival = index;
                to->source = from->source;
                push(&heap, (queued){to->cost, edge->to});
            }
        }
    }
    return LC_OK;
}

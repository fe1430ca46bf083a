#include "board/extract/copper_map.h"

#include "board/geometry.h"

#define LEAST_CELL 1e-3
#define MOST_CELLS_ACROSS 300.0
/* Holes are entered with this margin, so that their antipads are found from within. */
#define HOLE_MARGIN 1e-3

enum {
    MOST_ENTRIES = 20000000
};

typedef struct cell_range {
    size_t first, end;
} cell_range;

static cell_range cells_between(const copper_map *map, double from, double to, size_t count)
{
    const double first = fmax(floor(from / map->cell), 0);
    const double end = fmin(floor(to / map->cell) + 1, (double)count);
    return first < end ? (cell_range){(size_t)first, (size_t)end} : (cell_range){0, 0};
}

static cell_range rows_of(const copper_map *map, const outline *line)
{
    const double a = cimag(line->start - map->low);
    const double b = cimag(line->end - map->low);
    return cells_between(map, fmin(a, b) - line->radius, fmax(a, b) + line->radius, map->rows);
}

/* The cells of one row that the line's copper may touch. */
static cell_range columns_of(const copper_map *map, const outline *line, size_t row)
{
    const double complex a = line->start - map->low;
    const double complex step = line->end - line->start;
    double from = 0;
    double to = 1;
    if (cimag(step) != 0) {
        from = ((double)row * map->cell - line->radius - cimag(a)) / cimag(step);
        to = from + (map->cell + 2 * line->radius) / cimag(step);
    }
    const double x0 = creal(a) + fmin(fmax(from, 0), 1) * creal(step);
    const double x1 = creal(a) + fmin(fmax(to, 0), 1) * creal(step);
    return cells_between(map, fmin(x0, x1) - line->radius, fmax(x0, x1) + line->radius,
                         map->columns);
}

static void enter(arena *memory, copper_map *map, size_t layer, outline line)
{
    outline wide = line;
    wide.radius += line.kind == OUTLINE_HOLE ? HOLE_MARGIN : 0;
    const size_t before = map->entries.count;
    const cell_range rows = rows_of(map, &wide);
    for (size_t row = rows.first; row < rows.end && map->entries.count < MOST_ENTRIES; row++) {
        const cell_range columns = columns_of(map, &wide, row);
        for (size_t column = columns.first; column < columns.end; column++) {
            uint32_t *head = &map->cells[(layer * map->rows + row) * map->columns + column];
            const map_entry entry = {(uint32_t)map->outlines.count, *head};
            LIST_ADD(memory, map->entries, entry);
            *head = (uint32_t)map->entries.count;
        }
    }
    if (map->entries.count > before) {
        LIST_ADD(memory, map->outlines, line);
    }
}

static void enter_fills(arena *memory, copper_map *map, bool *has_fill)
{
    const pcb *board = map->board;
    for (size_t i = 0; i < board->fills.count; i++) {
        const pcb_fill *fill = &board->fills.items[i];
        const double complex *corners = board->corners.items + fill->first_corner;
        has_fill[fill->net] = true;
        for (size_t k = 0; !map->is_own[fill->net] && k < fill->corner_count; k++) {
            const outline edge = {corners[k],  corners[(k + 1) % fill->corner_count],
                                  fill->reach, OUTLINE_FILL,
                                  fill->net,   NO_INDEX,
                                  NULL};
            enter(memory, map, fill->layer, edge);
        }
    }
}

static void enter_holes(arena *memory, copper_map *map)
{
    const pcb *board = map->board;
    for (size_t i = 0; i < board->vias.count; i++) {
        const pcb_via *via = &board->vias.items[i];
        const outline hole = {via->at,  via->at,  via->size / 2, OUTLINE_HOLE,
                              via->net, NO_INDEX, NULL};
        for (size_t layer = via->top; layer <= via->bottom; layer++) {
            enter(memory, map, layer, hole);
        }
    }
    for (size_t i = 0; i < board->pads.count; i++) {
        const pcb_pad *pad = &board->pads.items[i];
        const double radius = fmax(creal(pad->high - pad->low), cimag(pad->high - pad->low)) / 2;
        const outline hole = {pad->at, pad->at, radius, OUTLINE_HOLE, pad->net, NO_INDEX, NULL};
        for (size_t layer = 0; pad->drill > 0 && layer < board->layer_count; layer++) {
            enter(memory, map, layer, hole);
        }
    }
}

static void enter_tracks(arena *memory, copper_map *map, const routed_link *routed,
                         const bool *has_fill)
{
    for (size_t i = 0; i < map->board->tracks.count; i++) {
        const pcb_track *track = &map->board->tracks.items[i];
        const bool is_guard =
            has_fill[track->net] || net_name_is_supply(map->board->nets.items[track->net]);
        if (!map->is_own[track->net]) {
            enter(memory, map, track->layer,
                  (outline){track->start, track->end, track->width / 2,
                            is_guard ? OUTLINE_GUARD : OUTLINE_SIGNAL, track->net, NO_INDEX, NULL});
        }
    }
    for (size_t wire = 0; wire < routed->wire_count; wire++) {
        for (size_t i = 0; i < routed->paths[wire].steps.count; i++) {
            const path_step *step = &routed->paths[wire].steps.items[i];
            if (step->kind == STEP_TRACK) {
                enter(memory, map, step->layer,
                      (outline){step->start, step->end, step->width / 2, OUTLINE_WIRE, step->net,
                                wire, step});
            }
        }
    }
}

static void lay_out_cells(const routed_link *routed, copper_map *map)
{
    double complex low = routed->board->pads.items[routed->paths[0].from_pad].at;
    double complex high = low;
    for (size_t wire = 0; wire < routed->wire_count; wire++) {
        for (size_t i = 0; i < routed->paths[wire].steps.count; i++) {
            const path_step *step = &routed->paths[wire].steps.items[i];
            low = lower_corner(low, lower_corner(step->start, step->end));
            high = upper_corner(high, upper_corner(step->start, step->end));
        }
    }
    const double complex size = high - low + 2 * MAP_REACH * (1 + I);
    map->low = low - MAP_REACH * (1 + I);
    map->cell = fmax(LEAST_CELL, fmax(creal(size), cimag(size)) / MOST_CELLS_ACROSS);
    map->columns = (size_t)(creal(size) / map->cell) + 1;
    map->rows = (size_t)(cimag(size) / map->cell) + 1;
}

lc_status copper_map_build(arena *memory, const routed_link *routed, copper_map *map,
                           lc_error *error)
{
    const pcb *board = routed->board;
    *map = (copper_map){.board = board};
    lay_out_cells(routed, map);
    map->cells =
        arena_array(memory, board->layer_count * map->rows * map->columns, sizeof(uint32_t));
    map->is_own = arena_array(memory, board->nets.count, sizeof(bool));
    bool *has_fill = arena_array(memory, board->nets.count, sizeof(bool));
    if (!map->cells || !map->is_own || !has_fill) {
        return error_no_memory(error);
    }
    for (size_t wire = 0; wire < routed->wire_count; wire++) {
        for (size_t i = 0; i < routed_wire(routed, wire)->net_count; i++) {
            map->is_own[routed_wire(routed, wire)->nets[i]] = true;
        }
    }
    enter_fills(memory, map, has_fill);
    enter_holes(memory, map);
    enter_tracks(memory, map, routed, has_fill);
    if (map->entries.count >= MOST_ENTRIES) {
        return error_set(error, LC_ERROR_LIMIT,
                         "there is too much copper round the link; save a copy of the board "
                         "without the zones that it does not pass");
    }
    return arena_status(memory, error);
}

void copper_map_visit(const copper_map *map, size_t layer, double complex start, double complex end,
                      outline_visitor *visit, void *context)
{
    const outline line = {.start = start, .end = end};
    const cell_range rows = rows_of(map, &line);
    for (size_t row = rows.first; row < rows.end; row++) {
        const cell_range columns = columns_of(map, &line, row);
        for (size_t column = columns.first; column < columns.end; column++) {
            uint32_t next = map->cells[(layer * map->rows + row) * map->columns + column];
            for (; next != 0; next = map->entries.items[next - 1].next) {
                visit(&map->outlines.items[map->entries.items[next - 1].outline], context);
            }
        }
    }
}

/* In the ray's frame, where it runs along x: the copper is two discs and the band between them. */
double outline_range(const outline *found, double complex origin, double complex direction)
{
    const double along[] = {dot(direction, found->start - origin),
                            dot(direction, found->end - origin)};
    const double aside[] = {cross(direction, found->start - origin),
                            cross(direction, found->end - origin)};
    const double radius = found->radius;
    if ((aside[0] > radius && aside[1] > radius) || (aside[0] < -radius && aside[1] < -radius)) {
        return INFINITY;
    }
    double range = INFINITY;
    for (size_t end = 0; end < 2; end++) {
        if (fabs(aside[end]) < radius && along[end] > 0) {
            range = fmin(range, along[end] - sqrt(radius * radius - aside[end] * aside[end]));
        }
    }
    const double rise = aside[1] - aside[0];
    if (rise != 0) {
        const double run = along[1] - along[0];
        const double length = sqrt(rise * rise + run * run);
        /* The band's near side is its centre line moved by the radius along its normal. */
        const double share = (-aside[0] - radius * run / length * copysign(1, rise)) / rise;
        const double centre = along[0] + share * run;
        if (share >= 0 && share <= 1 && centre > 0) {
            range = fmin(range, centre - radius * fabs(rise) / length);
        }
    }
    return range;
}

const pcb_fill *copper_map_fill_at(const copper_map *map, size_t layer, double complex place)
{
    const pcb *board = map->board;
    const pcb_fill *drawn = NULL;
    for (size_t i = 0; i < board->fills.count; i++) {
        const pcb_fill *fill = &board->fills.items[i];
        if (fill->layer == layer && !map->is_own[fill->net] && fill_contains(board, fill, place)) {
            if (!fill->outline_only) {
                return fill;
            }
            drawn = fill;
        }
    }
    return drawn;
}

typedef struct crossing_search {
    double complex start, end;
    bool crosses;
} crossing_search;

static void note_crossing(const outline *found, void *context)
{
    crossing_search *search = context;
    double along = 0;
    double other = 0;
    search->crosses = search->crosses || (found->kind == OUTLINE_FILL &&
                                          lines_cross(search->start, search->end, found->start,
                                                      found->end, &along, &other));
}

const pcb_fill *copper_map_fill_after(const copper_map *map, size_t layer, double complex before,
                                      const pcb_fill *was, double complex place)
{
    crossing_search search = {before, place, false};
    copper_map_visit(map, layer, before, place, note_crossing, &search);
    return search.crosses ? copper_map_fill_at(map, layer, place) : was;
}

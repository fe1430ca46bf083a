#include "report/plot/board_figure.h"

#include "board/geometry.h"
#include "board/summary.h"

/* A larger outline is cut off, so that the link stays large enough to be followed, and is shown
 * whole in an inset. */
#define MOST_OUTLINE_IN_LINKS 2.5

enum {
    MOST_NUMBERED_FINDINGS = 40
};

/* Places in mm. The value is the copper layer from 1, and 0 lifts the pen. */
typedef struct pen {
    figure_points points;
    double *values;
    size_t count;
} pen;

typedef struct box {
    double complex low, high;
} box;

static pen pen_start(figure *plot, size_t most)
{
    pen made = {figure_new_points(plot, most), arena_array(&plot->memory, most, sizeof(double)), 0};
    made.points.count = made.values ? made.points.count : 0;
    return made;
}

static void pen_add(pen *line, double complex at, size_t value)
{
    if (line->count < line->points.count) {
        line->points.x[line->count] = creal(at) * 1e3;
        line->points.y[line->count] = cimag(at) * 1e3;
        line->values[line->count++] = (double)value;
    }
}

static void pen_finish(figure *plot, const char *group, const char *label, pen line)
{
    line.points.count = line.count;
    figure_add_cells(plot, group, label, series_of(line.points), line.values);
}

static void include(box *view, double complex at)
{
    *view = (box){lower_corner(view->low, at), upper_corner(view->high, at)};
}

static const char *lane_label(figure *plot, const link_summary *link, size_t lane)
{
    return arena_format(&plot->memory, "%zu %s", lane + 1,
                        link->wires[lane * link->wires_per_lane].name);
}

static void draw_lane(figure *plot, const link_summary *link, size_t lane, pen *vias, box *view)
{
    const wire_summary *wires = link->wires + lane * link->wires_per_lane;
    size_t steps = 0;
    for (size_t i = 0; i < link->wires_per_lane; i++) {
        steps += wires[i].step_count;
    }
    pen line = pen_start(plot, 3 * steps);
    for (const wire_summary *wire = wires; wire < wires + link->wires_per_lane; wire++) {
        for (const drawn_step *step = wire->steps; step < wire->steps + wire->step_count; step++) {
            include(view, step->start);
            include(view, step->end);
            if (step->is_via) {
                pen_add(vias, step->start, step->layer + 1);
                continue;
            }
            if (step == wire->steps || step[-1].is_via) {
                pen_add(&line, step->start, 0);
                pen_add(&line, step->start, step->layer + 1);
            }
            pen_add(&line, step->end, step->layer + 1);
        }
    }
    pen_finish(plot, arena_format(&plot->memory, "lane_%zu", lane), lane_label(plot, link, lane),
               line);
}

static void draw_outline(figure *plot, const board_summary *board, box *view)
{
    pen line = pen_start(plot, 3 * board->outline_count);
    box whole = *view;
    for (const pcb_edge *edge = board->outline; edge < board->outline + board->outline_count;
         edge++) {
        if (edge == board->outline || edge->start != edge[-1].end) {
            pen_add(&line, edge->start, 0);
            pen_add(&line, edge->start, 1);
        }
        pen_add(&line, edge->end, 1);
        include(&whole, edge->start);
        include(&whole, edge->end);
    }
    pen_finish(plot, "outline", "outline", line);
    const double size = distance(view->low, view->high);
    const bool fits = distance(whole.low, whole.high) < MOST_OUTLINE_IN_LINKS * size;
    const double complex margin = (fits ? 0.04 : 0.25) * size * (1 + I);
    *view = fits ? whole : *view;
    figure_set_number(plot, "inset", !fits);
    figure_set_number(plot, "left", creal(view->low - margin) * 1e3);
    figure_set_number(plot, "right", creal(view->high + margin) * 1e3);
    figure_set_number(plot, "upper", cimag(view->low - margin) * 1e3);
    figure_set_number(plot, "lower", cimag(view->high + margin) * 1e3);
}

/* The value of each mark is the finding's number. */
static size_t mark_findings(figure *plot, const lc_result *result, size_t segment)
{
    pen marks = pen_start(plot, result->findings.count);
    for (size_t i = 0; i < result->findings.count; i++) {
        const layout_finding *next = &result->findings.items[i];
        if (next->segment == segment) {
            pen_add(&marks, next->x + I * next->y, i + 1);
        }
    }
    figure_set_number(plot, "most_numbered", MOST_NUMBERED_FINDINGS);
    pen_finish(plot, "findings", "finding", marks);
    return marks.count;
}

static void name_end(figure *plot, const char *end, const char *reference, double complex at)
{
    figure_set_text(plot, arena_format(&plot->memory, "%s_name", end), reference);
    figure_set_number(plot, arena_format(&plot->memory, "%s_x", end), creal(at) * 1e3);
    figure_set_number(plot, arena_format(&plot->memory, "%s_y", end), cimag(at) * 1e3);
}

static void draw_map(figure *plot, const lc_result *result, size_t index)
{
    const board_summary *board = result->segments[index].board;
    const link_summary *link = board->links;
    const wire_summary *first = link->wires;
    box view = {first->steps[0].start, first->steps[0].start};
    size_t steps = 0;
    for (size_t i = 0; i < link->lane_count * link->wires_per_lane; i++) {
        steps += link->wires[i].step_count;
    }
    pen vias = pen_start(plot, steps);
    for (size_t lane = 0; lane < link->lane_count; lane++) {
        draw_lane(plot, link, lane, &vias, &view);
    }
    figure_set_number(plot, "lanes", (double)link->lane_count);
    pen_finish(plot, "vias", "via", vias);
    draw_outline(plot, board, &view);
    name_end(plot, "from", link->from, first->steps[0].start);
    name_end(plot, "to", link->to, first->steps[first->step_count - 1].end);
    const size_t marked = mark_findings(plot, result, index);
    figure_set_number(plot, "canvas_height", 640);
    figure_set_heading(
        plot,
        arena_format(&plot->memory, "Layout of %s on %s", link->name, result->segments[index].name),
        arena_format(&plot->memory, "from above; solid on %s, dashed on other layers%s",
                     board->layer_names[0], marked ? "; the findings are numbered" : ""));
}

static void draw_impedance(figure *plot, const segment_result *segment)
{
    const link_summary *link = segment->board->links;
    curve *lanes = arena_array(&plot->memory, link->lane_count, sizeof *lanes);
    for (size_t lane = 0; lanes && lane < link->lane_count; lane++) {
        const impedance_profile *along = &link->profiles[lane];
        lanes[lane] =
            (curve){lane_label(plot, link, lane), {along->count, along->position, along->ohm}};
    }
    figure_add_curves(plot, "lanes", lanes, lanes ? link->lane_count : 0);
    figure_set_text(plot, "start_name", link->from);
    figure_set_heading(
        plot, arena_format(&plot->memory, "Impedance along %s on %s", link->name, segment->name),
        "of the tracks' cross-sections, without vias and pads; an edge resolves "
        "about 15 mm");
}

void add_board_figures(const lc_result *result, figure_list *plots)
{
    for (size_t i = 0; i < result->segment_count; i++) {
        const board_summary *board = result->segments[i].board;
        figure *plot = board ? figure_list_add(plots, "board", "board", "x_mm,y_mm,value") : NULL;
        if (plot) {
            draw_map(plot, result, i);
        }
        plot = board && strcmp(board->stackup, "missing") != 0
                   ? figure_list_add(plots, "board-impedance", "board-impedance",
                                     "position_m,impedance_ohm")
                   : NULL;
        if (plot) {
            draw_impedance(plot, &result->segments[i]);
        }
    }
}

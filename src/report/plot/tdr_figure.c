/* Impedance along the channel, a panel for each mode, with the segments named above. */
#include <math.h>

#include "base/text/escape.h"
#include "report/plot/extent.h"
#include "report/plot/result_figures.h"
#include "report/show.h"

enum {
    NAME_ROWS = 3,
    LETTERS_ACROSS = 75, /* that fit the width of a panel */
    PANEL_PIXELS = 170,
    FRAME_PIXELS = 170
};

static const char *numbered(figure *plot, const char *variable, size_t number)
{
    return arena_format(&plot->memory, "%s_%zu", variable, number);
}

/* The lowest row in which a name from `left` to `right` touches no earlier one, or else NAN. */
static double claim_row(double *row_ends, double left, double right)
{
    for (size_t row = 0; row < NAME_ROWS; row++) {
        if (left >= row_ends[row]) {
            row_ends[row] = right;
            return (double)row;
        }
    }
    return NAN;
}

/* Past a segment of unknown delay, nothing can be placed. */
static void name_segments(figure *plot, const lc_result *result, double span)
{
    double row_ends[NAME_ROWS] = {-INFINITY, -INFINITY, -INFINITY};
    double start = 0;
    size_t count = 0;
    for (; count < result->segment_count && isfinite(result->segments[count].delay_s); count++) {
        const segment_result *segment = &result->segments[count];
        const double middle = start + segment->delay_s / 2;
        const double half_name =
            span * (double)(text_width(segment->name) + 1) / LETTERS_ACROSS / 2;
        figure_set_text(plot, numbered(plot, "name", count), segment->name);
        figure_set_number(plot, numbered(plot, "start", count), start);
        figure_set_number(plot, numbered(plot, "row", count),
                          claim_row(row_ends, middle - half_name, middle + half_name));
        start += segment->delay_s;
    }
    figure_set_number(plot, numbered(plot, "start", count), start);
    figure_set_number(plot, "segments", (double)count);
}

static void add_panel(figure *plot, size_t panel, const char *mode, const curve *lanes,
                      size_t count)
{
    curve *named = arena_array(&plot->memory, count, sizeof *named);
    if (!named) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        named[i] =
            (curve){arena_format(&plot->memory, "%s, %s", lanes[i].label, mode), lanes[i].points};
    }
    /* Never less than 10 % either way, or ripple of no account would fill the panel. */
    const extent reach = extent_of_curves(lanes, count, INFINITY);
    const double middle = (reach.bottom + reach.top) / 2;
    const double half = fmax(0.1 * fabs(middle), 0.6 * (reach.top - reach.bottom));
    figure_set_text(plot, numbered(plot, "mode", panel), mode);
    figure_set_number(plot, numbered(plot, "low", panel), fmax(0, middle - half));
    figure_set_number(plot, numbered(plot, "high", panel), middle + half);
    figure_add_curves(plot, numbered(plot, "panel", panel), named, count);
}

void add_tdr_figure(const lc_result *result, figure_list *plots)
{
    const tdr_picture *tdr = result->tdr;
    if (!tdr) {
        return;
    }
    static const char *const names[] = {"differential", "common", "single-ended"};
    const curve *const modes[] = {tdr->differential, tdr->common, tdr->single_ended};
    extent reaches[COUNT_OF(modes)];
    extent reach = extent_of_curves(NULL, 0, INFINITY);
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        reaches[i] = extent_of_curves(modes[i], modes[i] ? tdr->lane_count : 0, INFINITY);
        reach = extent_join(reach, reaches[i]);
    }
    figure *plot =
        reach.top > 0 ? figure_list_add(plots, "tdr", "tdr", "time_s,impedance_ohm") : NULL;
    if (!plot) {
        return;
    }
    figure_head_for(plot, result, "Impedance (TDR)",
                    arena_format(&plot->memory,
                                 "a step of %s (20-80 %%) from the transmitter; shorter features "
                                 "are smoothed",
                                 show_amount(tdr->rise, "s").text));
    figure_set_view(plot, reach);
    name_segments(plot, result, reach.right - reach.left);
    size_t panels = 0;
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        if (modes[i] && reaches[i].top > 0) {
            add_panel(plot, panels++, names[i], modes[i], tdr->lane_count);
        }
    }
    figure_set_number(plot, "panels", (double)panels);
    figure_set_number(plot, "canvas_height", (double)(FRAME_PIXELS + PANEL_PIXELS * panels));
}

/* Plots of the worst lane's eye, and of what makes it. */
#include <math.h>
#include <stdlib.h>

#include "report/plot/density.h"
#include "report/plot/extent.h"
#include "report/plot/result_figures.h"
#include "report/show.h"

static void add_masks(figure *plot, const eye_mask *mask, const eye_picture *picture)
{
    enum {
        CORNERS = 5
    };
    static const double shapes[][2][CORNERS] = {
        [MASK_RECTANGLE] = {{-1, 1, 1, -1, -1}, {-1, -1, 1, 1, -1}},
        [MASK_DIAMOND] = {{-1, 0, 1, 0, -1}, {0, -1, 0, 1, 0}}};
    curve masks[COUNT_OF(picture->thresholds_v)];
    for (size_t i = 0; i < picture->threshold_count; i++) {
        const figure_points outline = figure_new_points(plot, CORNERS);
        for (size_t k = 0; k < outline.count; k++) {
            outline.x[k] = shapes[mask->shape][0][k] * mask->width / 2;
            outline.y[k] = shapes[mask->shape][1][k] * mask->height / 2 + picture->thresholds_v[i];
        }
        masks[i] = (curve){"mask", series_of(outline)};
    }
    figure_add_curves(plot, "masks", masks, picture->threshold_count);
}

static const char *opening_caption(figure *plot, const lc_result *result)
{
    const eye_result *eye = result->eye;
    const eye_metrics *lane = &eye->lanes[eye->picture->lane];
    return arena_format(&plot->memory, "lane %zu at BER %s: %s; the mask of %s %s (ratio %s)",
                        eye->picture->lane + 1, show_ber(eye->ber).text,
                        show_opening(lane->height_v, lane->width_ui).text,
                        show_opening(result->mask.height, result->mask.width).text,
                        lane->mask_ratio >= 1 ? "fits" : "does not fit",
                        show_amount(lane->mask_ratio, "ratio").text);
}

static const char *equaliser_caption(figure *plot, const eye_result *eye)
{
    buffer phrase = {0};
    equaliser_describe(&eye->equaliser, &phrase);
    return arena_format(&plot->memory, "lane %zu, with %s", eye->picture->lane + 1,
                        buffer_keep(&phrase, &plot->memory));
}

static void fill_density(figure *plot, const lc_result *result, const eye_picture *picture)
{
    const size_t columns = density_columns(picture);
    double *hits = arena_array(&plot->memory, picture->rows * columns, sizeof *hits);
    if (!hits) {
        return;
    }
    density_refine(picture, hits);
    const double wide = (picture->last_ui - picture->first_ui) / (double)columns;
    const double high = (picture->top_v - picture->bottom_v) / (double)(picture->rows - 1);
    const figure_points cells = figure_new_points(plot, picture->rows * columns);
    double most = 0;
    for (size_t i = 0; i < cells.count; i++) {
        const size_t row = i / columns;
        cells.x[i] = picture->first_ui + wide * ((double)(i % columns) + 0.5);
        cells.y[i] = picture->bottom_v + high * (double)row;
        most = fmax(most, hits[i]);
    }
    const bool is_triggered = result->signalling != SIGNALLING_DPHY;
    figure_head_for(plot, result, is_triggered ? "Triggered eye" : "Eye",
                    opening_caption(plot, result));
    figure_set_view(plot, (extent){picture->first_ui, picture->last_ui,
                                   picture->bottom_v - high / 2, picture->top_v + high / 2});
    figure_set_number(plot, "most_hits", most);
    plot->is_summary = true;
    figure_add_cells(plot, "cells", "density", series_of(cells), hits);
    add_masks(plot, &result->mask, picture);
}

static const char *ber_label(figure *plot, double ber)
{
    return arena_format(&plot->memory, "BER %s", show_ber(ber).text);
}

static int by_falling_ber(const void *first, const void *second)
{
    const eye_contour *a = first;
    const eye_contour *b = second;
    return (a->ber < b->ber) - (a->ber > b->ber);
}

static void fill_contours(figure *plot, const lc_result *result, const eye_picture *picture)
{
    const size_t count = picture->contour_count;
    eye_contour *sorted = arena_copy(&plot->memory, picture->contours, count, sizeof *sorted);
    curve *outlines = arena_array(&plot->memory, count, sizeof *outlines);
    if (!sorted || !outlines) {
        return;
    }
    qsort(sorted, count, sizeof *sorted, by_falling_ber);
    for (size_t i = 0; i < count; i++) {
        outlines[i] = (curve){ber_label(plot, sorted[i].ber), sorted[i].outline};
    }
    figure_head_for(plot, result, "BER contours", opening_caption(plot, result));
    const extent reach = extent_of_curves(outlines, count, INFINITY);
    double volts = fmax(fabs(reach.bottom), fabs(reach.top));
    for (size_t i = 0; i < picture->threshold_count; i++) {
        volts = fmax(volts, fabs(picture->thresholds_v[i]) + result->mask.height / 2);
    }
    const double time = fmax(0.5, fmax(fabs(reach.left), fabs(reach.right))) + 0.05;
    figure_set_view(plot, (extent){-time, time, -1.15 * volts, 1.15 * volts});
    figure_set_text(plot, "judged", ber_label(plot, result->eye->ber));
    figure_add_curves(plot, "contours", outlines, count);
    add_masks(plot, &result->mask, picture);
}

static void fill_bathtub(figure *plot, const lc_result *result, const eye_picture *picture)
{
    const double ber = result->eye->ber;
    figure_head_for(plot, result, "Bathtub", opening_caption(plot, result));
    const extent reach = extent_of_series(picture->bathtub, INFINITY);
    figure_set_view(plot, (extent){reach.left, reach.right, ber * 1e-4, 1});
    figure_set_number(plot, "ber", ber);
    figure_set_text(plot, "judged", ber_label(plot, ber));
    figure_set_number(plot, "mask_width", result->mask.width);
    figure_add_series(plot, "bathtub", "bathtub", picture->bathtub);
}

/* From just before the pulse until both it and its cursors have died away. */
static extent pulse_view(const eye_picture *picture)
{
    const extent reach = extent_join(extent_of_series(picture->pulse, INFINITY),
                                     extent_of_series(picture->unequalised_pulse, INFINITY));
    const double visible = 0.01 * reach.top;
    double right = fmax(5, extent_of_series(picture->dfe_taps, INFINITY).right);
    for (size_t i = 0; i < picture->cursors.count; i++) {
        right = fabs(picture->cursors.y[i]) > visible ? fmax(right, picture->cursors.x[i]) : right;
    }
    const double room = 0.08 * (reach.top - reach.bottom);
    return (extent){fmax(reach.left, -3), fmin(reach.right, right + 2), reach.bottom - room,
                    reach.top + room};
}

/* A DFE changes neither the pulse nor the response. */
static bool shapes_the_signal(const equaliser_choice *choice)
{
    return choice->deemphasis_db != 0 || choice->has_ctle;
}

static void add_before_and_after(figure *plot, const eye_result *eye, xy_series before,
                                 xy_series after)
{
    const bool has_both = shapes_the_signal(&eye->equaliser) && before.count > 0 && after.count > 0;
    figure_add_series(plot, "before", "no equaliser", has_both ? before : (xy_series){0});
    figure_add_series(plot, "after", has_both ? "equalised" : "channel",
                      after.count > 0 ? after : before);
}

static void fill_pulse(figure *plot, const lc_result *result, const eye_picture *picture)
{
    figure_head_for(plot, result, "Pulse response", equaliser_caption(plot, result->eye));
    figure_set_view(plot, pulse_view(picture));
    figure_add_series(plot, "cursors", "cursors", picture->cursors);
    figure_add_series(plot, "taps", "DFE taps", picture->dfe_taps);
    add_before_and_after(plot, result->eye, picture->unequalised_pulse, picture->pulse);
}

static void fill_response(figure *plot, const lc_result *result, const eye_picture *picture)
{
    const double right = 1.5 * result->symbol_rate;
    const extent reach = extent_join(extent_of_series(picture->response, right),
                                     extent_of_series(picture->equalised_response, right));
    figure_head_for(plot, result, "Frequency response", equaliser_caption(plot, result->eye));
    figure_set_view(plot, (extent){0, reach.right, floor(fmax(reach.bottom, reach.top - 60) - 1),
                                   ceil(reach.top + 0.5)});
    figure_set_number(plot, "half_rate", result->symbol_rate / 2);
    add_before_and_after(plot, result->eye, picture->response, picture->equalised_response);
}

void add_eye_figures(const lc_result *result, figure_list *plots)
{
    const eye_picture *picture = result->eye ? result->eye->picture : NULL;
    if (!picture) {
        return;
    }
    const struct {
        const char *name, *columns;
        void (*fill)(figure *plot, const lc_result *result, const eye_picture *picture);
        bool has_data;
    } kinds[] = {{"eye", "time_ui,voltage_v,hits", fill_density,
                  picture->density && picture->rows > 1 && picture->columns > 1},
                 {"contours", "time_ui,voltage_v", fill_contours, picture->contour_count > 0},
                 {"bathtub", "time_ui,ber", fill_bathtub, picture->bathtub.count > 0},
                 {"pulse", "time_ui,voltage_v", fill_pulse, picture->pulse.count > 0},
                 {"response", "frequency_hz,level_db", fill_response, picture->response.count > 0}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        figure *plot = kinds[i].has_data
                           ? figure_list_add(plots, kinds[i].name, kinds[i].name, kinds[i].columns)
                           : NULL;
        if (plot) {
            kinds[i].fill(plot, result, picture);
        }
    }
}

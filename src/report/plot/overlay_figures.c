/* Candidates over one another: the best few in colour, the rest faint. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "report/plot/extent.h"
#include "report/plot/study_figures.h"
#include "report/show.h"
#include "study/results/provenance.h"

enum {
    MOST_OVERLAID = 200,
    MOST_NAMED = 6,
    ENVELOPE_POINTS = 160
};

typedef enum curve_group {
    GROUP_NAMED,
    GROUP_PASSING,
    GROUP_OTHERS,
    GROUP_COUNT
} curve_group;

/* One plot in the making. Its limit is the first candidate's. */
typedef struct overlay {
    size_t plot; /* in the list */
    const char *key;
    xy_series limit;
    bool is_ceiling, is_mask;
    double right;
    curve curves[GROUP_COUNT][MOST_OVERLAID];
    size_t counts[GROUP_COUNT];
} overlay;

typedef struct overlays {
    const report_content *content;
    figure_list *plots;
    overlay *items;
    size_t count, capacity;
    size_t rank; /* of the candidate in hand, from 1 */
    arena memory;
} overlays;

/* What one candidate has for one plot. */
typedef struct layer {
    const char *key, *name, *title;
    const curve *lanes;
    size_t lane_count;
    xy_series limit;
    bool is_ceiling, is_mask;
    double right;
} layer;

static lc_status start_overlay(overlays *all, const layer *first, lc_error *error)
{
    overlay *items = memory_grow(all->items, &all->capacity, all->count + 1, sizeof *items, error);
    all->items = items ? items : all->items;
    figure *plot =
        figure_list_add(all->plots, arena_format(&all->memory, "overlay-%s", first->name),
                        "overlay", "frequency_hz,level_db");
    if (!items || !plot) {
        return error_no_memory(error);
    }
    figure_set_heading(plot, first->title, NULL);
    const size_t count = first->limit.count;
    items[all->count++] =
        (overlay){.plot = all->plots->count - 1,
                  .key = arena_text(&all->memory, first->key),
                  .limit = {count, arena_copy(&plot->memory, first->limit.x, count, sizeof(double)),
                            arena_copy(&plot->memory, first->limit.y, count, sizeof(double))},
                  .is_ceiling = first->is_ceiling,
                  .is_mask = first->is_mask,
                  .right = first->right};
    return arena_status(&plot->memory, error);
}

/* The worst point of any lane in each stretch of frequency, so no peak or notch is lost. */
static xy_series envelope(figure *plot, const overlay *onto, const layer *from)
{
    const figure_points worst = figure_new_points(plot, ENVELOPE_POINTS + 1);
    const double sign = onto->is_ceiling ? 1 : -1;
    for (size_t i = 0; i < worst.count; i++) {
        worst.x[i] = worst.y[i] = NAN;
    }
    for (size_t lane = 0; lane < from->lane_count; lane++) {
        const xy_series *points = &from->lanes[lane].points;
        for (size_t i = 0; i < points->count; i++) {
            const double place = points->x[i] / onto->right * ENVELOPE_POINTS;
            const size_t bin = place >= 0 && place < ENVELOPE_POINTS + 1 ? (size_t)place : SIZE_MAX;
            if (bin < worst.count && isfinite(points->y[i]) &&
                !(sign * points->y[i] <= sign * worst.y[bin])) {
                worst.x[bin] = points->x[i];
                worst.y[bin] = points->y[i];
            }
        }
    }
    return series_of(worst);
}

static bool same_series(xy_series first, xy_series second)
{
    bool same = first.count == second.count;
    for (size_t i = 0; same && i < first.count; i++) {
        same = first.x[i] == second.x[i] && first.y[i] == second.y[i];
    }
    return same;
}

static lc_status add_layer(overlays *all, const record *item, const layer *from, lc_error *error)
{
    size_t place = 0;
    while (place < all->count && strcmp(all->items[place].key, from->key) != 0) {
        place++;
    }
    if (place == all->count) {
        TRY(start_overlay(all, from, error));
    }
    overlay *onto = &all->items[place];
    if (!same_series(onto->limit, from->limit)) {
        return LC_OK; /* a channel file with its own rate would be shown against the wrong limit */
    }
    figure *plot = &all->plots->items[onto->plot];
    const curve_group group = all->rank <= MOST_NAMED                    ? GROUP_NAMED
                              : item->result->verdict == LC_VERDICT_PASS ? GROUP_PASSING
                                                                         : GROUP_OTHERS;
    if (onto->counts[group] < MOST_OVERLAID) {
        onto->curves[group][onto->counts[group]++] =
            (curve){arena_format(&plot->memory, "%zu. %s", all->rank, item->label),
                    envelope(plot, onto, from)};
    }
    return LC_OK;
}

static lc_status add_loss(overlays *all, const record *item, const lc_result *result,
                          lc_error *error)
{
    double *x = arena_array(&all->memory, result->check_count, 2 * sizeof *x);
    TRY(arena_status(&all->memory, error));
    double *y = x + result->check_count;
    layer loss = {.key = "",
                  .name = "insertion-loss",
                  .title = "Insertion loss",
                  .lanes = result->loss_curves,
                  .lane_count = result->lane_count,
                  .limit = {0, x, y},
                  .right = result->symbol_rate};
    for (size_t i = 0; i < result->check_count; i++) {
        const lc_check *check = &result->checks[i].check;
        if (result->checks[i].is_loss && isfinite(check->frequency_hz + check->limit)) {
            x[loss.limit.count] = check->frequency_hz;
            y[loss.limit.count++] = check->limit;
            loss.right = fmax(loss.right, 1.15 * check->frequency_hz);
        }
    }
    return result->loss_curves ? add_layer(all, item, &loss, error) : LC_OK;
}

static lc_status add_layers(overlays *all, const record *item, const lc_result *result,
                            lc_error *error)
{
    TRY(add_loss(all, item, result, error));
    for (size_t i = 0; i < result->check_count; i++) {
        const lc_check *check = &result->checks[i].check;
        const sweep_picture *picture = result->checks[i].picture;
        if (picture) {
            const layer masked = {
                .key = arena_format(&all->memory, "%s %s", check->profile, check->id),
                .name = check->id,
                .title = arena_format(&all->memory, "%s (%s)",
                                      picture->title ? picture->title : check->id, check->profile),
                .lanes = picture->curves,
                .lane_count = picture->curve_count,
                .limit = picture->mask,
                .is_ceiling = picture->is_ceiling,
                .is_mask = true,
                .right = 1.2 * extent_of_series(picture->mask, INFINITY).right};
            TRY(add_layer(all, item, &masked, error));
        }
    }
    return LC_OK;
}

/* One that cannot be checked again is left out, which the caption's count shows. */
static lc_status add_candidate(void *context, const record *item, lc_error *error)
{
    overlays *all = context;
    all->rank++;
    lc_result *result = NULL;
    if (item->result->verdict == LC_VERDICT_ERROR ||
        record_replay(item, false, all->content->cache, &result, NULL) != LC_OK) {
        return LC_OK;
    }
    const lc_status status = add_layers(all, item, result, error);
    lc_result_free(result);
    return status;
}

static void finish_overlay(const overlay *made, figure *plot, size_t candidates)
{
    static const char *const groups[GROUP_COUNT] = {"named", "passing", "others"};
    const extent limit = extent_of_series(made->limit, INFINITY);
    extent curves = {NAN, NAN, NAN, NAN};
    size_t drawn = 0;
    for (curve_group group = GROUP_NAMED; group < GROUP_COUNT; group++) {
        figure_add_curves(plot, groups[group], made->curves[group], made->counts[group]);
        curves = extent_join(curves,
                             extent_of_curves(made->curves[group], made->counts[group], INFINITY));
        drawn += made->counts[group];
    }
    figure_add_series(plot, "mask", "mask", made->is_mask ? made->limit : (xy_series){0});
    figure_add_series(plot, "limits", "limit", made->is_mask ? (xy_series){0} : made->limit);
    figure_set_number(plot, "is_ceiling", made->is_ceiling);
    const extent seen = extent_join(curves, limit);
    const double depth_db = 30; /* under the limit; more would flatten what is judged */
    const double bottom = fmax(seen.bottom, limit.bottom - depth_db);
    figure_set_view(plot, (extent){0, made->right, floor(bottom - 0.5),
                                   made->is_ceiling ? ceil(seen.top + 3) : ceil(seen.top - 0.05)});
    figure_set_heading(plot, plot->heading,
                       arena_format(&plot->memory,
                                    "the worst lane of %zu of %zu candidate%s, by rank%s", drawn,
                                    candidates, show_plural(candidates),
                                    curves.top < bottom ? "; all lie below the frame" : ""));
}

lc_status overlay_figures(const report_content *content, figure_list *plots, lc_error *error)
{
    overlays all = {.content = content, .plots = plots};
    lc_status status = index_visit(content->results, MOST_OVERLAID, add_candidate, &all, error);
    for (size_t i = 0; status == LC_OK && i < all.count; i++) {
        finish_overlay(&all.items[i], &plots->items[all.items[i].plot], content->results->count);
    }
    status = status == LC_OK ? arena_status(&all.memory, error) : status;
    free(all.items);
    arena_free(&all.memory);
    return status;
}

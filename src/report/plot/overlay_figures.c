/* A study's channels over one another: the first few in colour, the rest faint. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "report/plot/limit_figure.h"
#include "report/plot/study_figures.h"
#include "report/show.h"
#include "study/results/provenance.h"

enum {
    MOST_CANDIDATES = 200,
    MOST_OF_BATCH = 20, /* each is checked again, which a batch should not have to wait for */
    MOST_NAMED = 6,
    MOST_LOSS_PLOTS = 4, /* channel files may have rates of their own, and so other limits */
    ENVELOPE_POINTS = 160
};

typedef enum curve_group {
    GROUP_NAMED,
    GROUP_PASSING,
    GROUP_OTHERS,
    GROUP_COUNT
} curve_group;

/* What one channel has for one plot. */
typedef struct layer {
    const char *key; /* empty for loss */
    const char *name, *title;
    const sweep_picture *picture;
    loss_limits limits; /* of any other plot than loss, its one mask */
    const lc_check *tightest;
    double right, half_rate;
    short_text rate;
} layer;

/* One plot in the making, of the channels that share the first one's limits. */
typedef struct overlay {
    size_t plot; /* in the list */
    const char *key;
    loss_limits limits;
    bool is_ceiling;
    double right, half_rate, lowest_judged;
    short_text rate; /* it and its half hold only while all the channels share them */
    curve *curves[PANEL_COUNT][GROUP_COUNT];
    size_t counts[GROUP_COUNT];
    const char *margins[MOST_NAMED];
    curve judged[MOST_NAMED];
} overlay;

typedef struct overlays {
    const report_content *content;
    figure_list *plots;
    overlay *items;
    size_t count, capacity;
    size_t most;    /* channels */
    size_t rank;    /* of the channel in hand, from 1 */
    bool must_name; /* it, whatever its rank */
    arena memory;
} overlays;

static bool same_series(xy_series first, xy_series second)
{
    bool same = first.count == second.count;
    for (size_t i = 0; same && i < first.count; i++) {
        same = first.x[i] == second.x[i] && first.y[i] == second.y[i];
    }
    return same;
}

static bool same_limits(const loss_limits *first, const loss_limits *second)
{
    bool same = same_series(first->spots, second->spots) && first->mask_count == second->mask_count;
    for (size_t i = 0; same && i < first->mask_count; i++) {
        same = same_series(first->masks[i].points, second->masks[i].points);
    }
    return same;
}

static loss_limits copy_limits(arena *memory, const loss_limits *limits)
{
    curve *masks = arena_array(memory, limits->mask_count, sizeof *masks);
    for (size_t i = 0; masks && i < limits->mask_count; i++) {
        masks[i] = (curve){"mask", series_copy(memory, limits->masks[i].points)};
    }
    return (loss_limits){series_copy(memory, limits->spots), masks, masks ? limits->mask_count : 0};
}

static lc_status start_overlay(overlays *all, const layer *first, lc_error *error)
{
    overlay *items = memory_grow(all->items, &all->capacity, all->count + 1, sizeof *items, error);
    all->items = items ? items : all->items;
    figure *plot = figure_list_add(
        all->plots, arena_format(&all->memory, "overlay-%s", first->name), "mask", SWEEP_COLUMNS);
    if (!items || !plot) {
        return error_no_memory(error);
    }
    figure_set_heading(plot, first->title, NULL);
    figure_set_panels(plot, first->picture);
    plot->is_summary = all->count == 0;
    overlay *made = &items[all->count++];
    *made = (overlay){.plot = all->plots->count - 1,
                      .key = arena_text(&all->memory, first->key),
                      .limits = copy_limits(&plot->memory, &first->limits),
                      .is_ceiling = first->picture->is_ceiling,
                      .right = first->right,
                      .half_rate = first->half_rate,
                      .rate = first->rate,
                      .lowest_judged = NAN};
    for (mask_panel panel = PANEL_WHOLE; panel < PANEL_COUNT; panel++) {
        for (curve_group group = GROUP_NAMED; group < GROUP_COUNT; group++) {
            made->curves[panel][group] = arena_array(&all->memory, all->most + 1, sizeof(curve));
        }
    }
    TRY(arena_status(&all->memory, error));
    return arena_status(&plot->memory, error);
}

/* `*found` is NULL if the layer would need one plot too many; the captions' counts show that. */
static lc_status find_overlay(overlays *all, const layer *from, overlay **found, lc_error *error)
{
    size_t namesakes = 0;
    *found = NULL;
    for (size_t i = 0; i < all->count; i++) {
        if (strcmp(all->items[i].key, from->key) != 0) {
            continue;
        }
        if (same_limits(&all->items[i].limits, &from->limits)) {
            *found = &all->items[i];
            return LC_OK;
        }
        namesakes++;
    }
    if (namesakes < (*from->key ? 1 : MOST_LOSS_PLOTS)) {
        TRY(start_overlay(all, from, error));
        *found = &all->items[all->count - 1];
    }
    return LC_OK;
}

/* The worst point of any lane in each stretch of frequency, so no peak or notch is lost. */
static xy_series envelope(figure *plot, const overlay *onto, const sweep_picture *from)
{
    const figure_points worst = figure_new_points(plot, ENVELOPE_POINTS + 1);
    const double sign = onto->is_ceiling ? 1 : -1;
    for (size_t i = 0; i < worst.count; i++) {
        worst.x[i] = worst.y[i] = NAN;
    }
    for (size_t lane = 0; lane < from->curve_count; lane++) {
        const xy_series *points = &from->curves[lane].points;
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

/* The last name is kept for a channel that must have one. */
static curve_group group_for(const overlays *all, const overlay *onto, const record *item)
{
    const bool is_cut = all->content->results->count > all->most;
    if (onto->counts[GROUP_NAMED] + (is_cut && !all->must_name) < MOST_NAMED) {
        return GROUP_NAMED;
    }
    return item->result->verdict == LC_VERDICT_PASS ? GROUP_PASSING : GROUP_OTHERS;
}

static lc_status add_layer(overlays *all, const record *item, const layer *from, lc_error *error)
{
    overlay *onto;
    TRY(find_overlay(all, from, &onto, error));
    const curve_group group = onto ? group_for(all, onto, item) : GROUP_COUNT;
    if (!onto || onto->counts[group] > all->most) {
        return LC_OK;
    }
    figure *plot = &all->plots->items[onto->plot];
    const size_t place = onto->counts[group]++;
    const char *label = arena_format(&plot->memory, "%zu. %s", all->rank, item->label);
    for (mask_panel panel = PANEL_WHOLE; panel < PANEL_COUNT; panel++) {
        const sweep_picture *part = picture_panel(from->picture, panel);
        if (part) {
            onto->curves[panel][group][place] =
                (curve){panel_label(plot, label, panel), envelope(plot, onto, part)};
        }
    }
    onto->half_rate = onto->half_rate == from->half_rate ? onto->half_rate : NAN;
    const lc_check *check = from->tightest;
    if (check && group == GROUP_NAMED) {
        const xy_series point = {1, &check->frequency_hz, &check->value};
        onto->margins[place] = figure_margin_of(plot, check);
        onto->judged[place] = (curve){"least margin", series_copy(&plot->memory, point)};
    }
    onto->lowest_judged = fmin(onto->lowest_judged, check ? check->value : NAN);
    return LC_OK;
}

static lc_status add_loss(overlays *all, const record *item, const lc_result *result,
                          lc_error *error)
{
    const sweep_picture picture = loss_picture(result);
    layer loss = {.key = "",
                  .name = "insertion-loss",
                  .title = picture.title,
                  .picture = &picture,
                  .limits = loss_limits_of(&all->memory, result),
                  .tightest = tightest_loss(result),
                  .half_rate = result->symbol_rate / 2,
                  .rate = show_rate(result->signalling, result->symbol_rate)};
    loss.right = loss_view_right(&loss.limits, loss.half_rate, result->symbol_rate);
    return add_layer(all, item, &loss, error);
}

static lc_status add_layers(overlays *all, const record *item, const lc_result *result,
                            lc_error *error)
{
    TRY(result->loss_curves ? add_loss(all, item, result, error) : LC_OK);
    for (size_t i = 0; i < result->check_count; i++) {
        const lc_check *check = &result->checks[i].check;
        const sweep_picture *picture = result->checks[i].picture;
        /* Its status is the record's: the waveforms, which may change that, were not run again. */
        const lc_check *recorded = result_find_check(item->result, check->id, check->profile);
        if (picture && !all->must_name) {
            curve mask = {"mask", picture->mask};
            const layer masked = {
                .key = arena_format(&all->memory, "%s %s", check->profile, check->id),
                .name = check->id,
                .title = arena_format(&all->memory, "%s (%s)",
                                      picture->title ? picture->title : check->id, check->profile),
                .picture = picture,
                .limits = {.masks = &mask, .mask_count = 1},
                .tightest = recorded,
                .right = 1.2 * extent_of_series(picture->mask, INFINITY).right,
                .half_rate = NAN};
            TRY(add_layer(all, item, &masked, error));
        }
    }
    return LC_OK;
}

/* One that cannot be checked again is left out, which the caption's count shows. */
static lc_status add_channel(overlays *all, size_t place, lc_error *error)
{
    const result_index *results = all->content->results;
    record *item;
    TRY(spool_fetch(&results->spool, results->entries[place].place, &item, error));
    all->rank = place + 1;
    lc_result *result = NULL;
    lc_status status = LC_OK;
    if (record_replay(item, false, all->content->cache, &result, NULL) == LC_OK) {
        status = add_layers(all, item, result, error);
    }
    lc_result_free(result);
    record_free(item);
    return status;
}

/* The first few, and the one with the most loss wherever it comes. */
static lc_status add_channels(overlays *all, lc_error *error)
{
    const result_index *results = all->content->results;
    size_t added = 0;
    size_t lossiest = SIZE_MAX;
    double most_loss = INFINITY;
    for (size_t i = 0; i < results->count; i++) {
        const sort_key *key = &results->entries[i].sort_key;
        const bool is_added = key->verdict != LC_VERDICT_ERROR && added++ < all->most;
        TRY(is_added ? add_channel(all, i, error) : LC_OK);
        if (key->loss_db < most_loss) {
            most_loss = key->loss_db;
            lossiest = is_added ? SIZE_MAX : i;
        }
    }
    all->must_name = true;
    return lossiest == SIZE_MAX ? LC_OK : add_channel(all, lossiest, error);
}

static extent add_curves(const overlay *made, figure *plot)
{
    static const char *const groups[GROUP_COUNT] = {"named", "passing", "others"};
    extent seen = extent_of_curves(NULL, 0, INFINITY);
    for (mask_panel panel = PANEL_WHOLE; panel < PANEL_COUNT; panel++) {
        for (curve_group group = GROUP_NAMED; group < GROUP_COUNT; group++) {
            const curve *curves = made->curves[panel][group];
            figure_add_noted_curves(plot, panel_group(plot, groups[group], panel), curves,
                                    group == GROUP_NAMED ? made->margins : NULL,
                                    made->counts[group]);
            seen = extent_join(seen, extent_of_curves(curves, made->counts[group], INFINITY));
        }
    }
    seen.right = made->right;
    return seen;
}

/* Returns whether any curve is in view. */
static bool add_mask(const overlay *made, figure *plot, extent curves)
{
    const double depth_db = 30; /* under the limit; more would flatten what is judged */
    const extent limit = extent_of_curves(made->limits.masks, 1, INFINITY);
    const extent seen = extent_join(curves, limit);
    const double bottom = fmax(seen.bottom, limit.bottom - depth_db);
    figure_set_view(plot, (extent){0, made->right, floor(bottom - 0.5),
                                   made->is_ceiling ? ceil(seen.top + 3) : ceil(seen.top - 0.05)});
    figure_add_curves(plot, "mask", made->limits.masks, 1);
    return curves.top >= bottom;
}

static lc_status finish_overlay(const overlays *all, const overlay *made, lc_error *error)
{
    figure *plot = &all->plots->items[made->plot];
    const extent seen = add_curves(made, plot);
    bool is_in_view = true;
    if (*made->key) {
        is_in_view = add_mask(made, plot, seen);
    } else {
        TRY(figure_add_loss_limits(plot, &made->limits, seen, made->lowest_judged, error));
        figure_add_curves(plot, "judged_0", made->judged, made->counts[GROUP_NAMED]);
    }
    if (isfinite(made->half_rate)) {
        figure_set_number(plot, "half_rate", made->half_rate);
        plot->heading = arena_format(&plot->memory, "%s at %s", plot->heading, made->rate.text);
    }
    const bool is_ranked = all->content->summary->kind == LC_STUDY_COMPARE;
    const size_t count = all->content->results->count;
    figure_set_heading(
        plot, plot->heading,
        arena_format(
            &plot->memory, "the worst lane of %zu of %zu %s%s, %s, each with its least margin%s",
            made->counts[GROUP_NAMED] + made->counts[GROUP_PASSING] + made->counts[GROUP_OTHERS],
            count, is_ranked ? "candidate" : "channel", show_plural(count),
            is_ranked ? "by rank" : "worst first", is_in_view ? "" : "; all lie below the frame"));
    return LC_OK;
}

lc_status overlay_figures(const report_content *content, figure_list *plots, lc_error *error)
{
    overlays all = {.content = content,
                    .plots = plots,
                    .most = content->summary->kind == LC_STUDY_COMPARE ? MOST_CANDIDATES
                                                                       : MOST_OF_BATCH};
    lc_status status = add_channels(&all, error);
    for (size_t i = 0; status == LC_OK && i < all.count; i++) {
        status = finish_overlay(&all, &all.items[i], error);
    }
    status = status == LC_OK ? arena_status(&all.memory, error) : status;
    free(all.items);
    arena_free(&all.memory);
    return status;
}

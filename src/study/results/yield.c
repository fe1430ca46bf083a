#include "study/results/yield.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "study/results/result_index.h"
#include "study/results/statistics.h"

enum {
    DRAW_POINT,
    DRAW_MARGIN,
    DRAW_KEYS
};

static lc_status start_point(yield_totals *parts, const variant *change, size_t index,
                             lc_error *error)
{
    yield_point *points = memory_grow(parts->points, &parts->point_capacity, parts->point_count + 1,
                                      sizeof *points, error);
    if (!points) {
        return LC_ERROR_MEMORY;
    }
    parts->points = points;
    const char *label = "";
    for (size_t i = 0; i < change->varied_count; i++) {
        const varied_key *varied = &change->varied[i];
        if (!varied->is_drawn) {
            label = arena_format(&parts->memory, "%s%s%s=%s", label, *label ? " " : "", varied->key,
                                 varied->value.text);
        } else if (parts->point_count == 0) {
            parts->influences[parts->key_count++].key = arena_text(&parts->memory, varied->key);
        }
    }
    points[parts->point_count++] = (yield_point){.index = index, .label = label};
    return arena_status(&parts->memory, error);
}

static lc_status add_draw(yield_totals *parts, const record *item, lc_error *error)
{
    const size_t width = DRAW_KEYS + parts->key_count;
    double *draws = memory_grow(parts->draws, &parts->draw_capacity, parts->draw_count + 1,
                                width * sizeof *draws, error);
    if (!draws) {
        return LC_ERROR_MEMORY;
    }
    parts->draws = draws;
    double *draw = memset(&draws[parts->draw_count++ * width], 0, width * sizeof *draws);
    draw[DRAW_POINT] = (double)(parts->point_count - 1);
    draw[DRAW_MARGIN] = item->sort_key.margin_db;
    const variant *change = &item->provenance.change;
    for (size_t i = 0, column = DRAW_KEYS; i < change->varied_count && column < width; i++) {
        if (change->varied[i].is_drawn && !isnan(change->varied[i].value.number)) {
            draw[column++] = change->varied[i].value.number;
        }
    }
    return LC_OK;
}

static lc_status keep_if_worst(yield_totals *parts, const record *item, lc_error *error)
{
    if (parts->worst && sort_key_compare_worst(&item->sort_key, &parts->worst->sort_key) >= 0) {
        return LC_OK;
    }
    record_free(parts->worst);
    return record_parse(item->line, strlen(item->line), &parts->worst, error);
}

lc_status yield_add(yield_totals *parts, const record *item, lc_error *error)
{
    if (item->provenance.samples == 0) {
        return LC_OK;
    }
    const size_t index = item->provenance.index / item->provenance.samples;
    if (parts->point_count == 0 || parts->points[parts->point_count - 1].index != index) {
        TRY(start_point(parts, &item->provenance.change, index, error));
    }
    yield_point *point = &parts->points[parts->point_count - 1];
    const lc_verdict verdict = item->sort_key.verdict;
    point->trials++;
    point->passes += verdict == LC_VERDICT_PASS;
    point->unjudged += verdict == LC_VERDICT_INCOMPLETE || verdict == LC_VERDICT_ERROR;
    if (!isnan(item->sort_key.margin_db)) {
        point->margin_sum += item->sort_key.margin_db;
        point->margin_count++;
        TRY(add_draw(parts, item, error));
    }
    return keep_if_worst(parts, item, error);
}

lc_status yield_finish(yield_totals *parts, lc_error *error)
{
    observation *seen = memory_array(parts->draw_count, sizeof *seen, error);
    if (!seen) {
        return LC_ERROR_MEMORY;
    }
    for (size_t key = 0; key < parts->key_count; key++) {
        for (size_t i = 0; i < parts->draw_count; i++) {
            const double *draw = &parts->draws[i * (DRAW_KEYS + parts->key_count)];
            const yield_point *point = &parts->points[(size_t)draw[DRAW_POINT]];
            /* About its point's mean, so that the grid's own effect is not counted. */
            const double mean = point->margin_sum / (double)point->margin_count;
            seen[i] = (observation){draw[DRAW_KEYS + key], draw[DRAW_MARGIN] - mean};
        }
        const influence found = {parts->influences[key].key,
                                 variance_explained(seen, parts->draw_count)};
        size_t place = key;
        for (; place > 0 && found.share > parts->influences[place - 1].share; place--) {
            parts->influences[place] = parts->influences[place - 1];
        }
        parts->influences[place] = found;
    }
    free(seen);
    return LC_OK;
}

void yield_free(yield_totals *parts)
{
    free(parts->points);
    free(parts->draws);
    record_free(parts->worst);
    arena_free(&parts->memory);
}

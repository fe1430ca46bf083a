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

static lc_status start_point(yield_totals *yield, const variant *change, size_t index,
                             lc_error *error)
{
    yield_point *points = memory_grow(yield->points, &yield->point_capacity, yield->point_count + 1,
                                      sizeof *points, error);
    if (!points) {
        return LC_ERROR_MEMORY;
    }
    yield->points = points;
    const char *label = "";
    for (size_t i = 0; i < change->varied_count; i++) {
        const varied_key *varied = &change->varied[i];
        if (!varied->is_drawn) {
            label = arena_format(&yield->memory, "%s%s%s=%s", label, *label ? " " : "", varied->key,
                                 varied->value.text);
        } else if (yield->point_count == 0) {
            yield->influences[yield->key_count++].key = arena_text(&yield->memory, varied->key);
        }
    }
    points[yield->point_count++] = (yield_point){.index = index, .label = label};
    return arena_status(&yield->memory, error);
}

static lc_status add_draw(yield_totals *yield, const record *item, lc_error *error)
{
    const size_t width = DRAW_KEYS + yield->key_count;
    double *draws = memory_grow(yield->draws, &yield->draw_capacity, yield->draw_count + 1,
                                width * sizeof *draws, error);
    if (!draws) {
        return LC_ERROR_MEMORY;
    }
    yield->draws = draws;
    double *draw = memset(&draws[yield->draw_count++ * width], 0, width * sizeof *draws);
    draw[DRAW_POINT] = (double)(yield->point_count - 1);
    draw[DRAW_MARGIN] = item->sort_key.margin_db;
    const variant *change = &item->provenance.change;
    for (size_t i = 0, column = DRAW_KEYS; i < change->varied_count && column < width; i++) {
        if (change->varied[i].is_drawn && !isnan(change->varied[i].value.number)) {
            draw[column++] = change->varied[i].value.number;
        }
    }
    return LC_OK;
}

static lc_status keep_if_worst(yield_totals *yield, const record *item, lc_error *error)
{
    if (yield->worst && sort_key_compare_worst(&item->sort_key, &yield->worst->sort_key) >= 0) {
        return LC_OK;
    }
    record_free(yield->worst);
    return record_parse(item->line, strlen(item->line), &yield->worst, error);
}

lc_status yield_add(yield_totals *yield, const record *item, lc_error *error)
{
    if (item->provenance.samples == 0) {
        return LC_OK;
    }
    const size_t index = item->provenance.index / item->provenance.samples;
    if (yield->point_count == 0 || yield->points[yield->point_count - 1].index != index) {
        TRY(start_point(yield, &item->provenance.change, index, error));
    }
    yield_point *point = &yield->points[yield->point_count - 1];
    const lc_verdict verdict = item->sort_key.verdict;
    point->trials++;
    point->passes += verdict == LC_VERDICT_PASS;
    point->unjudged += verdict == LC_VERDICT_INCOMPLETE || verdict == LC_VERDICT_ERROR;
    if (!isnan(item->sort_key.margin_db)) {
        point->margin_sum += item->sort_key.margin_db;
        point->margin_count++;
        TRY(add_draw(yield, item, error));
    }
    return keep_if_worst(yield, item, error);
}

lc_status yield_finish(yield_totals *yield, lc_error *error)
{
    observation *seen = memory_array(yield->draw_count, sizeof *seen, error);
    if (!seen) {
        return LC_ERROR_MEMORY;
    }
    for (size_t key = 0; key < yield->key_count; key++) {
        for (size_t i = 0; i < yield->draw_count; i++) {
            const double *draw = &yield->draws[i * (DRAW_KEYS + yield->key_count)];
            const yield_point *point = &yield->points[(size_t)draw[DRAW_POINT]];
            /* About its point's mean, so that the grid's own effect is not counted. */
            const double mean = point->margin_sum / (double)point->margin_count;
            seen[i] = (observation){draw[DRAW_KEYS + key], draw[DRAW_MARGIN] - mean};
        }
        const influence found = {yield->influences[key].key,
                                 variance_explained(seen, yield->draw_count)};
        size_t place = key;
        for (; place > 0 && found.share > yield->influences[place - 1].share; place--) {
            yield->influences[place] = yield->influences[place - 1];
        }
        yield->influences[place] = found;
    }
    free(seen);
    return LC_OK;
}

void yield_free(yield_totals *yield)
{
    free(yield->points);
    free(yield->draws);
    record_free(yield->worst);
    arena_free(&yield->memory);
}

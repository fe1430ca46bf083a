#include "report/plot/sweep_points.h"

#include <math.h>
#include <string.h>

/* A check that stays further than this from its limit would only crowd the plot. */
static const double FAR_MARGIN_DB = 20;

static void choose_checks(const study_totals *totals, sweep_points *points)
{
    for (size_t i = 0; i < totals->check_count; i++) {
        const check_totals *check = &totals->checks[i];
        size_t place = points->check_count;
        while (place > 0 && check->least_margin_db < points->checks[place - 1]->least_margin_db) {
            place--;
        }
        if (!isnan(check->least_margin_db) && place < MOST_CURVES) {
            points->check_count += points->check_count < MOST_CURVES;
            for (size_t later = points->check_count - 1; later > place; later--) {
                points->checks[later] = points->checks[later - 1];
            }
            points->checks[place] = check;
        }
    }
    while (points->check_count > 1 &&
           points->checks[points->check_count - 1]->least_margin_db > FAR_MARGIN_DB) {
        points->check_count--;
    }
}

static lc_status allocate(const study_totals *totals, size_t room, sweep_points *points,
                          lc_error *error)
{
    arena *memory = &points->memory;
    points->verdicts = arena_array(memory, room, sizeof *points->verdicts);
    points->margins = arena_array(memory, room, sizeof(double));
    for (size_t i = 0; i < points->check_count; i++) {
        points->check_margins[i] = arena_array(memory, room, sizeof(double));
    }
    points->columns = arena_array(memory, totals->keys.count, sizeof *points->columns);
    TRY(arena_status(memory, error));
    for (; points->column_count < totals->keys.count; points->column_count++) {
        sweep_column *column = &points->columns[points->column_count];
        column->key = totals->keys.items[points->column_count];
        column->numbers = arena_array(memory, room, sizeof(double));
        column->places = arena_array(memory, room, sizeof(double));
    }
    return arena_status(memory, error);
}

static size_t find_level(const sweep_level *levels, size_t count, const char *text)
{
    size_t level = 0;
    while (level < count && strcmp(levels[level].text, text) != 0) {
        level++;
    }
    return level;
}

static void add_value(arena *memory, sweep_column *column, size_t at, axis_value value)
{
    column->numbers[at] = value.number;
    column->has_words |= isnan(value.number);
    *(strstr(value.text, "UI") ? &column->has_ui : &column->has_other_units) |= value.number != 0;
    if (fabs(value.number) > fabs(column->largest.number)) {
        column->largest = (sweep_level){arena_text(memory, value.text), value.number};
    }
    if (column->has_too_many_levels) {
        return;
    }
    const size_t level = find_level(column->levels, column->level_count, value.text);
    column->places[at] = (double)level;
    column->has_too_many_levels = level == MOST_LEVELS;
    if (level == column->level_count && level < MOST_LEVELS) {
        column->levels[column->level_count++] =
            (sweep_level){arena_text(memory, value.text), value.number};
    }
}

static lc_status add_point(void *context, const record *item, lc_error *error)
{
    sweep_points *points = context;
    const size_t at = points->count++;
    const variant *change = &item->provenance.change;
    points->verdicts[at] = item->sort_key.verdict;
    points->margins[at] = item->sort_key.margin_db;
    for (size_t i = 0; i < points->column_count; i++) {
        add_value(&points->memory, &points->columns[i], at,
                  i < change->varied_count ? change->varied[i].value : (axis_value){"", NAN});
    }
    for (size_t i = 0; i < points->check_count; i++) {
        const lc_check *check =
            result_find_check(item->result, points->checks[i]->id, points->checks[i]->profile);
        points->check_margins[i][at] =
            check ? ranked_margin_db(&(check_row){.check = *check}) : NAN;
    }
    return arena_status(&points->memory, error);
}

/* The unit of the largest value, as "mm" in "400mm". Times and UI share no axis. */
static void scale_to_unit(sweep_column *column, size_t count)
{
    const char *text = column->largest.text;
    if (!text || column->has_words || (column->has_ui && column->has_other_units)) {
        return;
    }
    double typed;
    const char *unit = number_parse(text, text + strlen(text), &typed);
    if (!unit || typed == 0) {
        return;
    }
    const double scale = typed / column->largest.number;
    for (size_t i = 0; i < count; i++) {
        column->numbers[i] *= scale;
    }
    column->unit = unit + strspn(unit, " ");
}

static void order_levels(sweep_column *column, size_t count)
{
    if (column->has_too_many_levels) {
        column->level_count = 0;
        for (size_t i = 0; i < count; i++) {
            column->places[i] = (double)(i + 1);
        }
    }
    if (!column->unit || column->level_count == 0) {
        return;
    }
    sweep_level met[MOST_LEVELS];
    size_t ranks[MOST_LEVELS] = {0};
    memcpy(met, column->levels, sizeof met);
    for (size_t i = 0; i < column->level_count; i++) {
        for (size_t k = 0; k < column->level_count; k++) {
            ranks[i] += met[k].number < met[i].number || (met[k].number == met[i].number && k < i);
        }
        column->levels[ranks[i]] = met[i];
    }
    for (size_t i = 0; i < count; i++) {
        column->places[i] = (double)ranks[(size_t)column->places[i]];
    }
}

lc_status sweep_points_gather(const report_content *content, sweep_points *points, lc_error *error)
{
    const study_totals *totals = &content->summary->totals;
    *points = (sweep_points){0};
    if (totals->keys.count == 1) {
        choose_checks(totals, points);
    }
    TRY(allocate(totals, content->results->count, points, error));
    TRY(index_visit(content->results, SIZE_MAX, add_point, points, error));
    for (size_t i = 0; i < points->column_count; i++) {
        scale_to_unit(&points->columns[i], points->count);
        order_levels(&points->columns[i], points->count);
    }
    return LC_OK;
}

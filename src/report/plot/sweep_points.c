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
        column->texts = arena_array(memory, room, sizeof(const char *));
        column->numbers = arena_array(memory, room, sizeof(double));
        column->places = arena_array(memory, room, sizeof(double));
    }
    return arena_status(memory, error);
}

static void add_point(const record *item, sweep_points *points)
{
    const size_t at = points->count++;
    const variant *change = &item->provenance.change;
    points->verdicts[at] = item->sort_key.verdict;
    points->margins[at] = item->sort_key.margin_db;
    for (size_t i = 0; i < points->column_count; i++) {
        const axis_value value =
            i < change->varied_count ? change->varied[i].value : (axis_value){"", NAN};
        points->columns[i].texts[at] = arena_text(&points->memory, value.text);
        points->columns[i].numbers[at] = value.number;
    }
    for (size_t i = 0; i < points->check_count; i++) {
        const lc_check *check =
            result_find_check(item->result, points->checks[i]->id, points->checks[i]->profile);
        points->check_margins[i][at] =
            check ? ranked_margin_db(&(check_row){.check = *check}) : NAN;
    }
}

/* The unit of the largest value, as "mm" in "400mm". Times and UI share no axis. */
static void scale_to_unit(sweep_column *column, size_t count)
{
    size_t largest = 0;
    bool in_ui = false, in_others = false;
    for (size_t i = 0; i < count; i++) {
        if (isnan(column->numbers[i])) {
            return;
        }
        largest = fabs(column->numbers[i]) > fabs(column->numbers[largest]) ? i : largest;
        *(strstr(column->texts[i], "UI") ? &in_ui : &in_others) |= column->numbers[i] != 0;
    }
    const char *text = column->texts[largest];
    double typed;
    const char *unit = number_parse(text, text + strlen(text), &typed);
    if (!unit || typed == 0 || column->numbers[largest] == 0 || (in_ui && in_others)) {
        return;
    }
    const double scale = typed / column->numbers[largest];
    for (size_t i = 0; i < count; i++) {
        column->numbers[i] *= scale;
    }
    column->unit = unit + strspn(unit, " ");
}

static size_t find_level(const sweep_column *column, const char *text)
{
    size_t level = 0;
    while (level < column->level_count && strcmp(column->levels[level], text) != 0) {
        level++;
    }
    return level;
}

/* Numbers rise; words keep the order in which they came. */
static void find_levels(sweep_column *column, size_t count)
{
    double numbers[MOST_LEVELS] = {0};
    for (size_t i = 0; i < count; i++) {
        if (find_level(column, column->texts[i]) < column->level_count) {
            continue;
        }
        if (column->level_count == MOST_LEVELS) {
            column->level_count = 0;
            return;
        }
        size_t place = column->level_count++;
        for (; column->unit && place > 0 && numbers[place - 1] > column->numbers[i]; place--) {
            numbers[place] = numbers[place - 1];
            column->levels[place] = column->levels[place - 1];
        }
        numbers[place] = column->numbers[i];
        column->levels[place] = column->texts[i];
    }
    for (size_t i = 0; i < count; i++) {
        column->places[i] = (double)find_level(column, column->texts[i]);
    }
}

lc_status sweep_points_gather(const report_content *content, size_t most, sweep_points *points,
                              lc_error *error)
{
    const result_index *results = content->results;
    *points = (sweep_points){.stride = (results->count + most - 1) / most};
    choose_checks(&content->summary->totals, points);
    TRY(allocate(&content->summary->totals, results->count < most ? results->count : most, points,
                 error));
    for (size_t i = 0; i < results->count; i += points->stride) {
        record *item;
        TRY(spool_fetch(&results->spool, results->entries[i].place, &item, error));
        add_point(item, points);
        record_free(item);
    }
    for (size_t i = 0; points->count > 0 && i < points->column_count; i++) {
        scale_to_unit(&points->columns[i], points->count);
        find_levels(&points->columns[i], points->count);
    }
    return arena_status(&points->memory, error);
}

#include "model/datasheet/loss_table.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/io/text_file.h"
#include "base/text/words.h"
#include "model/datasheet/loss_series.h"

enum {
    MOST_ROWS = 20001,
    MOST_NAMED = 6 /* of the columns that an error lists */
};

/* Two columns this close are one loss in two units, but for rounding. */
#define SAME_LOSS 1.03
#define LEAST_EXPONENT 0.15

typedef struct series_choice {
    arena *memory;
    const sheet_request *request;
    const sheet_grid *grid;
    series_list list; /* those still in the running */
    lc_error *error;
} series_choice;

static const char *place_name(const series_choice *choice, const loss_series *series)
{
    return arena_format(choice->memory, "%s %zu", choice->grid->transposed ? "line" : "column",
                        series->place);
}

static const char *series_name(const series_choice *choice, const loss_series *series)
{
    const char *place = place_name(choice, series);
    return *series->name != '\0' ? arena_format(choice->memory, "'%.80s' (%s)", series->name, place)
                                 : place;
}

static const char *all_names(const series_choice *choice, const series_list *list, bool titled)
{
    const char *names = "";
    for (size_t i = 0; i < list->count && i < MOST_NAMED; i++) {
        const loss_series *series = &list->items[i];
        const bool has_title = titled && *series->title != '\0';
        names = arena_format(choice->memory, "%s%s%s%s%.60s%s", names, i > 0 ? ", " : "",
                             series_name(choice, series), has_title ? " of '" : "",
                             has_title ? series->title : "", has_title ? "'" : "");
    }
    return list->count > MOST_NAMED ? arena_format(choice->memory, "%s and more", names) : names;
}

static void drop(series_list *list, size_t i)
{
    memmove(&list->items[i], &list->items[i + 1], (--list->count - i) * sizeof *list->items);
}

/* The loss in dB at the cable's length, between the entries on either side of `hz`; NAN if there
 * are not two such. */
static double loss_at(const loss_series *series, double hz, double length)
{
    loss_point below = {-INFINITY, NAN};
    loss_point above = {INFINITY, NAN};
    for (const sheet_entry *entry = series->entries; entry < series->entries + series->count;
         entry++) {
        const bool whole = entry->loss.dimension == DIMENSION_DECIBEL || !(length > 0);
        const loss_point point = {entry->hz, fabs(entry->loss.value) * (whole ? 1 : length)};
        below = point.hz <= hz && point.hz > below.hz ? point : below;
        above = point.hz >= hz && point.hz < above.hz ? point : above;
    }
    const double share = above.hz > below.hz ? (hz - below.hz) / (above.hz - below.hz) : 0;
    return below.db + share * (above.db - below.db);
}

/* `pick` is fmin or fmax. */
static double end_hz(const loss_series *series, double (*pick)(double, double))
{
    double hz = NAN;
    for (size_t i = 0; i < series->count; i++) {
        hz = pick(hz, series->entries[i].hz);
    }
    return hz;
}

/* The loss at the highest frequency over that at the lowest; NAN for a single point. */
static double rise(const loss_series *series)
{
    const double low = end_hz(series, fmin);
    const double high = end_hz(series, fmax);
    return high > low ? loss_at(series, high, 1) / loss_at(series, low, 1) : NAN;
}

/* A cable's loss grows at least as the root of frequency, but for a constant part. Screening
 * attenuation and the like are nearly level. */
static bool grows_like_loss(const loss_series *series)
{
    const double low = end_hz(series, fmin);
    return rise(series) > (low > 0 ? pow(end_hz(series, fmax) / low, LEAST_EXPONENT) : 1);
}

static bool has_text(const char *text, const char *part)
{
    char window[128];
    for (; *text != '\0'; text++) {
        snprintf(window, sizeof window, "%.*s", (int)strlen(part), text);
        if (words_equal(window, part)) {
            return true;
        }
    }
    return false;
}

/* `column` is a number, as errors and remarks give it, or part of a heading, title or label. */
static lc_status keep_named(series_choice *choice)
{
    const char *wanted = choice->request->column;
    series_list *list = &choice->list;
    const char *names = all_names(choice, list, true);
    bool numbered = false;
    for (size_t i = 0; i < list->count; i++) {
        numbered |= strcmp(arena_format(choice->memory, "%zu", list->items[i].place), wanted) == 0;
    }
    for (size_t i = list->count; i-- > 0;) {
        const loss_series *series = &list->items[i];
        const char *text = sheet_join(choice->memory, series->title, series->name);
        if (numbered ? strcmp(arena_format(choice->memory, "%zu", series->place), wanted) != 0
                     : !has_text(text, wanted)) {
            drop(list, i);
        }
    }
    if (list->count == 0) {
        return error_at(choice->error, LC_ERROR_USAGE, choice->grid->path, 0,
                        "no column of loss matches column=%s; there are %s", wanted, names);
    }
    return LC_OK;
}

/* A table that is wrapped to fit the page repeats its headings, and its losses go on rising. */
static bool continues(const loss_series *first, const loss_series *next)
{
    const bool same_title = *next->title == '\0' || strcmp(first->title, next->title) == 0;
    const bool same_name =
        words_equal(first->name, next->name) || words_equal(first->own_name, next->name);
    if (first->table == next->table || !same_title || !same_name || first->length != next->length ||
        first->fault != NULL || next->fault != NULL || first->count * next->count > MOST_ROWS) {
        return false;
    }
    for (const sheet_entry *a = first->entries; a < first->entries + first->count; a++) {
        for (const sheet_entry *b = next->entries; b < next->entries + next->count; b++) {
            const double growth = fabs(b->loss.value) - fabs(a->loss.value);
            if (growth * (b->hz - a->hz) < 0 || (b->hz == a->hz && growth != 0)) {
                return false;
            }
        }
    }
    return true;
}

static lc_status unwrap(series_choice *choice)
{
    series_list *list = &choice->list;
    for (loss_series *first = list->items; first < list->items + list->count; first++) {
        for (size_t i = (size_t)(first - list->items) + 1; i < list->count; i++) {
            const loss_series *next = &list->items[i];
            if (!continues(first, next)) {
                continue;
            }
            sheet_entry *both =
                arena_array(choice->memory, first->count + next->count, sizeof *both);
            if (both == NULL) {
                return error_no_memory(choice->error);
            }
            memcpy(both, first->entries, first->count * sizeof *both);
            memcpy(both + first->count, next->entries, next->count * sizeof *both);
            first->entries = both;
            first->count += next->count;
            drop(list, i--);
        }
    }
    return LC_OK;
}

/* Numbers with no heading may be the decimals of a loss that was cut at its comma. */
static lc_status leave_out_unsure(const series_choice *choice, const loss_series *series)
{
    if (*series->name == '\0' && choice->grid->separator == ',' && series->place > 2 &&
        series->evidence == EVIDENCE_NONE && !choice->grid->transposed) {
        return error_at(choice->error, LC_ERROR_FORMAT, choice->grid->path,
                        series->count > 0 ? series->entries[0].line : series->line,
                        "column %zu has numbers but no heading; add one, or if commas also mark "
                        "decimals or thousands, separate the cells with semicolons",
                        series->place);
    }
    if (grows_like_loss(series)) {
        notes_add(choice->request->warnings,
                  "%s: %s is left out, since its heading does not say that it is the insertion "
                  "loss; if it is, add column=%zu",
                  choice->grid->path, series_name(choice, series), series->place);
    }
    return LC_OK;
}

/* Keeps the columns that are most surely the loss. One that does not grow as a cable's does is
 * some other attenuation, whatever it is called. */
static lc_status keep_surest(series_choice *choice)
{
    series_list *list = &choice->list;
    series_evidence best = EVIDENCE_NONE;
    for (size_t i = 0; i < list->count; i++) {
        best = list->items[i].evidence > best ? list->items[i].evidence : best;
    }
    bool any_grows = false;
    for (size_t i = list->count; i-- > 0;) {
        const loss_series *series = &list->items[i];
        if (series->evidence < best) {
            TRY(leave_out_unsure(choice, series));
            drop(list, i);
        } else if (series->fault != NULL) {
            if (choice->error != NULL) {
                *choice->error = *series->fault;
            }
            return LC_ERROR_FORMAT;
        } else {
            any_grows = any_grows || grows_like_loss(series);
        }
    }
    for (size_t i = list->count; any_grows && best == EVIDENCE_LOSS && i-- > 0;) {
        if (list->items[i].count > 1 && !grows_like_loss(&list->items[i])) {
            drop(list, i);
        }
    }
    if (list->count > 1 && best != EVIDENCE_LOSS) {
        return error_at(choice->error, LC_ERROR_FORMAT, choice->grid->path, list->items[0].line,
                        "cannot tell which column is the insertion loss, among %s; choose one with "
                        "column=, or head it 'Loss (dB/m)'",
                        all_names(choice, list, false));
    }
    return LC_OK;
}

/* An assembly's loss includes its connectors, so the nearest length scales with the least error. */
static void keep_nearest_length(series_choice *choice)
{
    series_list *list = &choice->list;
    const double wanted = choice->request->length;
    double nearest = INFINITY;
    for (size_t i = 0; i < list->count; i++) {
        const double length = list->items[i].length;
        nearest = length > 0 ? fmin(nearest, fabs(log(length / wanted))) : nearest;
    }
    for (size_t i = list->count; i-- > 0;) {
        const double length = list->items[i].length;
        if (length > 0 && fabs(log(length / wanted)) > nearest) {
            drop(list, i);
        }
    }
}

/* Of one cable's columns, such as typical and maximum, takes the lossiest. */
static lc_status take_lossiest(const series_choice *choice, const loss_series **chosen)
{
    const series_list *list = &choice->list;
    const double length = choice->request->length;
    bool differ = false;
    *chosen = list->items;
    for (const loss_series *other = list->items + 1; other < list->items + list->count; other++) {
        const bool same_cable =
            other->table == (*chosen)->table && strcmp(other->title, (*chosen)->title) == 0;
        if (!same_cable) {
            return error_at(choice->error, LC_ERROR_FORMAT, choice->grid->path, other->line,
                            "there are tables of loss for several cables: %s; choose one with "
                            "column=, by its number or a part of its name",
                            all_names(choice, list, true));
        }
        if (other->bare != (*chosen)->bare) {
            return error_at(
                choice->error, LC_ERROR_FORMAT, choice->grid->path, other->line,
                "%s has no unit, unlike the other columns of loss; add it to the heading",
                series_name(choice, other->bare ? other : *chosen));
        }
        const double hz = fmin(end_hz(other, fmax), end_hz(*chosen, fmax));
        const double ratio = loss_at(other, hz, length) / loss_at(*chosen, hz, length);
        const bool same = ratio < SAME_LOSS && ratio > 1 / SAME_LOSS;
        differ = differ || (!same && other->maximum == (*chosen)->maximum);
        *chosen = ratio > 1 ? other : *chosen;
    }
    if (differ && !((*chosen)->maximum && list->count <= 3)) {
        notes_add(choice->request->warnings,
                  "%s has %zu columns of loss; the lossiest, %s, is used, and column= chooses "
                  "another",
                  choice->grid->path, list->count, series_name(choice, *chosen));
    }
    return LC_OK;
}

static lc_status check_values(const series_choice *choice, const loss_series *series)
{
    const char *path = choice->grid->path;
    notes *warnings = choice->request->warnings;
    if (series->count > MOST_ROWS) {
        return error_at(choice->error, LC_ERROR_LIMIT, path, 0,
                        "%zu rows are more than the limit of %d; remove some rows", series->count,
                        MOST_ROWS);
    }
    if (series->bare && rise(series) < 1) {
        return error_at(choice->error, LC_ERROR_FORMAT, path, series->line,
                        "the losses have no unit and fall with frequency, as magnitudes do; give "
                        "them in dB, under a heading such as 'Loss (dB)'");
    }
    if (series->bare) {
        notes_add(warnings,
                  "%s gives no unit for the loss, which is taken as dB for the stated length; head "
                  "the column 'Loss (dB)' or 'Loss (dB/m)'",
                  path);
    }
    if (series->count > 2 && rise(series) == 1) {
        notes_add(warnings,
                  "%s: %s does not rise with frequency; check that it is the insertion loss", path,
                  series_name(choice, series));
    }
    bool positive = false;
    bool negative = false;
    for (size_t i = 0; i < series->count; i++) {
        positive = positive || series->entries[i].loss.value > 0;
        negative = negative || series->entries[i].loss.value < 0;
    }
    if (positive && negative) {
        notes_add(warnings, "%s has losses of both signs; each is taken as a loss", path);
    }
    return LC_OK;
}

static void say_what_was_used(const series_choice *choice, const loss_series *series)
{
    arena *memory = choice->memory;
    const sheet_entry *last = &series->entries[series->count - 1];
    const bool whole = last->loss.dimension == DIMENSION_DECIBEL;
    const char *basis = whole ? "as dB for the segment's whole length" : "as a loss per length";
    quantity shown = {fabs(last->loss.value), last->loss.dimension};
    if (series->length > 0) {
        shown = (quantity){shown.value * series->length, DIMENSION_DECIBEL};
        basis = arena_format(memory, "as dB for %s",
                             quantity_show(series->length, DIMENSION_LENGTH).text);
    }
    if (series->length_line > 0) {
        basis = arena_format(memory, "%s (from line %zu)", basis, series->length_line);
    }
    notes_add(choice->request->remarks,
              "%s: the loss is read from %s, %s; it has %zu point%s, ending with %s at %s",
              choice->grid->path, series_name(choice, series), basis, series->count,
              series->count == 1 ? "" : "s", quantity_show(shown.value, shown.dimension).text,
              quantity_show_hz(last->hz).text);
}

static lc_status choose(series_choice *choice, loss_sheet *sheet)
{
    if (choice->list.count == 0) {
        const char *other = choice->list.passed_over;
        return error_at(choice->error, LC_ERROR_FORMAT, choice->grid->path, 0,
                        "no column is the insertion loss%s%.80s%s; head one such as 'Loss (dB/m)'",
                        other != NULL ? ", and '" : "", other != NULL ? other : "",
                        other != NULL ? "' is something else" : "");
    }
    TRY(unwrap(choice));
    if (choice->request->column != NULL) {
        TRY(keep_named(choice));
    }
    TRY(keep_surest(choice));
    keep_nearest_length(choice);
    const loss_series *chosen = NULL;
    TRY(take_lossiest(choice, &chosen));
    TRY(check_values(choice, chosen));
    say_what_was_used(choice, chosen);
    sheet->entries = chosen->entries;
    sheet->count = chosen->count;
    sheet->length = chosen->length;
    return LC_OK;
}

static lc_status read_sheet(arena *scratch, const sheet_request *request, loss_sheet *sheet,
                            lc_error *error)
{
    char *text = NULL;
    sheet_grid grid;
    sheet_layout layout;
    TRY(text_file_read(scratch, request->text, &text, &sheet->sum, error));
    TRY(sheet_grid_parse(scratch, request->text, text, &grid, error));
    TRY(sheet_layout_find(grid, &layout, error));
    series_choice choice = {
        .memory = scratch, .request = request, .grid = &layout.grid, .error = error};
    TRY(loss_series_list(scratch, &layout, &choice.list, error));
    TRY(choose(&choice, sheet));
    const size_t stray = sheet_layout_stray_line(&layout);
    if (stray > 0) {
        notes_add(request->warnings,
                  "%s:%zu: the numbers from here are left out, since no heading says that they are "
                  "frequencies and losses",
                  request->text, stray);
    }
    return arena_status(scratch, error);
}

lc_status loss_table_read(arena *memory, const sheet_request *request, loss_sheet *sheet,
                          lc_error *error)
{
    arena scratch = {0};
    *sheet = (loss_sheet){.path = request->text};
    const lc_status status = read_sheet(&scratch, request, sheet, error);
    if (status == LC_OK) {
        sheet->entries = arena_copy(memory, sheet->entries, sheet->count, sizeof *sheet->entries);
    }
    arena_free(&scratch);
    TRY(status);
    return arena_status(memory, error);
}

#include "model/datasheet/loss_sheet.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/io/path.h"
#include "model/datasheet/loss_table.h"
#include "model/model_type.h"

#define LOSS_DIMENSIONS (DIMENSION_DECIBEL | DIMENSION_DECIBEL_PER_LENGTH)
#define LOWEST_HZ 1e3
#define HIGHEST_HZ 200e9
#define MOST_DB 1e4
/* How far a measured table may dip, as a share of the loss and in dB, before it is worth a word. */
#define RIPPLE_SHARE 0.05
#define RIPPLE_DB 0.05

static bool names_table(const char *text)
{
    if (path_exists(text) || path_ends_with(text, ".csv")) {
        return true;
    }
    return strchr(text, '@') == NULL &&
           quantity_parse(text, LOSS_DIMENSIONS | DIMENSION_NUMBER, &(quantity){0}, NULL) != LC_OK;
}

/* The '+' that ends a point comes after its frequency's unit, unlike that of an exponent. */
static char *end_of_point(char *frequency)
{
    char *plus = strchr(frequency, '+');
    while (plus != NULL && plus > frequency && (plus[-1] == 'e' || plus[-1] == 'E')) {
        plus = strchr(plus + 1, '+');
    }
    return plus;
}

/* Reads the first point of `*text`, and moves on to the next, or to NULL. */
static lc_status parse_point(char **text, sheet_entry *entry, lc_error *error)
{
    const char *loss = *text;
    char *at = strchr(*text, '@');
    if (at == NULL) {
        return error_set(error, LC_ERROR_USAGE,
                         "'%s' has no frequency; write a loss as 2.3dB@1.05GHz or 20dB/m@1.25GHz",
                         loss);
    }
    *at = '\0';
    *text = end_of_point(at + 1);
    if (*text != NULL) {
        *(*text)++ = '\0';
    }
    quantity frequency;
    TRY(quantity_parse(loss, LOSS_DIMENSIONS, &entry->loss, error));
    TRY(quantity_parse(at + 1, DIMENSION_FREQUENCY, &frequency, error));
    entry->hz = frequency.value;
    return LC_OK;
}

static lc_status parse_points(arena *memory, const char *text, loss_sheet *sheet, lc_error *error)
{
    size_t most = 1;
    for (const char *c = text; *c != '\0'; c++) {
        most += *c == '+';
    }
    *sheet = (loss_sheet){.entries = arena_array(memory, most, sizeof *sheet->entries)};
    quantity alone;
    const bool lossless =
        quantity_parse(text, LOSS_DIMENSIONS, &alone, NULL) == LC_OK && alone.value == 0;
    char *rest = arena_text(memory, lossless ? "0dB@1GHz" : text);
    TRY(arena_status(memory, error));
    while (rest != NULL) {
        TRY(parse_point(&rest, &sheet->entries[sheet->count++], error));
    }
    return LC_OK;
}

lc_status loss_sheet_validate(const char *text, lc_error *error)
{
    if (names_table(text)) {
        return LC_OK;
    }
    arena memory = {0};
    loss_sheet sheet;
    const lc_status status = parse_points(&memory, text, &sheet, error);
    arena_free(&memory);
    return status;
}

lc_status loss_sheet_read(arena *memory, const sheet_request *request, loss_sheet *sheet,
                          lc_error *error)
{
    const char *text = request->text;
    if (!names_table(text)) {
        if (request->column != NULL) {
            notes_add(request->warnings, "column has no effect, since loss names no table");
        }
        return parse_points(memory, text, sheet, error);
    }
    if (!path_exists(text)) {
        return error_set(error, LC_ERROR_USAGE,
                         "'%s' is neither a file nor a loss such as 2.3dB@1.05GHz", text);
    }
    return loss_table_read(memory, request, sheet, error);
}

static int by_frequency(const void *first, const void *second)
{
    const sheet_entry *a = first;
    const sheet_entry *b = second;
    if (a->hz != b->hz) {
        return a->hz < b->hz ? -1 : 1;
    }
    return (a->line > b->line) - (a->line < b->line);
}

/* Appends a point unless it repeats the last. */
static lc_status add_point(loss_point point, loss_point *points, size_t *count, lc_error *error)
{
    if (!(point.hz == 0 || (point.hz >= LOWEST_HZ && point.hz <= HIGHEST_HZ))) {
        return error_set(error, LC_ERROR_USAGE,
                         "a frequency of %s is outside %s to %s; check its unit",
                         quantity_show_hz(point.hz).text, quantity_show_hz(LOWEST_HZ).text,
                         quantity_show_hz(HIGHEST_HZ).text);
    }
    if (!(point.db <= MOST_DB)) {
        return error_set(error, LC_ERROR_USAGE, "%s dB at %s is outside 0 to %s dB; check its unit",
                         number_format(point.db, 4).text, quantity_show_hz(point.hz).text,
                         number_format(MOST_DB, 6).text);
    }
    if (*count == 0 || point.hz > points[*count - 1].hz * (1 + 1e-9)) {
        points[(*count)++] = point;
    } else if (fabs(point.db - points[*count - 1].db) > 1e-9 * point.db) {
        return error_set(error, LC_ERROR_USAGE, "there are two different losses at %s; keep one",
                         quantity_show_hz(point.hz).text);
    }
    return LC_OK;
}

/* A measured table may ripple, but typed points that fall are a slip. */
static lc_status check_rising(const loss_sheet *sheet, const loss_point *points, size_t count,
                              notes *warnings, lc_error *error)
{
    loss_point peak = points[0];
    for (size_t i = 1; i < count; i++) {
        const double fall = peak.db - points[i].db;
        if (sheet->path == NULL && fall > 1e-9 * peak.db) {
            return error_set(error, LC_ERROR_USAGE,
                             "it falls from %s to %s, but a cable's loss rises with frequency; "
                             "check the points, or give a measured curve as a CSV table",
                             quantity_show_hz(peak.hz).text, quantity_show_hz(points[i].hz).text);
        }
        if (fall > RIPPLE_SHARE * peak.db + RIPPLE_DB) {
            notes_add(warnings,
                      "%s: the loss falls by %s dB from %s to %s, which is unusual for a uniform "
                      "cable; the table is used as it is",
                      sheet->path, number_format(fall, 3).text, quantity_show_hz(peak.hz).text,
                      quantity_show_hz(points[i].hz).text);
            break;
        }
        peak = fall < 0 ? points[i] : peak;
    }
    return LC_OK;
}

static void warn_if_steep(const loss_point *points, size_t count, notes *warnings)
{
    const loss_point last = points[count - 1];
    for (size_t i = count - 1; i-- > 0;) {
        if (points[i].hz > 0 && points[i].hz <= last.hz / 1.5) {
            if (last.db > points[i].db * last.hz / points[i].hz * (1 + RIPPLE_SHARE) + RIPPLE_DB) {
                notes_add(warnings,
                          "the loss grows faster than frequency from %s to %s, which is unusual "
                          "for a uniform cable; above that it may be understated",
                          quantity_show_hz(points[i].hz).text, quantity_show_hz(last.hz).text);
            }
            return;
        }
    }
}

lc_status loss_sheet_points(arena *memory, loss_sheet *sheet, double length, double scale,
                            loss_point **points, size_t *count, notes *warnings, lc_error *error)
{
    *count = 0;
    length = isnan(length) && sheet->length > 0 ? sheet->length : length;
    *points = arena_array(memory, sheet->count, sizeof **points);
    if (*points == NULL) {
        return error_no_memory(error);
    }
    qsort(sheet->entries, sheet->count, sizeof *sheet->entries, by_frequency);
    for (size_t i = 0; i < sheet->count; i++) {
        const sheet_entry *entry = &sheet->entries[i];
        if (entry->loss.dimension != DIMENSION_DECIBEL && isnan(length)) {
            return error_set(error, LC_ERROR_USAGE,
                             "this part has no length, so give its loss in dB, not per length");
        }
        const double times = entry->loss.dimension == DIMENSION_DECIBEL ? scale : length;
        const loss_point point = {entry->hz, fabs(entry->loss.value) * times};
        TRY(error_located(add_point(point, *points, count, error), error, sheet->path,
                          entry->line));
    }
    if (*count == 0 || (*points)[*count - 1].hz == 0) {
        return error_located(
            error_set(error, LC_ERROR_USAGE, "it needs a point at a frequency above 0 Hz"), error,
            sheet->path, 0);
    }
    warn_if_steep(*points, *count, warnings);
    return check_rising(sheet, *points, *count, warnings, error);
}

#include <string.h>

#include "base/csv/csv_grid.h"
#include "base/text/unit.h"

static const char DIGITS[] = "0123456789";

/* The digits of a number, with the points and commas among them. */
typedef struct numeral {
    size_t start, end;
    char decimal;  /* the mark that can only be the decimal one, or 0 */
    char doubtful; /* a lone mark before three digits, as in "1,250", or 0 */
    bool valid;
} numeral;

/* Whether all marks up to `end` are `mark`, and set thousands apart. */
static bool is_grouped(const char *at, const char *end, char mark)
{
    const size_t first = strspn(at, DIGITS);
    if (first < 1 || first > 3 || at[0] == '0') {
        return false;
    }
    for (at += first; at < end; at += 4) {
        if (*at != mark || strspn(at + 1, DIGITS) != 3) {
            return false;
        }
    }
    return true;
}

static char other_mark(char mark)
{
    return mark == ',' ? '.' : ',';
}

static numeral read_numeral(const char *cell)
{
    numeral found = {.start = cell[0] == '+' || cell[0] == '-'};
    found.end = found.start + strspn(cell + found.start, "0123456789.,");
    const char *start = cell + found.start, *end = cell + found.end, *last = NULL;
    size_t marks = 0;
    for (const char *at = start; at < end; at++) {
        if (*at == '.' || *at == ',') {
            last = at;
            marks++;
        }
    }
    found.valid = found.end - found.start > marks && end[-1] != ',';
    if (!last || !found.valid) {
        return found;
    }
    if (!is_grouped(start, end, *last)) {
        found.decimal = *last;
        found.valid = marks == 1 || is_grouped(start, last, other_mark(*last));
    } else if (marks == 1 && *end != 'e' && *end != 'E') {
        found.doubtful = *last;
    } else if (marks == 1) {
        found.decimal = *last;
    }
    return found;
}

bool cell_starts_with_number(const char *cell)
{
    return strspn(cell + strspn(cell, "+-.,"), DIGITS) > 0;
}

bool cell_is_number(const char *cell)
{
    const numeral number = read_numeral(cell);
    const char *rest = cell + number.end;
    if (*rest == 'e' || *rest == 'E') {
        const char *power = rest + 1 + (rest[1] == '+' || rest[1] == '-');
        rest = strspn(power, DIGITS) > 0 ? power + strspn(power, DIGITS) : rest;
    }
    rest += strspn(rest, " ");
    unit found;
    return number.valid && (*rest == '\0' || unit_find(rest, &found));
}

static bool has_decimal_mark(const grid *data, char mark)
{
    for (const grid_row *row = data->rows; row < data->rows + data->count; row++) {
        for (size_t i = 0; i < row->count; i++) {
            if (cell_is_number(row->cells[i]) && read_numeral(row->cells[i]).decimal == mark) {
                return true;
            }
        }
    }
    return false;
}

static void rewrite(char *cell, const numeral *number, char decimal)
{
    char *to = cell + number->start;
    for (const char *from = to; from < cell + number->end; from++) {
        if (*from == decimal) {
            *to++ = '.';
        } else if (strchr(DIGITS, *from)) {
            *to++ = *from;
        }
    }
    memmove(to, cell + number->end, strlen(cell + number->end) + 1);
}

/* The table's other numbers settle a doubtful mark, if they agree. "1.250" among decimal commas
 * stays in doubt, since people who write those also type points. */
static bool make_plain(char *cell, bool points, bool commas)
{
    const numeral number = read_numeral(cell);
    if ((number.doubtful == ',' && points == commas) || (number.doubtful == '.' && commas)) {
        return false;
    }
    const char usual = commas ? ',' : '.';
    rewrite(cell, &number, (char)(number.doubtful ? usual : number.decimal));
    return true;
}

lc_status grid_plain_numbers(const grid *data, const char *name, lc_error *error)
{
    const bool points = has_decimal_mark(data, '.'), commas = has_decimal_mark(data, ',');
    for (const grid_row *row = data->rows; row < data->rows + data->count; row++) {
        for (size_t i = 0; i < row->count; i++) {
            if (cell_is_number(row->cells[i]) && !make_plain(row->cells[i], points, commas)) {
                return error_at(error, LC_ERROR_FORMAT, name, row->line,
                                "the mark in '%.200s' could be for thousands or decimals; write "
                                "every number with a decimal point and no thousands marks",
                                row->cells[i]);
            }
        }
    }
    return LC_OK;
}

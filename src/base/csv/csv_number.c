#include "base/csv/csv_number.h"

#include <math.h>
#include <string.h>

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

static bool starts_with(const char *text, const char *start)
{
    while (*start != '\0' && (*text == *start || (*start >= 'a' && *text + 'a' - 'A' == *start))) {
        text++;
        start++;
    }
    return *start == '\0';
}

const char *csv_skip_bound(const char *cell)
{
    static const char *const BOUNDS[] = {"<=",   "<",      "\u2264",  "\u2266", "\u2A7D", "\uFF1C",
                                         "~",    "\u2248", "max.",    "max",    "typ.",   "typ",
                                         "nom.", "nom",    "approx.", "ca.",    "up to"};
    for (size_t i = 0; i < COUNT_OF(BOUNDS); i++) {
        if (starts_with(cell, BOUNDS[i])) {
            cell += strlen(BOUNDS[i]);
            return cell + strspn(cell, " ");
        }
    }
    return cell;
}

static const char *skip_exponent(const char *rest)
{
    if (*rest != 'e' && *rest != 'E') {
        return rest;
    }
    const char *power = rest + 1 + (rest[1] == '+' || rest[1] == '-');
    return strspn(power, DIGITS) > 0 ? power + strspn(power, DIGITS) : rest;
}

csv_likeness csv_cell_likeness(const char *cell)
{
    const char *start = csv_skip_bound(cell);
    const numeral number = read_numeral(start);
    const char *rest = skip_exponent(start + number.end);
    rest += strspn(rest, " ");
    unit found;
    if (!number.valid || strpbrk(rest, ";|\t") != NULL) {
        return CSV_TEXT;
    }
    if (*rest == '\0' || unit_find(rest, &found)) {
        return start == cell ? CSV_NUMBER : CSV_ANNOTATED_NUMBER;
    }
    const bool annotated = strchr("([/*", *rest) != NULL || (unsigned char)*rest > 0x7F ||
                           *csv_skip_bound(rest) == '\0';
    return annotated ? CSV_ANNOTATED_NUMBER : CSV_TEXT;
}

void csv_find_decimal_marks(csv_table *table)
{
    for (const csv_row *row = table->rows; row < table->rows + table->count; row++) {
        for (size_t i = 0; i < row->count; i++) {
            if (csv_cell_likeness(row->cells[i]) != CSV_TEXT) {
                const char mark = read_numeral(csv_skip_bound(row->cells[i])).decimal;
                table->decimal_points |= mark == '.';
                table->decimal_commas |= mark == ',';
            }
        }
    }
}

/* The table's other numbers settle a doubtful mark, if they agree. "1.250" among decimal commas
 * stays in doubt, since people who write those also type points. */
const char *csv_number(const csv_table *table, const char *text, double *value)
{
    const numeral number = read_numeral(text);
    const char *end = skip_exponent(text + number.end);
    char plain[64];
    if (!number.valid || (size_t)(end - text) >= sizeof plain) {
        return NULL;
    }
    const bool commas = table->decimal_commas;
    const char usual = commas ? ',' : '.';
    const int decimal = number.doubtful ? usual : number.decimal;
    size_t length = 0;
    for (const char *at = text; at < end; at++) {
        if (*at == decimal) {
            plain[length++] = '.';
        } else if (*at != '.' && *at != ',') {
            plain[length++] = *at;
        }
    }
    if (number_parse(plain, plain + length, value) == NULL) {
        return NULL;
    }
    if ((number.doubtful == ',' && table->decimal_points == commas) ||
        (number.doubtful == '.' && commas)) {
        *value = NAN;
    }
    return end;
}

#include "base/csv/csv_split.h"

#include <string.h>

#include "base/text/unit.h"

typedef struct tokeniser {
    char *at;
    char separator;
    size_t line, unclosed_line;
} tokeniser;

static bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t' || byte == '\r';
}

static void skip_blanks(tokeniser *scan)
{
    while (is_blank(*scan->at) && (*scan->at != scan->separator || scan->separator == ' ')) {
        scan->at++;
    }
}

static bool at_cell_end(const tokeniser *scan)
{
    const char byte = *scan->at;
    return byte == '\0' || byte == '\n' ||
           (scan->separator == ' ' ? is_blank(byte) : byte == scan->separator);
}

/* Copies a quotation's content back to `to`, and returns the end of the copy. */
static char *unquote(tokeniser *scan, char *to)
{
    const size_t first_line = scan->line;
    for (scan->at++; *scan->at != '\0'; scan->at++) {
        if (*scan->at == '"' && *++scan->at != '"') {
            return to;
        }
        scan->line += *scan->at == '\n';
        *to++ = *scan->at;
    }
    scan->unclosed_line = first_line;
    return to;
}

static char *trimmed(char *start, char *end)
{
    static const char MINUS_SIGN[] = "\u2212";
    while (end > start && is_blank(end[-1])) {
        end--;
    }
    *end = '\0';
    start += strspn(start, " \t");
    if (strncmp(start, MINUS_SIGN, strlen(MINUS_SIGN)) == 0) {
        start += strlen(MINUS_SIGN) - 1;
        *start = '-';
    }
    return start;
}

/* "12 500", with any kind of space, becomes "12500". */
static void close_up_thousands(char *cell)
{
    static const char DIGITS[] = "0123456789";
    static const char *const SPACES[] = {" ", "\u00A0", "\u2009", "\u202F"};
    char *to = cell + strspn(cell, "+-");
    const size_t first_group = strspn(to, DIGITS);
    if (first_group < 1 || first_group > 3) {
        return;
    }
    to += first_group;
    const char *from = to;
    for (size_t i = 0; i < COUNT_OF(SPACES); i++) {
        const size_t length = strlen(SPACES[i]);
        while (strncmp(from, SPACES[i], length) == 0 && strspn(from + length, DIGITS) == 3) {
            memmove(to, from + length, 3);
            to += 3;
            from += length + 3;
        }
    }
    memmove(to, from, strlen(from) + 1);
}

/* Ends the next cell in place. `*last` says whether the row ends with it. */
static char *next_cell(tokeniser *scan, bool *last)
{
    skip_blanks(scan);
    char *start = scan->at;
    char *end = *start == '"' ? unquote(scan, start) : start;
    while (!at_cell_end(scan)) {
        *end++ = *scan->at++;
    }
    *last = *scan->at == '\0' || *scan->at == '\n';
    scan->line += *scan->at == '\n';
    scan->at += *scan->at != '\0';
    char *cell = trimmed(start, end);
    if (scan->separator != ',') { /* "1,5 200,3" may be two numbers */
        close_up_thousands(cell);
    }
    return cell;
}

static bool is_unit(const char *word)
{
    unit found;
    return unit_find(word, &found);
}

/* Rejoins what blanks cut apart: "100 MHz", and "Insertion loss (dB/100 m)". */
static size_t join_words(char **cells, size_t words)
{
    const bool numeric = strspn(cells[0] + strspn(cells[0], "+-.,"), "0123456789") > 0;
    size_t bracketed = 0; /* the words up to the last closing bracket */
    for (size_t i = 0; !numeric && i < words; i++) {
        bracketed = strpbrk(cells[i], ")]") ? i + 1 : bracketed;
    }
    size_t count = 0;
    char *open_end = NULL; /* of the last cell, while more may join it */
    for (size_t i = 0; i < words; i++) {
        char *word = cells[i];
        const size_t length = strlen(word);
        const bool bounds = count > 0 && *csv_skip_bound(cells[count - 1]) == '\0' && numeric;
        const bool closes = i < bracketed ? strpbrk(word, ")]") != NULL : is_unit(word);
        if (open_end && (i < bracketed || closes || bounds)) {
            *open_end = ' ';
            word = memmove(open_end + 1, word, length + 1);
        } else {
            cells[count++] = word;
        }
        open_end = closes ? NULL : word + length;
    }
    return count;
}

static csv_row next_row(tokeniser *scan, char **cells)
{
    csv_row row = {scan->line, (const char **)cells, 0};
    size_t count = 0;
    for (bool last = false; !last;) {
        cells[count] = next_cell(scan, &last);
        row.count = cells[count][0] != '\0' ? count + 1 : row.count;
        count++;
    }
    if (scan->separator == ' ' && row.count > 0) {
        row.count = join_words(cells, row.count);
    }
    return row;
}

lc_status csv_split(arena *memory, const char *text, csv_table *table, size_t *unclosed_line,
                    lc_error *error)
{
    const char separator = table->separator;
    size_t lines = 1, separators = 0;
    for (const char *at = text; *at != '\0'; at++) {
        lines += *at == '\n';
        separators += *at == separator || is_blank(*at);
    }
    tokeniser scan = {arena_text(memory, text), separator, 1, 0};
    char **cells = arena_array(memory, lines + separators, sizeof *cells);
    table->rows = arena_array(memory, lines, sizeof *table->rows);
    table->count = 0;
    TRY(arena_status(memory, error));
    while (*scan.at != '\0') {
        const csv_row row = next_row(&scan, cells);
        cells += row.count;
        if (row.count > 0) {
            table->rows[table->count++] = row;
        }
    }
    *unclosed_line = scan.unclosed_line;
    return LC_OK;
}

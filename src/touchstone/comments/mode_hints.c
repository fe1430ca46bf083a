#include "touchstone/comments/mode_hints.h"

#include <stdlib.h>

#include "base/bounds.h"
#include "base/memory.h"
#include "touchstone/syntax/mode_order.h"

#define PUNCTUATION ",;:=()[]{}<>/|\"'!-"

enum {
    LABEL_WORDS = 8,           /* a comment with more is a sentence */
    HEADING_WORDS = 2,         /* such as "freq Hz", besides the terms and one word for each */
    MOST_NOTED = 2 * MAX_PORTS /* the order shows in the first row of a matrix */
};

static lc_status append(mode_list *list, numbered_mode mode, const file_place *place)
{
    if (list->count == MOST_NOTED) {
        return LC_OK;
    }
    numbered_mode *items =
        memory_grow(list->items, &list->capacity, list->count + 1, sizeof *items, place->error);
    if (!items) {
        return LC_ERROR_MEMORY;
    }
    list->line = list->count == 0 ? place->line : list->line;
    list->items = items;
    list->items[list->count++] = mode;
    return LC_OK;
}

bool mode_read(span word, numbered_mode *mode)
{
    if (!mode_take_letter(&word, &mode->kind)) {
        return false;
    }
    (void)span_take(&word, mode->kind == MODE_COMMON ? "omm" : "iff");
    return span_take_count(&word, &mode->pair) && span_is_empty(word);
}

/* "SDC21", also within a column heading such as "ReSdc21" or "SDC2_1". */
static bool read_term(span word, numbered_mode *row, numbered_mode *column)
{
    for (; !span_is_empty(word); word.start++) {
        span rest = word;
        if (!span_take(&rest, "S") || !mode_take_letter(&rest, &row->kind) ||
            !mode_take_letter(&rest, &column->kind) || !span_take_count(&rest, &row->pair)) {
            continue;
        }
        if (!span_take(&rest, "_") || !span_take_count(&rest, &column->pair)) {
            column->pair = row->pair % 10;
            row->pair /= 10;
        }
        return row->pair > 0 && column->pair > 0;
    }
    return false;
}

static lc_status note_term(mode_hints *hints, numbered_mode row, numbered_mode column,
                           const file_place *place)
{
    const size_t count = hints->columns.count;
    if (count > 0 && same_mode(hints->rows.items[count - 1], row) &&
        same_mode(hints->columns.items[count - 1], column)) {
        return LC_OK; /* the heading of the same term's other part */
    }
    TRY(append(&hints->rows, row, place));
    return append(&hints->columns, column, place);
}

typedef struct comment_survey {
    size_t words, terms, figures, modes[3]; /* the last by mode_kind */
    bool phrase;                            /* "mixed mode", however it is joined */
    bool denial, aside;                     /* it may be about something other than this data */
} comment_survey;

static comment_survey survey(span comment)
{
    static const char *const DENIALS[] = {"not",      "no",    "non", "none", "off",
                                          "disabled", "false", "0",   NULL};
    static const char *const ASIDES[] = {"convert", "to", "for", "use", "see", "single", NULL};
    comment_survey found = {.aside = span_find(comment, '\\') || span_contains(comment, "/mixed")};
    span previous = {comment.start, comment.start};
    for (span word; word = span_take_word(&comment, PUNCTUATION), !span_is_empty(word);) {
        numbered_mode row, column;
        if (mode_read(word, &row)) {
            found.modes[row.kind]++;
        }
        span rest = word;
        if (span_take(&rest, "mixedmode") || span_take(&rest, "mixed_mode") ||
            (span_equals(previous, "mixed") && span_take(&rest, "mode"))) {
            found.phrase = true;
            found.aside |= !span_is_empty(span_trimmed(rest, ".")); /* some project's name */
        }
        found.denial |= span_choose(word, DENIALS) >= 0;
        found.aside |= span_choose(word, ASIDES) >= 0;
        found.terms += read_term(word, &row, &column);
        found.figures += is_digit(*word.start);
        found.words++;
        previous = word;
    }
    return found;
}

static void note_line(size_t *line, const file_place *place)
{
    *line = *line > 0 ? *line : place->line;
}

lc_status mode_hints_note(mode_hints *hints, span comment, const file_place *place)
{
    const comment_survey found = survey(comment);
    if (found.phrase && !found.denial) {
        const bool label = found.words <= LABEL_WORDS && !found.aside;
        note_line(label ? &hints->label_line : &hints->prose_line, place);
    }
    const bool heading =
        found.terms > found.figures && found.words <= 2 * found.terms + HEADING_WORDS;
    const bool lists_modes = hints->listed.count == 0 && found.modes[MODE_COMMON] > 0 &&
                             found.modes[MODE_COMMON] == found.modes[MODE_DIFFERENTIAL];
    for (span word; word = span_take_word(&comment, PUNCTUATION), !span_is_empty(word);) {
        numbered_mode row, column;
        if (lists_modes && mode_read(word, &row)) {
            TRY(append(&hints->listed, row, place));
        } else if (read_term(word, &row, &column)) {
            note_line(&hints->mention_line, place);
            TRY(heading ? note_term(hints, row, column, place) : LC_OK);
        }
    }
    return LC_OK;
}

void mode_hints_free(mode_hints *hints)
{
    free(hints->listed.items);
    free(hints->rows.items);
    free(hints->columns.items);
}

#include "report/text/study_text.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "report/show.h"
#include "report/text/table.h"

lc_status text_block_add_moves(text_block *block, const record *item, lc_error *error)
{
    for (size_t i = 0, count = move_row_count(item); i < count; i++) {
        move_row *moves = memory_grow(block->moves, &block->move_capacity, block->move_count + 1,
                                      sizeof *moves, error);
        if (!moves) {
            return LC_ERROR_MEMORY;
        }
        block->moves = moves;
        moves[block->move_count++] = move_row_at(&block->memory, item, i);
    }
    return arena_status(&block->memory, error);
}

/* Such a remark says how the file was read: which column of a data sheet, and for what length. */
static void keep_remarks_on_files(text_block *block, const record *item)
{
    const json_t *remarks = json_object_get(item->json, "remarks");
    for (size_t i = 0; i < json_array_size(remarks); i++) {
        const char *text = json_string_value(json_array_get(remarks, i));
        for (size_t k = 0; text && k < item->result->input_count; k++) {
            if (strstr(text, item->result->inputs[k].path)) {
                notes_add(&block->remarks, "%s", text);
            }
        }
    }
}

lc_status text_block_add(text_block *block, const record *item, lc_error *error)
{
    block->rows[block->count++] = row_of_record(&block->memory, item);
    if (block->kind == LC_STUDY_COMPARE) {
        const char *missed = advice_sentence(&block->memory, item->result);
        if (missed) {
            notes_add(&block->advice, "%s (%zu) misses %s", item->label,
                      block->rows_before + block->count, missed);
        }
        keep_remarks_on_files(block, item);
        TRY(notes_status(&block->advice, error));
        TRY(notes_status(&block->remarks, error));
    }
    return text_block_add_moves(block, item, error);
}

static bool has_namesake(const text_block *block, const channel_row *row)
{
    for (const channel_row *other = block->rows; other < block->rows + block->count; other++) {
        if (other != row &&
            strcmp(other->cells[COLUMN_NAME].text, row->cells[COLUMN_NAME].text) == 0) {
            return true;
        }
    }
    return false;
}

/* Unless they differ somewhere, the two partial verdicts only repeat the verdict. */
static bool verdicts_differ(const text_block *block)
{
    for (const channel_row *row = block->rows; row < block->rows + block->count; row++) {
        const char *signal = row->cells[COLUMN_SIGNAL].text,
                   *limits = row->cells[COLUMN_LIMITS].text;
        if (*signal && *limits && strcmp(signal, limits) != 0) {
            return true;
        }
    }
    return false;
}

static void add_row(const text_block *block, size_t index, bool shows_both, table *rows)
{
    const channel_row *row = &block->rows[index];
    table_row(rows);
    if (block->kind == LC_STUDY_COMPARE) {
        table_cell(rows, TINT_NONE, "%zu", block->rows_before + index + 1);
    } else {
        table_text(rows, NULL);
    }
    table_text(rows, *row->source && has_namesake(block, row) ? row->source
                                                              : row->cells[COLUMN_NAME].text);
    for (row_column column = COLUMN_VERDICT; column < COLUMN_COUNT; column++) {
        const bool is_shown = shows_both || (column != COLUMN_SIGNAL && column != COLUMN_LIMITS);
        table_cell(rows, row->cells[column].shade, "%s", is_shown ? row->cells[column].text : "");
    }
}

static void add_rows(const text_block *block, screen *page)
{
    const char *headings[COLUMN_COUNT + 2] = {"rank"};
    for (row_column column = COLUMN_NAME; column < COLUMN_COUNT; column++) {
        headings[column + 1] = row_heading(block->kind, column);
    }
    table rows = table_start(page, "rllllrlrrrrr");
    const bool shows_both = verdicts_differ(block);
    table_heading(&rows, headings);
    for (size_t i = 0; i < block->count; i++) {
        add_row(block, i, shows_both, &rows);
    }
    table_finish(&rows);
}

/* Under the table, since they are long; a reason that several share is given once. */
static void add_reasons(const text_block *block, screen *page)
{
    bool given[BLOCK_ROWS] = {false};
    for (size_t i = 0; i < block->count; i++) {
        const channel_row *row = &block->rows[i];
        if (!row->reason || given[i]) {
            continue;
        }
        size_t others = 0;
        for (size_t later = i + 1; later < block->count; later++) {
            if (block->rows[later].reason && strcmp(block->rows[later].reason, row->reason) == 0) {
                given[later] = true;
                others++;
            }
        }
        screen_item(page, row->cells[COLUMN_VERDICT].text, "%s%s: %s", row->cells[COLUMN_NAME].text,
                    others > 0 ? arena_format(&page->memory, " and %zu more", others) : "",
                    row->reason);
    }
}

static void add_moves(const text_block *block, screen *page)
{
    table rows = table_start(page, "llllr");
    table_heading(&rows, move_headings);
    for (size_t i = 0; i < block->move_count; i++) {
        table_row(&rows);
        for (size_t column = 0; column < MOVE_COLUMNS; column++) {
            const cell *each = &block->moves[i].cells[column];
            table_cell(&rows, each->shade, "%s", each->text);
        }
    }
    table_finish(&rows);
}

void text_block_to_screen(const text_block *block, screen *page)
{
    if (block->count > 0) {
        add_rows(block, page);
        screen_gap(page);
        add_reasons(block, page);
        screen_items(page, "advice", &block->advice);
        screen_items(page, "note", &block->remarks);
        screen_gap(page);
    }
    if (block->move_count > 0) {
        add_moves(block, page);
        screen_gap(page);
    }
}

lc_status text_block_flush(text_block *block, char **text, lc_error *error)
{
    screen page = {.colour = block->colour};
    text_block_to_screen(block, &page);
    block->rows_before += block->count;
    block->count = block->move_count = 0;
    notes_free(&block->advice);
    notes_free(&block->remarks);
    arena_free(&block->memory);
    return screen_finish(&page, text, error);
}

void text_block_free(text_block *block)
{
    free(block->moves);
    notes_free(&block->advice);
    notes_free(&block->remarks);
    arena_free(&block->memory);
}

/* Some of a comparison's candidates are expected to fail; its answer is the one to choose. */
static bool has_winner(const study_summary *summary)
{
    const study_totals *totals = &summary->totals;
    return summary->best && summary->best->result->verdict == LC_VERDICT_PASS &&
           totals->verdict != LC_VERDICT_ERROR && totals->regressed + summary->vanished == 0;
}

void summary_to_screen(const study_summary *summary, screen *page)
{
    if (has_winner(summary)) {
        screen_add(page, TINT_GOOD, "BEST");
        screen_item(page, "", "%s, of %s", summary->best->label,
                    summary_headline(&page->memory, summary));
    } else if (!summary->is_single) {
        const lc_verdict verdict = summary->totals.verdict;
        screen_add(page, tint_of_verdict(verdict), "%s", show_verdict(verdict));
        screen_item(page, "", "%s", summary_headline(&page->memory, summary));
    }
    const summary_item_list found = summary_items(&page->memory, summary);
    for (size_t i = 0; i < found.count; i++) {
        if (!has_winner(summary) || strcmp(found.items[i].label, "best") != 0) {
            screen_item(page, found.items[i].label, "%s", found.items[i].text);
        }
    }
}

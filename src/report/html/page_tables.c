/* The page's tables over all channels. */
#include <math.h>

#include "report/html/markup.h"
#include "report/html/page.h"
#include "report/show.h"

enum {
    MOST_MOVES = 1000,
    REMEMBERED_INPUTS = 256 /* enough for all that the channels share */
};

typedef struct channel_table {
    channel_row *rows;
    const char **warnings, **tightest; /* of each row, as HTML */
    const study_totals *totals;
    size_t count;
    arena memory;
} channel_table;

static void add_warnings(const json_t *warnings, buffer *out)
{
    const size_t count = json_array_size(warnings);
    if (count == 0) {
        return;
    }
    markup(out, "<details><summary>%zu warning%s</summary>", count, show_plural(count));
    for (size_t i = 0; i < count; i++) {
        markup(out, "<small>%s</small>", json_string_value(json_array_get(warnings, i)));
    }
    buffer_add(out, "</details>");
}

static lc_status gather_row(void *context, const record *item, lc_error *error)
{
    channel_table *all = context;
    buffer warnings = {0};
    add_warnings(json_object_get(item->json, "warnings"), &warnings);
    all->warnings[all->count] = buffer_keep(&warnings, &all->memory);
    const channel_row row = row_of_record(&all->memory, item);
    const lc_check *tightest = result_tightest(item->result);
    buffer link = {0};
    if (tightest) {
        page_add_check_link(all->totals, tightest, row.cells[COLUMN_TIGHTEST].text, &link);
    }
    all->tightest[all->count] = buffer_keep(&link, &all->memory);
    all->rows[all->count++] = row;
    return arena_status(&all->memory, error);
}

/* The margin comes straight after the verdict, so that a narrow window shows both. */
static row_column column_at(size_t place)
{
    static const row_column first[] = {COLUMN_NAME,     COLUMN_VERDICT, COLUMN_MARGIN,
                                       COLUMN_TIGHTEST, COLUMN_SIGNAL,  COLUMN_LIMITS,
                                       COLUMN_LOSS};
    _Static_assert(COUNT_OF(first) == COLUMN_MARGIN + 1, "each column up to the margin, once");
    return place < COUNT_OF(first) ? first[place] : (row_column)place;
}

static bool is_number(row_column column)
{
    return column >= COLUMN_LOSS && column != COLUMN_TIGHTEST;
}

static void add_row(const channel_table *all, size_t index, const bool *used, buffer *out)
{
    const channel_row *row = &all->rows[index];
    markup(out, "<tr><td class=\"number faint\" data-order=\"%zu\">%zu</td>", index + 1, index + 1);
    markup(out, "<td class=\"name\">%s<small>%s</small></td>", row->cells[COLUMN_NAME].text,
           row->source);
    for (size_t place = 1; place < COLUMN_COUNT; place++) {
        const row_column column = column_at(place);
        if (used[column] && column == COLUMN_TIGHTEST) {
            buffer_format(out, "<td class=\"word\">%s</td>", all->tightest[index]);
        } else if (used[column]) {
            markup_cell(out, row->cells[column], is_number(column));
        }
    }
    if (used[COLUMN_COUNT]) {
        markup(out, "<td class=\"prose\">%s", row->reason);
        buffer_format(out, "%s</td>", all->warnings[index]);
    }
    buffer_add(out, "</tr>\n");
}

static void add_rows(channel_table *all, lc_study_kind kind, buffer *out)
{
    bool used[COLUMN_COUNT + 1] = {[COLUMN_NAME] = true}; /* the last is the notes' */
    for (size_t i = 0; i < all->count; i++) {
        for (row_column column = COLUMN_NAME; column < COLUMN_COUNT; column++) {
            used[column] |= *all->rows[i].cells[column].text != '\0';
        }
        used[COLUMN_COUNT] |= all->rows[i].reason || *all->warnings[i] != '\0';
    }
    const char *headings[COLUMN_COUNT + 3] = {kind == LC_STUDY_COMPARE ? ">rank" : ">#"};
    size_t count = 1;
    for (size_t place = 0; place < COLUMN_COUNT; place++) {
        const row_column column = column_at(place);
        if (used[column]) {
            headings[count++] = arena_format(&all->memory, "%s%s", is_number(column) ? ">" : "",
                                             row_heading(kind, column));
        }
    }
    headings[count] = used[COLUMN_COUNT] ? "notes" : NULL;
    markup_table_start(out, "sortable long", headings);
    for (size_t i = 0; i < all->count; i++) {
        add_row(all, i, used, out);
    }
    markup_table_end(out);
}

lc_status page_add_channels(const report_content *content, size_t shown, buffer *out,
                            lc_error *error)
{
    channel_table all = {.totals = &content->summary->totals};
    all.tightest = arena_array(&all.memory, shown, sizeof *all.tightest);
    all.rows = arena_array(&all.memory, shown, sizeof *all.rows);
    all.warnings = arena_array(&all.memory, shown, sizeof *all.warnings);
    lc_status status = arena_status(&all.memory, error);
    if (status == LC_OK) {
        status = index_visit(content->results, shown, gather_row, &all, error);
    }
    if (status == LC_OK) {
        add_rows(&all, content->summary->kind, out);
        status = arena_status(&all.memory, error);
    }
    arena_free(&all.memory);
    return status;
}

typedef struct row_writer {
    buffer *out;
    size_t count;
    notes seen;
} row_writer;

static lc_status add_moves(void *context, const record *item, lc_error *error)
{
    row_writer *rows = context;
    arena memory = {0};
    for (size_t i = 0, count = move_row_count(item); i < count && rows->count++ < MOST_MOVES; i++) {
        const move_row row = move_row_at(&memory, item, i);
        buffer_add(rows->out, "<tr>");
        for (size_t column = 0; column < MOVE_COLUMNS; column++) {
            markup_cell(rows->out, row.cells[column], false);
        }
        buffer_add(rows->out, "</tr>\n");
    }
    const lc_status status = arena_status(&memory, error);
    arena_free(&memory);
    return status;
}

lc_status page_add_moves(const report_content *content, size_t shown, buffer *out, lc_error *error)
{
    const study_totals *totals = &content->summary->totals;
    if (totals->changed + totals->added == 0) {
        return LC_OK;
    }
    buffer_add(out, "<h2>Since the baseline</h2>\n");
    markup_table_start(out, "sortable long moves", move_headings);
    row_writer rows = {.out = out};
    TRY(index_visit(content->results, shown, add_moves, &rows, error));
    markup_table_end(out);
    if (rows.count > MOST_MOVES || shown < totals->count) {
        buffer_add(out, "<p>The list is cut short here; results.jsonl has every move.</p>\n");
    }
    return LC_OK;
}

static bool is_new(notes *seen, const char *key)
{
    if (notes_has(seen, key)) {
        return false;
    }
    if (seen->count < REMEMBERED_INPUTS) {
        notes_add(seen, "%s", key);
    }
    return true;
}

static lc_status add_inputs(void *context, const record *item, lc_error *error)
{
    row_writer *rows = context;
    arena memory = {0};
    for (size_t i = 0; i < item->result->input_count; i++) {
        const input_result *file = &item->result->inputs[i];
        if (is_new(&rows->seen, arena_format(&memory, "%s %s", file->sum.hex, file->path))) {
            markup(rows->out, "<tr><td class=\"name\">%s</td><td><code>%s</code></td></tr>\n",
                   file->path, file->sum.hex);
            rows->count++;
        }
    }
    const lc_status status = arena_status(&memory, error);
    arena_free(&memory);
    return status;
}

lc_status page_add_inputs(const report_content *content, size_t shown, buffer *out, lc_error *error)
{
    buffer body = {0};
    row_writer rows = {.out = &body};
    const lc_status status = index_visit(content->results, shown, add_inputs, &rows, error);
    buffer_add(out, "<h2>Inputs</h2>\n");
    if (rows.count == 0) {
        buffer_add(out, "<p>No result here comes from a file.</p>\n");
    } else {
        markup_table_start(out, "long", (const char *const[]){"file", "checksum (XXH128)", NULL});
        buffer_add(out, buffer_text(&body));
        markup_table_end(out);
    }
    out->failed |= body.failed;
    buffer_free(&body);
    notes_free(&rows.seen);
    return status;
}

/* One channel on the page. */
#include <math.h>

#include "report/html/markup.h"
#include "report/html/page.h"
#include "report/show.h"
#include "solve/caveats.h"

/* A column of a table whose rows are JSON objects. */
typedef struct member_column {
    const char *heading;
    const char *parent, *key; /* `parent` is NULL for a member of the row itself */
    const char *unit;         /* NULL for text; empty for a count */
} member_column;

enum {
    MOST_MEMBER_COLUMNS = 8
};

static const member_column segment_columns[] = {{"segment", NULL, "name", NULL},
                                                {"file", NULL, "file", NULL},
                                                {"model", NULL, "model", NULL},
                                                {"role", NULL, "role", NULL},
                                                {"ports", NULL, "port_map", NULL},
                                                {">length", NULL, "length_m", "m"},
                                                {">delay", NULL, "delay_s", "s"},
                                                {">loss", NULL, "nyquist_loss_db", "dB"},
                                                {0}};

static const member_column lane_columns[] = {
    {">lane", NULL, "lane", ""},
    {">loss at half the rate", NULL, "nyquist_loss_db", "dB"},
    {">delay", NULL, "delay_s", "s"},
    {">eye height", "eye", "height_v", "V"},
    {">eye width", "eye", "width_ui", "UI"},
    {0}};

static const json_t *owner_of(const json_t *row, const member_column *column)
{
    return column->parent ? json_object_get(row, column->parent) : row;
}

static bool is_used(const json_t *rows, const member_column *column)
{
    for (size_t i = 0; i < json_array_size(rows); i++) {
        if (json_object_get(owner_of(json_array_get(rows, i), column), column->key)) {
            return true;
        }
    }
    return false;
}

static void add_text(buffer *out, const char *text)
{
    markup_cell(out, (cell){text, NAN, TINT_NONE}, false);
}

static void add_amount(buffer *out, double value, const char *unit)
{
    const short_text shown = unit && !*unit ? number_format(value, 0) : show_amount(value, unit);
    markup_cell(out, (cell){shown.text, NAN, TINT_NONE}, true);
}

static void add_members(const json_t *rows, const member_column *columns, buffer *out)
{
    const member_column *used[MOST_MEMBER_COLUMNS];
    const char *headings[MOST_MEMBER_COLUMNS + 1] = {NULL};
    size_t count = 0;
    for (; columns->heading; columns++) {
        if (is_used(rows, columns)) {
            headings[count] = columns->heading;
            used[count++] = columns;
        }
    }
    if (count == 0) {
        return;
    }
    markup_table_start(out, "plain", headings);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        buffer_add(out, "<tr>");
        for (size_t c = 0; c < count; c++) {
            const json_t *owner = owner_of(json_array_get(rows, i), used[c]);
            if (used[c]->unit) {
                add_amount(out, member_number(owner, used[c]->key), used[c]->unit);
            } else {
                add_text(out, member_text(owner, used[c]->key));
            }
        }
        buffer_add(out, "</tr>\n");
    }
    markup_table_end(out);
}

static void add_check(const check_row *row, buffer *out)
{
    static const double order[] = {
        [LC_CHECK_FAIL] = 0,   [LC_CHECK_INCOMPLETE] = 1, [LC_CHECK_WAIVED] = 2,
        [LC_CHECK_ADVICE] = 3, [LC_CHECK_PASS] = 4,       [LC_CHECK_SKIPPED] = 5};
    const lc_check *check = &row->check;
    const tint shade = tint_of_status(check->status);
    const char *status = check->status == LC_CHECK_FAIL ? "FAIL" : check_status_name(check->status);
    buffer_add(out, "<tr>");
    markup_cell(out, (cell){status, order[check->status], shade}, false);
    markup(out, "<td class=\"word\">%s<small>%s</small></td>", check->id, check->profile);
    markup_cell(out,
                (cell){show_margin(check->margin, check->unit).text, check_margin_db(check), shade},
                true);
    add_amount(out, check->value, check->unit);
    add_amount(out, check->limit, check->unit);
    markup_cell(out,
                (cell){show_amount(check->frequency_hz, "Hz").text, check->frequency_hz, TINT_NONE},
                true);
    add_text(out, check->basis);
    markup(out, "<td class=\"prose\">%s<small>%s</small>", check->where, check->note);
    if (check->caveat) {
        markup(out, "<small class=\"doubt\">caveat: %s</small>", check->caveat);
    }
    buffer_add(out, "</td></tr>\n");
}

void page_add_details(const record *item, buffer *out)
{
    static const char *const headings[] = {"status", "check", ">margin", ">value", ">limit",
                                           ">at",    "basis", "where",   NULL};
    markup_table_start(out, "sortable", headings);
    for (size_t i = 0; i < item->result->check_count; i++) {
        add_check(&item->result->checks[i], out);
    }
    markup_table_end(out);
    add_members(json_object_get(item->json, "lanes"), lane_columns, out);
    add_members(json_object_get(item->json, "segments"), segment_columns, out);
}

static void add_sentences(const record *item, const char *key, const char *label, buffer *out)
{
    const json_t *list = json_object_get(item->json, key);
    for (size_t i = 0; i < json_array_size(list); i++) {
        markup(out, "<dt>%s</dt><dd>%s</dd>\n", label, json_string_value(json_array_get(list, i)));
    }
}

static void add_fix(const json_t *fix, buffer *out)
{
    const json_t *cures = json_object_get(fix, "cures");
    markup(out, "<dt>fix</dt><dd>%s <code>%s</code>", member_text(fix, "change"),
           member_text(fix, "flags"));
    for (size_t i = 0; i < json_array_size(cures); i++) {
        markup(out, "%s %s", i ? "," : ": mends", json_string_value(json_array_get(cures, i)));
    }
    const char *side_effects = member_text(fix, "side_effects");
    markup(out, "; the verdict is then <b>%s</b>%s%s</dd>\n", member_text(fix, "verdict"),
           side_effects ? "; but " : "", side_effects);
}

static void add_partial_verdict(const char *label, partial_verdict answer, const char *words,
                                buffer *out)
{
    if (answer.is_judged) {
        const cell shown = partial_verdict_cell(answer);
        markup(out, "<dt>%s</dt><dd><b class=\"%s\">%s</b>: %s</dd>\n", label,
               markup_class(shown.shade), shown.text, words);
    }
}

void page_add_advice(const record *item, buffer *out)
{
    arena memory = {0};
    buffer_add(out, "<dl>\n");
    add_partial_verdict("signal", item->result->signal_verdict,
                        show_signal_verdict(item->result->signal_verdict), out);
    add_partial_verdict("limits", item->result->limits_verdict,
                        show_limits_verdict(item->result->limits_verdict), out);
    for (size_t i = 0; i < item->result->check_count; i++) {
        const lc_check *check = &item->result->checks[i].check;
        if (check->status == LC_CHECK_FAIL || check->status == LC_CHECK_INCOMPLETE ||
            check->status == LC_CHECK_WAIVED) {
            markup(out, "<dt>%s</dt><dd><b>%s</b>: %s%s%s</dd>\n", check_status_name(check->status),
                   check->id, check_sentence(&memory, check),
                   check->segment ? "; most of it comes from " : "", check->segment);
        }
    }
    const json_t *fixes = json_object_get(item->json, "fixes");
    for (size_t i = 0; i < json_array_size(fixes); i++) {
        add_fix(json_array_get(fixes, i), out);
    }
    notes caveats = {0};
    caveats_list(item->result, &caveats);
    for (size_t i = 0; i < caveats.count; i++) {
        markup(out, "<dt>caveat</dt><dd>%s</dd>\n", caveats.items[i]);
    }
    memory.failed |= caveats.memory.failed;
    notes_free(&caveats);
    add_sentences(item, "warnings", "warning", out);
    add_sentences(item, "remarks", "note", out);
    buffer_add(out, "</dl>\n");
    out->failed |= memory.failed;
    arena_free(&memory);
}

void page_add_settings(json_t *values, const json_t *except, buffer *out)
{
    const char *key;
    json_t *value;
    buffer_add(out, "<ul class=\"settings\">\n");
    json_object_foreach(values, key, value)
    {
        if (!json_object_get(except, key)) {
            markup(out, "<li><span>%s</span> %s</li>\n", key, json_string_value(value));
        }
    }
    buffer_add(out, "</ul>\n");
}

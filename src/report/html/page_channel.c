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

static void add_check(const study_totals *totals, const check_row *row, buffer *out)
{
    static const double order[] = {
        [LC_CHECK_FAIL] = 0,   [LC_CHECK_INCOMPLETE] = 1, [LC_CHECK_WAIVED] = 2,
        [LC_CHECK_ADVICE] = 3, [LC_CHECK_PASS] = 4,       [LC_CHECK_SKIPPED] = 5};
    const lc_check *check = &row->check;
    const tint shade = tint_of_status(check->status);
    const char *status = check->status == LC_CHECK_FAIL ? "FAIL" : check_status_name(check->status);
    buffer_add(out, "<tr>");
    markup_cell(out, (cell){status, order[check->status], shade}, false);
    buffer_add(out, "<td class=\"check\">");
    page_add_check_link(totals, check, check->id, out);
    markup(out, "<small>%s</small></td>", check->profile);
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

/* The numbers are those of the marks on the board's figure. */
static void add_board_findings(const study_totals *totals, const record *item, buffer *out)
{
    static const char *const headings[] = {">mark", "check", "net", ">x, y (mm)", "finding", NULL};
    const json_t *findings = json_object_get(item->json, "findings");
    if (json_array_size(findings) == 0) {
        return;
    }
    markup_table_start(out, "plain", headings);
    for (size_t i = 0; i < json_array_size(findings); i++) {
        const json_t *finding = json_array_get(findings, i);
        const char *id = member_text(finding, "check");
        const char *profile_name = member_text(finding, "profile");
        markup(out, "<tr><td class=\"number\">%zu</td><td class=\"check\">", i + 1);
        if (id && profile_name) {
            page_add_check_link(totals, &(lc_check){.id = id, .profile = profile_name}, id, out);
        }
        markup(out, "</td><td class=\"name\">%s<small>%s %s</small></td>",
               member_text(finding, "net"), member_text(finding, "segment"),
               member_text(finding, "layer"));
        markup(out, "<td class=\"number\">%s, %s</td><td class=\"prose\">%s</td></tr>\n",
               number_fixed(1e3 * member_number(finding, "x_m"), 2).text,
               number_fixed(1e3 * member_number(finding, "y_m"), 2).text,
               member_text(finding, "text"));
    }
    markup_table_end(out);
}

void page_add_details(const study_totals *totals, const record *item, buffer *out)
{
    static const char *const headings[] = {"status", "check", ">margin", ">value", ">limit",
                                           ">at",    "basis", "where",   NULL};
    markup_table_start(out, "sortable", headings);
    for (size_t i = 0; i < item->result->check_count; i++) {
        add_check(totals, &item->result->checks[i], out);
    }
    markup_table_end(out);
    add_members(json_object_get(item->json, "lanes"), lane_columns, out);
    add_members(json_object_get(item->json, "segments"), segment_columns, out);
    add_board_findings(totals, item, out);
}

/* Moves `entry` into the list. */
static void keep_entry(finding_list *found, buffer *entry)
{
    notes_add(&found->entries, "%s", buffer_text(entry));
    found->entries.memory.failed |= entry->failed;
    buffer_free(entry);
}

static void add_sentence(finding_list *found, const char *label, const char *text)
{
    buffer entry = {0};
    markup(&entry, "<dt>%s</dt><dd>%s</dd>\n", label, text);
    keep_entry(found, &entry);
}

static void add_sentences(finding_list *found, const record *item, const char *key,
                          const char *label)
{
    const json_t *list = json_object_get(item->json, key);
    for (size_t i = 0; i < json_array_size(list); i++) {
        add_sentence(found, label, json_string_value(json_array_get(list, i)));
    }
}

static void add_fix(finding_list *found, const json_t *fix)
{
    const json_t *cures = json_object_get(fix, "cures");
    buffer entry = {0};
    markup(&entry, "<dt>fix</dt><dd>%s <code>%s</code>", member_text(fix, "change"),
           member_text(fix, "flags"));
    for (size_t i = 0; i < json_array_size(cures); i++) {
        markup(&entry, "%s %s", i ? "," : ": mends", json_string_value(json_array_get(cures, i)));
    }
    const char *side_effects = member_text(fix, "side_effects");
    markup(&entry, "; the verdict is then <b>%s</b>%s%s</dd>\n", member_text(fix, "verdict"),
           side_effects ? "; but " : "", side_effects);
    keep_entry(found, &entry);
}

static void add_check_entry(finding_list *found, const study_totals *totals, const char *label,
                            const lc_check *check)
{
    buffer entry = {0};
    markup(&entry, "<dt class=\"%s\">%s</dt><dd>", markup_class(tint_of_status(check->status)),
           label);
    page_add_check_link(totals, check, check->id, &entry);
    markup(&entry, ": %s%s%s</dd>\n", check_sentence(&found->entries.memory, check),
           check->segment ? "; most of it comes from " : "", check->segment);
    keep_entry(found, &entry);
}

static void add_check_entries(finding_list *found, const study_totals *totals,
                              const lc_result *result)
{
    static const lc_check_status order[] = {LC_CHECK_FAIL, LC_CHECK_INCOMPLETE, LC_CHECK_WAIVED};
    const lc_check *tightest = result_tightest(result);
    if (tightest && tightest->status == LC_CHECK_PASS) {
        add_check_entry(found, totals, "tightest", tightest);
    }
    for (size_t kind = 0; kind < COUNT_OF(order); kind++) {
        for (size_t i = 0; i < result->check_count; i++) {
            const lc_check *check = &result->checks[i].check;
            if (check->status == order[kind]) {
                add_check_entry(found, totals, check_status_name(check->status), check);
            }
        }
    }
}

finding_list page_findings(const study_totals *totals, const record *item)
{
    finding_list found = {0};
    add_check_entries(&found, totals, item->result);
    const json_t *fixes = json_object_get(item->json, "fixes");
    for (size_t i = 0; i < json_array_size(fixes); i++) {
        add_fix(&found, json_array_get(fixes, i));
    }
    add_sentences(&found, item, "warnings", "warning");
    notes caveats = {0};
    caveats_list(item->result, &caveats);
    for (size_t i = 0; i < caveats.count; i++) {
        add_sentence(&found, "caveat", caveats.items[i]);
    }
    found.entries.memory.failed |= caveats.memory.failed;
    notes_free(&caveats);
    found.urgent = found.entries.count;
    add_sentences(&found, item, "remarks", "note");
    return found;
}

void page_add_findings(const finding_list *found, size_t first, size_t end, buffer *out)
{
    buffer_add(out, "<dl>\n");
    for (size_t i = first; i < end && i < found->entries.count; i++) {
        buffer_add(out, found->entries.items[i]);
    }
    buffer_add(out, "</dl>\n");
    out->failed |= found->entries.memory.failed;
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

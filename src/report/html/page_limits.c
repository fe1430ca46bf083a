/* The table that every check's name links to: what it protects, its limit and its source. */
#include <string.h>

#include "base/config/yaml_tree.h"
#include "report/html/markup.h"
#include "report/html/page.h"

void page_add_check_link(const study_totals *totals, const lc_check *check, const char *text,
                         buffer *out)
{
    markup(out, "<a href=\"#check-%zu\">%s</a>", totals_find_check(totals, check) + 1, text);
}

typedef struct purposes {
    const tree_node *by_kind;
    const char **sentences; /* of each of the totals' checks; NULL until it has been met */
    size_t met;
} purposes;

/* The first release's results have no kind, but many of its ids are kinds. */
static void meet_checks(const study_totals *totals, const record *item, purposes *found)
{
    const json_t *checks = json_object_get(item->json, "checks");
    for (size_t i = 0; i < item->result->check_count; i++) {
        const lc_check *check = &item->result->checks[i].check;
        const size_t place = totals_find_check(totals, check);
        if (place < totals->check_count && !found->sentences[place]) {
            const char *kind = member_text(json_array_get(checks, i), "kind");
            const tree_node *entry = tree_find(found->by_kind, kind ? kind : check->id);
            found->sentences[place] = entry ? entry->text : "";
            found->met++;
        }
    }
}

static lc_status find_purposes(arena *memory, const report_content *content, purposes *found,
                               lc_error *error)
{
    const study_totals *totals = &content->summary->totals;
    const result_index *results = content->results;
    TRY(tree_parse_embedded(memory, "data/checks.yaml", &found->by_kind, error));
    found->sentences = arena_array(memory, totals->check_count, sizeof(const char *));
    TRY(arena_status(memory, error));
    for (size_t i = 0; i < results->count && found->met < totals->check_count; i++) {
        record *item;
        TRY(spool_fetch(&results->spool, results->entries[i].place, &item, error));
        meet_checks(totals, item, found);
        record_free(item);
    }
    return LC_OK;
}

static void add_limit(const check_totals *check, size_t place, const char *purpose, buffer *out)
{
    const short_text least = show_amount(check->least_limit, check->unit);
    const short_text most = show_amount(check->most_limit, check->unit);
    const bool varies = strcmp(least.text, most.text) != 0;
    markup(out, "<tr><td class=\"name\" id=\"check-%zu\">%s<small>%s</small></td>", place + 1,
           check->id, check->profile);
    markup(out, "<td class=\"number range\">%s%s%s</td><td class=\"prose\">%s", least.text,
           varies ? " to " : "", varies ? most.text : "", purpose);
    for (size_t i = 0; i < check->sources.count; i++) {
        markup(out, "<small>%s</small>", check->sources.items[i]);
    }
    buffer_add(out, "</td></tr>\n");
}

lc_status page_add_limits(const report_content *content, buffer *out, lc_error *error)
{
    const study_totals *totals = &content->summary->totals;
    if (totals->check_count == 0) {
        return LC_OK;
    }
    arena memory = {0};
    purposes found = {0};
    const lc_status status = find_purposes(&memory, content, &found, error);
    buffer_add(out, "<h2>What each check protects</h2>\n<p>A limit is <b>published</b> by a vendor "
                    "or MIPI, <b>derived</b> from one that is, or <b>assumed</b>. A mask's limit "
                    "is given where the margin is least.</p>\n");
    markup_table_start(out, "plain",
                       (const char *const[]){"check", ">limit", "purpose, basis and source", NULL});
    for (size_t i = 0; status == LC_OK && i < totals->check_count; i++) {
        add_limit(&totals->checks[i], i, found.sentences[i], out);
    }
    markup_table_end(out);
    arena_free(&memory);
    return status;
}

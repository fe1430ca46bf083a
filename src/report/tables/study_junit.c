#include <string.h>

#include "report/html/markup.h"
#include "report/tables/study_tables.h"

/* A case that is no check counts under the status that has its element. */
static void add_counts(const size_t statuses[STATUS_COUNT], buffer *out)
{
    size_t cases = 0;
    for (size_t i = 0; i < STATUS_COUNT; i++) {
        cases += statuses[i];
    }
    markup(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\">\n", cases,
           statuses[LC_CHECK_FAIL], statuses[LC_CHECK_INCOMPLETE],
           statuses[LC_CHECK_SKIPPED] + statuses[LC_CHECK_WAIVED]);
}

void junit_add_start(const study_summary *summary, buffer *out)
{
    const study_totals *totals = &summary->totals;
    size_t statuses[STATUS_COUNT];
    memcpy(statuses, totals->statuses, sizeof statuses);
    statuses[LC_CHECK_INCOMPLETE] += totals->unjudged;
    statuses[LC_CHECK_PASS] += totals->gated - totals->regressed;
    statuses[LC_CHECK_FAIL] += totals->regressed + (summary->vanished > 0);
    buffer_add(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"lanecheck\"");
    add_counts(statuses, out);
}

/* Jenkins takes what precedes a dot in `classname` for a package. GitLab shows an element's text,
 * and others its message. */
static void add_case(arena *memory, const char *source, const char *name, lc_check_status status,
                     const char *reason, buffer *out)
{
    static const char *const elements[] = {
        [LC_CHECK_FAIL] = "failure",    [LC_CHECK_INCOMPLETE] = "error",
        [LC_CHECK_SKIPPED] = "skipped", [LC_CHECK_WAIVED] = "skipped",
        [LC_CHECK_PASS] = NULL,         [LC_CHECK_ADVICE] = NULL};
    char *class_name = arena_text(memory, source);
    for (char *dot = class_name; (dot = strchr(dot, '.')) != NULL;) {
        *dot = '_';
    }
    markup(out, "    <testcase classname=\"%s\" name=\"%s\">", class_name, name);
    if (elements[status]) {
        markup(out, "<%s message=\"%s\">%s</%s>", elements[status], reason, reason,
               elements[status]);
    } else {
        markup(out, "<system-out>%s</system-out>", reason);
    }
    buffer_add(out, "</testcase>\n");
    out->failed |= memory->failed;
}

static void add_check(arena *memory, const record *item, const lc_check *check, buffer *out)
{
    const char *reason = arena_format(
        memory, "%s: %s%s%s", check_status_name(check->status), check_sentence(memory, check),
        check->caveat ? "; caveat: " : "", check->caveat ? check->caveat : "");
    add_case(memory, item->source, arena_format(memory, "%s (%s)", check->id, check->profile),
             check->status, reason, out);
}

static void add_property(const char *name, partial_verdict answer, buffer *out)
{
    if (answer.is_judged) {
        markup(out, "<property name=\"%s\" value=\"%s\"/>", name, verdict_name(answer.verdict));
    }
}

void junit_add_record(const record *item, buffer *out)
{
    const lc_result *result = item->result;
    const char *why = record_why_unjudged(item);
    const record_history past = record_history_of(item);
    const lc_check_status gate = past.regressed ? LC_CHECK_FAIL : LC_CHECK_PASS;
    size_t statuses[STATUS_COUNT] = {[LC_CHECK_INCOMPLETE] = why != NULL};
    statuses[gate] += past.is_gated;
    for (size_t i = 0; i < result->check_count; i++) {
        statuses[result->checks[i].check.status]++;
    }
    markup(out, "  <testsuite name=\"%s\"", item->label);
    add_counts(statuses, out);
    if (result->signal_verdict.is_judged || result->limits_verdict.is_judged) {
        buffer_add(out, "    <properties>");
        add_property("signal_verdict", result->signal_verdict, out);
        add_property("limits_verdict", result->limits_verdict, out);
        buffer_add(out, "</properties>\n");
    }
    arena memory = {0};
    if (why) {
        add_case(&memory, item->source, "input", LC_CHECK_INCOMPLETE, why, out);
    }
    for (size_t i = 0; i < result->check_count; i++) {
        add_check(&memory, item, &result->checks[i].check, out);
    }
    if (past.is_gated) {
        add_case(&memory, item->source, "regression", gate,
                 past.regressed ? regression_sentence(&memory, item) : "none since the baseline",
                 out);
    }
    arena_free(&memory);
    buffer_add(out, "  </testsuite>\n");
}

void junit_add_end(const study_summary *summary, buffer *out)
{
    if (summary->vanished > 0) {
        arena memory = {0};
        buffer_add(out, "  <testsuite name=\"baseline\"");
        add_counts((const size_t[STATUS_COUNT]){[LC_CHECK_FAIL] = 1}, out);
        add_case(&memory, "baseline", "vanished channels", LC_CHECK_FAIL,
                 arena_format(&memory, "in the baseline, but no longer here: %s",
                              summary_gone_names(&memory, summary, SIZE_MAX)),
                 out);
        buffer_add(out, "  </testsuite>\n");
        arena_free(&memory);
    }
    buffer_add(out, "</testsuites>\n");
}

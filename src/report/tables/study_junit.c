#include "report/html/markup.h"
#include "report/tables/study_tables.h"

static void add_counts(const size_t statuses[STATUS_COUNT], size_t unjudged, buffer *out)
{
    size_t cases = unjudged;
    for (size_t i = 0; i < STATUS_COUNT; i++) {
        cases += statuses[i];
    }
    markup(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\">\n", cases,
           statuses[LC_CHECK_FAIL], statuses[LC_CHECK_INCOMPLETE] + unjudged,
           statuses[LC_CHECK_SKIPPED] + statuses[LC_CHECK_WAIVED]);
}

void junit_add_start(const study_totals *totals, buffer *out)
{
    buffer_add(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"lanecheck\"");
    add_counts(totals->statuses, totals->unjudged, out);
}

static void add_case(const record *item, const lc_check *check, buffer *out)
{
    static const char *const elements[] = {
        [LC_CHECK_FAIL] = "failure",    [LC_CHECK_INCOMPLETE] = "error",
        [LC_CHECK_SKIPPED] = "skipped", [LC_CHECK_WAIVED] = "skipped",
        [LC_CHECK_PASS] = NULL,         [LC_CHECK_ADVICE] = NULL};
    arena memory = {0};
    const char *status = check_status_name(check->status);
    const char *sentence = check_sentence(&memory, check);
    if (check->caveat) {
        sentence = arena_format(&memory, "%s; caveat: %s", sentence, check->caveat);
    }
    markup(out, "    <testcase classname=\"%s\" name=\"%s (%s)\">", item->source, check->id,
           check->profile);
    if (elements[check->status]) {
        markup(out, "<%s message=\"%s: %s\"/>", elements[check->status], status, sentence);
    } else {
        markup(out, "<system-out>%s: %s</system-out>", status, sentence);
    }
    buffer_add(out, "</testcase>\n");
    out->failed |= memory.failed;
    arena_free(&memory);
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
    size_t statuses[STATUS_COUNT] = {0};
    for (size_t i = 0; i < result->check_count; i++) {
        statuses[result->checks[i].check.status]++;
    }
    markup(out, "  <testsuite name=\"%s\"", item->label);
    add_counts(statuses, why != NULL, out);
    if (result->signal_verdict.is_judged || result->limits_verdict.is_judged) {
        buffer_add(out, "    <properties>");
        add_property("signal_verdict", result->signal_verdict, out);
        add_property("limits_verdict", result->limits_verdict, out);
        buffer_add(out, "</properties>\n");
    }
    if (why) {
        markup(out,
               "    <testcase classname=\"%s\" name=\"input\"><error message=\"%s\"/></testcase>\n",
               item->source, why);
    }
    for (size_t i = 0; i < result->check_count; i++) {
        add_case(item, &result->checks[i].check, out);
    }
    buffer_add(out, "  </testsuite>\n");
}

void junit_add_end(buffer *out)
{
    buffer_add(out, "</testsuites>\n");
}

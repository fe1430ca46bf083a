/* The top of the first page: the verdict in words, and the date. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "report/html/markup.h"
#include "report/html/page.h"

static unsigned days_in_month(unsigned year, unsigned month)
{
    static const unsigned days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return days[month] + (month == 1 && is_leap);
}

/* The day in UTC, and no time, so that two runs give the same page. SOURCE_DATE_EPOCH, in seconds
 * since 1970, stands for the clock. gmtime() is not safe across threads. */
static const char *report_date(arena *memory)
{
    enum {
        MOST_DIGITS = 11,
        SECONDS_A_DAY = 86400
    };
    const char *fixed = getenv("SOURCE_DATE_EPOCH");
    const size_t length = fixed ? strlen(fixed) : 0;
    if (length > 0 && (length > MOST_DIGITS || strspn(fixed, "0123456789") != length)) {
        return "no date, as SOURCE_DATE_EPOCH is not a count of seconds";
    }
    const long long seconds = length > 0 ? strtoll(fixed, NULL, 10) : (long long)time(NULL);
    unsigned day = seconds > 0 ? (unsigned)(seconds / SECONDS_A_DAY) : 0;
    unsigned month = 0;
    unsigned year = 1970;
    while (day >= days_in_month(year, month)) {
        day -= days_in_month(year, month);
        month = (month + 1) % 12;
        year += month == 0;
    }
    return arena_format(memory, "%u-%02u-%02u", year, month + 1, day + 1);
}

const char *page_verdict_sentence(arena *memory, const lc_result *result)
{
    const partial_verdict signal = result->signal_verdict;
    const partial_verdict limits = result->limits_verdict;
    if (!signal.is_judged && !limits.is_judged) {
        return ""; /* as in the first release's results, which have only the one verdict */
    }
    const bool differ = signal.is_judged && limits.is_judged &&
                        (signal.verdict == LC_VERDICT_PASS) != (limits.verdict == LC_VERDICT_PASS);
    buffer words = {0};
    show_answer(result, true, &words);
    buffer_add(&words, differ ? ", but " : ", and ");
    show_answer(result, false, &words);
    const char *text = buffer_keep(&words, memory);
    return *text ? arena_format(memory, "%c%s.", toupper((unsigned char)*text), text + 1) : text;
}

/* " at 2.5Gbps against dphy", as far as all channels agree. */
static const char *conditions(arena *memory, const study_totals *totals)
{
    const char *rate = member_text(totals->settings, "rate");
    const char *profiles = member_text(totals->settings, "profile");
    return arena_format(memory, "%s%s%s%s", rate ? " at " : "", rate ? rate : "",
                        profiles ? " against " : "", profiles ? profiles : "");
}

typedef struct header {
    lc_verdict verdict;
    const char *subject, *sentence, *aside;
} header;

static bool has_regressed(const study_summary *summary)
{
    return summary->totals.regressed + summary->vanished > 0;
}

static header header_of_single(arena *memory, const study_summary *summary, const record *item)
{
    const study_totals *totals = &summary->totals;
    buffer counts = {0};
    show_summary(item->result, &counts);
    return (header){
        totals->verdict, arena_format(memory, "%s%s", item->label, conditions(memory, totals)),
        arena_format(memory, "%s%s", page_verdict_sentence(memory, item->result),
                     has_regressed(summary) ? " It has regressed against the baseline." : ""),
        arena_format(memory, "Checks: %s", buffer_keep(&counts, memory))};
}

/* A comparison is there to choose one candidate, so its verdict is that of the best. */
static header header_of_ranking(arena *memory, const study_summary *summary)
{
    const record *best = summary->best;
    const study_totals *totals = &summary->totals;
    const char *subject = arena_format(memory, "%s is the best candidate", best->label);
    if (best->result->verdict != LC_VERDICT_PASS) {
        subject =
            arena_format(memory, "no candidate passes%s; %s ranks first",
                         totals->verdicts[LC_VERDICT_PASS] > 0 ? " on full data" : "", best->label);
    }
    const char *sentence = page_verdict_sentence(memory, best->result);
    return (header){best->result->verdict, subject,
                    *sentence ? arena_format(memory, "With %s, %c%s", best->label,
                                             tolower((unsigned char)*sentence), sentence + 1)
                              : "",
                    arena_format(memory, "Comparison%s. %s", conditions(memory, totals),
                                 summary_headline(memory, summary))};
}

static header header_of_study(arena *memory, const study_summary *summary)
{
    static const char *const kinds[] = {"Batch", "Comparison", "Sweep", "Batch"};
    if (summary->best && summary->best->result->verdict != LC_VERDICT_ERROR &&
        !has_regressed(summary)) {
        return header_of_ranking(memory, summary);
    }
    const char *kind =
        summary->totals.yield.point_count > 0 ? "Monte Carlo sweep" : kinds[summary->kind];
    return (header){summary->totals.verdict, summary_headline(memory, summary), "",
                    arena_format(memory, "%s%s", kind, conditions(memory, &summary->totals))};
}

void page_add_header(const study_summary *summary, const record *single, buffer *title, buffer *out)
{
    arena memory = {0};
    const header top =
        single ? header_of_single(&memory, summary, single) : header_of_study(&memory, summary);
    markup(title, "%s: %s", show_verdict(top.verdict), top.subject);
    markup(out, "<header class=\"%s\"><h1><strong>%s</strong> %s</h1>\n",
           markup_class(tint_of_verdict(top.verdict)), show_verdict(top.verdict), top.subject);
    if (*top.sentence) {
        markup(out, "<p class=\"answer\">%s</p>\n", top.sentence);
    }
    markup(out, "<p class=\"aside\"><span>%s</span> <time>%s</time></p></header>\n<dl>\n",
           top.aside, report_date(&memory));
    const summary_item_list found = summary_items(&memory, summary);
    for (size_t i = 0; i < found.count; i++) {
        markup(out, "<dt>%s</dt><dd>%s</dd>\n", found.items[i].label, found.items[i].text);
    }
    buffer_add(out, "</dl>\n");
    out->failed |= memory.failed;
    arena_free(&memory);
}

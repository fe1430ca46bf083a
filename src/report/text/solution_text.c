#include "report/text/solution_text.h"
#include "report/show.h"
#include "report/text/table.h"

/* "insertion-loss (agilex3)", and why if it did not simply fail. */
static const char *name_cause(screen *page, const trial_outcome *found)
{
    const lc_check *check = &found->check;
    if (!check->id) {
        return found->refusal ? found->refusal : "no check could be made";
    }
    const char *name = arena_format(&page->memory, "%s (%s)", check->id, check->profile);
    if (check->status != LC_CHECK_INCOMPLETE) {
        return name;
    }
    return arena_format(&page->memory, "%s, which is incomplete%s%s", name, check->note ? ": " : "",
                        check->note ? check->note : "");
}

static const char *tell_cause(screen *page, const trial_outcome *found)
{
    const lc_check *check = &found->check;
    if (!check->id || check->status == LC_CHECK_INCOMPLETE) {
        return name_cause(page, found);
    }
    return arena_format(&page->memory, "%s: %s against a limit of %s, a margin of %s",
                        name_cause(page, found), show_amount(check->value, check->unit).text,
                        show_amount(check->limit, check->unit).text,
                        show_margin(check->margin, check->unit).text);
}

static const char *name_end(const range_end *end)
{
    if (end->is_bound) {
        return "not tried";
    }
    return end->beyond.check.id ? end->beyond.check.id : "not allowed";
}

static void add_ranges(const limit_answer *answer, screen *page)
{
    table rows = table_start(page, "rrll");
    table_heading(&rows, (const char *const[]){"passes from", "to", "below", "above", NULL});
    for (size_t i = 0; i < answer->range_count; i++) {
        const passing_range *range = &answer->ranges[i];
        table_row(&rows);
        table_text(&rows, quantity_show(range->low.value, answer->dimension).text);
        table_text(&rows, quantity_show(range->high.value, answer->dimension).text);
        table_text(&rows, name_end(&range->low));
        table_text(&rows, name_end(&range->high));
    }
    table_finish(&rows);
}

static void add_no_pass(const lc_solution *solution, screen *page)
{
    const limit_answer *answer = &solution->limit;
    const bool is_open = solution->verdict == LC_VERDICT_INCOMPLETE;
    screen_headline(page, tint_of_verdict(solution->verdict), "No %s %s.", answer->key,
                    is_open ? "can be shown to pass" : "passes");
    screen_item(page, "closest", "%s", quantity_show(answer->closest, answer->dimension).text);
    screen_item(page, "held by", "%s", tell_cause(page, &answer->at));
}

static void add_pass(const lc_solution *solution, screen *page)
{
    const limit_answer *answer = &solution->limit;
    const range_end *chosen = answer->chosen;
    const short_text value = quantity_show(solution->value, answer->dimension);
    if (chosen->is_bound) {
        screen_headline(page, TINT_GOOD, "%s still passes at %s, the end of its range.",
                        answer->key, value.text);
    } else {
        screen_headline(page, TINT_GOOD, "The %s %s that passes is %s.", answer->superlative,
                        answer->key, value.text);
    }
    add_ranges(answer, page);
    screen_gap(page);
    if (!chosen->is_bound) {
        screen_item(page, "limit", "%s", name_cause(page, &chosen->beyond));
    }
    screen_item(page, "tightest", "%s", tell_cause(page, &answer->at));
    if (answer->equaliser) {
        screen_item(page, "equaliser", "the eye at %s has %s", value.text, answer->equaliser);
    }
    screen_item(page, "use", "%s", answer->flags);
}

static void add_signal(const limit_answer *signal, screen *page)
{
    const char *opening = "by the waveforms alone, without the masks and layout rules";
    const range_end *chosen = signal->chosen;
    if (!chosen) {
        screen_item(page, "signal", "%s, none passes; limited by %s", opening,
                    name_cause(page, &signal->at));
        return;
    }
    const short_text value = quantity_show(chosen->value, signal->dimension);
    const char *gaps =
        signal->range_count > 1
            ? arena_format(&page->memory, "; it passes in %zu separate ranges", signal->range_count)
            : "";
    if (signal->equaliser) {
        gaps = arena_format(&page->memory, "%s; the eye at %s has %s", gaps, value.text,
                            signal->equaliser);
    }
    if (chosen->is_bound) {
        screen_item(page, "signal", "%s, it passes at %s, the end of the range%s", opening,
                    value.text, gaps);
    } else {
        screen_item(page, "signal", "%s, the %s is %s, limited by %s%s", opening,
                    signal->superlative, value.text, name_cause(page, &chosen->beyond), gaps);
    }
}

static void add_limit(const lc_solution *solution, screen *page)
{
    const limit_answer *answer = &solution->limit;
    if (solution->withheld) {
        screen_headline(page, TINT_DOUBT, "No %s can be shown to pass.", answer->key);
        screen_item(page, "note", "%s", solution->withheld);
        return;
    }
    (answer->chosen ? add_pass : add_no_pass)(solution, page);
    if (solution->signal.key) {
        add_signal(&solution->signal, page);
    }
    screen_items(page, "caveat", &solution->caveats);
    screen_item(page, "tried", "%zu value%s from %s to %s", answer->trials,
                show_plural(answer->trials), quantity_show(answer->least, answer->dimension).text,
                quantity_show(answer->most, answer->dimension).text);
}

static void add_impedance(const lc_solution *solution, screen *page)
{
    const impedance_answer *answer = &solution->impedance;
    const short_text value = quantity_show(answer->nearest, answer->dimension);
    const short_text target = quantity_show(answer->target_ohm, DIMENSION_RESISTANCE);
    if (solution->verdict == LC_VERDICT_PASS) {
        screen_headline(page, TINT_GOOD, "%s = %s gives %s differential.", answer->key, value.text,
                        target.text);
    } else {
        screen_headline(page, TINT_BAD, "No %s gives %s differential; the closest is %s.",
                        answer->key, target.text, value.text);
    }
    screen_gap(page);
    screen_item(page, "then", "%s differential, %s common, %s single-ended, without loss",
                show_amount(answer->differential_ohm, "ohm").text,
                show_amount(answer->common_ohm, "ohm").text,
                show_amount(answer->single_ended_ohm, "ohm").text);
    if (solution->verdict == LC_VERDICT_PASS) {
        screen_item(page, "use", "%s", answer->flags);
    }
}

static void add_option(const throughput_option *option, table *rows)
{
    const lc_check *check = &option->outcome.check;
    table_row(rows);
    table_text(rows, show_signalling(option->signalling));
    if (option->outcome.verdict != LC_VERDICT_PASS) {
        table_rest(rows, tint_of_verdict(option->outcome.verdict), "none passes");
        return;
    }
    table_cell(rows, TINT_NONE, "%zu%s", option->lanes, option->has_clock_lane ? " + clock" : "");
    table_cell(rows, TINT_NONE, "%zu", option->wires);
    table_text(rows, show_rate(option->signalling, option->symbol_rate).text);
    table_fixed(rows, option->eye_ratio, 2, "");
    table_text(rows, check->id);
    table_text(rows, check->id ? show_margin(check->margin, check->unit).text : NULL);
}

static void explain_option(const throughput_option *option, screen *page)
{
    const char *name = show_signalling(option->signalling);
    const bool passes = option->outcome.verdict == LC_VERDICT_PASS;
    if (option->lanes == 0) {
        screen_item(page, "note", "%s: %s", name, name_cause(page, &option->outcome));
    } else if (!passes) {
        screen_item(page, "note", "%s, even with %zu lane%s at %s: %s", name, option->lanes,
                    show_plural(option->lanes),
                    show_rate(option->signalling, option->symbol_rate).text,
                    tell_cause(page, &option->outcome));
    } else if (option->equaliser) {
        screen_item(page, "note", "%s: profile %s, with %s", name, option->profile,
                    option->equaliser);
    }
    if (passes && option->simulated_lanes < option->lanes + option->has_clock_lane) {
        screen_item(page, "note", "%s was simulated with %zu of its lanes", name,
                    option->simulated_lanes);
    }
}

static void add_throughput(const lc_solution *solution, screen *page)
{
    const throughput_answer *answer = &solution->throughput;
    screen_headline(page, TINT_STRONG, "The fewest lanes that carry %s over %s:",
                    show_amount(answer->throughput_bps, "bps").text, solution->name);
    table rows = table_start(page, "llrrrlr");
    table_heading(&rows, (const char *const[]){"signalling", "lanes", "wires", "lane rate",
                                               "eye/mask", "tightest", "margin", NULL});
    for (size_t kind = 0; kind < SIGNALLING_KINDS; kind++) {
        add_option(&answer->options[kind], &rows);
    }
    table_finish(&rows);
    screen_gap(page);
    for (size_t kind = 0; kind < SIGNALLING_KINDS; kind++) {
        explain_option(&answer->options[kind], page);
    }
    screen_items(page, "caveat", &solution->caveats);
}

void solution_to_screen(const lc_solution *solution, screen *page)
{
    switch (solution->kind) {
    case SOLUTION_LIMIT:
        add_limit(solution, page);
        break;
    case SOLUTION_IMPEDANCE:
        add_impedance(solution, page);
        break;
    case SOLUTION_THROUGHPUT:
        add_throughput(solution, page);
        break;
    case SOLUTION_BUDGET:
        budget_to_screen(&solution->budget, page);
        break;
    }
}

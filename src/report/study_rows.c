#include "report/study_rows.h"

#include <math.h>
#include <string.h>

const char *const move_headings[] = {"channel", "what", "baseline", "now", "change", NULL};

const char *row_heading(lc_study_kind kind, row_column column)
{
    static const char *const headings[] = {"channel",   "verdict",        "signal", "limits",
                                           "loss",      "tightest check", "margin", "eye height",
                                           "eye width", "trace left",     "caveats"};
    if (column == COLUMN_NAME && kind != LC_STUDY_BATCH) {
        return kind == LC_STUDY_COMPARE ? "candidate" : "values";
    }
    return headings[column];
}

static cell amount_cell(arena *memory, double value, const char *unit)
{
    return (cell){arena_text(memory, show_amount(value, unit).text), value, TINT_NONE};
}

static cell verdict_cell(lc_verdict verdict)
{
    static const cell cells[] = {[LC_VERDICT_ERROR] = {"ERROR", 0, TINT_BAD},
                                 [LC_VERDICT_FAIL] = {"FAIL", 1, TINT_BAD},
                                 [LC_VERDICT_INCOMPLETE] = {"incomplete", 2, TINT_DOUBT},
                                 [LC_VERDICT_PASS] = {"pass", 3, TINT_GOOD}};
    return cells[verdict];
}

cell partial_verdict_cell(partial_verdict answer)
{
    return answer.is_judged ? verdict_cell(answer.verdict) : (cell){"", NAN, TINT_NONE};
}

/* The id alone, unless another profile has it too. */
static const char *check_label(arena *memory, const lc_result *result, const char *id,
                               const char *profile)
{
    for (size_t i = 0; i < result->check_count; i++) {
        const lc_check *other = &result->checks[i].check;
        if (strcmp(other->id, id) == 0 && strcmp(other->profile, profile) != 0) {
            return arena_format(memory, "%s (%s)", id, profile);
        }
    }
    return arena_text(memory, id);
}

channel_row row_of_record(arena *memory, const record *item)
{
    const lc_result *result = item->result;
    const cell empty = {"", NAN, TINT_NONE};
    const size_t caveats = result_caveat_count(result);
    channel_row row = {
        .cells = {[COLUMN_NAME] = {arena_text(memory, item->label), NAN, TINT_NONE},
                  [COLUMN_VERDICT] = verdict_cell(result->verdict),
                  [COLUMN_SIGNAL] = partial_verdict_cell(result->signal_verdict),
                  [COLUMN_LIMITS] = partial_verdict_cell(result->limits_verdict),
                  [COLUMN_LOSS] = amount_cell(memory, item->sort_key.loss_db, "dB"),
                  [COLUMN_TIGHTEST] = empty,
                  [COLUMN_MARGIN] = empty,
                  [COLUMN_HEIGHT] = amount_cell(memory, item->sort_key.height_v, "V"),
                  [COLUMN_WIDTH] = amount_cell(memory, item->width_ui, "UI"),
                  [COLUMN_TRACE] = amount_cell(memory, result->longest_trace_m, "m"),
                  [COLUMN_CAVEATS] = {caveats ? arena_format(memory, "%zu", caveats) : "",
                                      (double)caveats, TINT_DOUBT}},
        .source = strcmp(item->source, item->label) != 0 ? arena_text(memory, item->source) : "",
        .reason = arena_text(memory, result->error)};
    if (item->sort_key.height_v <= 0) {
        row.cells[COLUMN_HEIGHT].text = "closed";
    }
    const lc_check *tightest = result_tightest(result);
    if (tightest) {
        row.cells[COLUMN_TIGHTEST].text =
            check_label(memory, result, tightest->id, tightest->profile);
        if (tightest->status == LC_CHECK_INCOMPLETE) {
            row.reason = arena_text(memory, tightest->note); /* its margin would read as a pass */
        } else {
            row.cells[COLUMN_MARGIN] =
                (cell){arena_text(memory, show_margin(tightest->margin, tightest->unit).text),
                       check_margin_db(tightest), tint_of_status(tightest->status)};
        }
    }
    return row;
}

const char *advice_sentence(arena *memory, const lc_result *result)
{
    notes missed = {0};
    for (size_t i = 0; i < result->check_count; i++) {
        const lc_check *check = &result->checks[i].check;
        if (check->status == LC_CHECK_ADVICE && check->margin < 0) {
            notes_add(&missed, "%s by %s", check_label(memory, result, check->id, check->profile),
                      show_amount(-check->margin, check->unit).text);
        }
    }
    const char *text = missed.count > 0 ? notes_join(memory, &missed) : NULL;
    notes_free(&missed);
    return text;
}

const char *check_sentence(arena *memory, const lc_check *check)
{
    if (isnan(check->margin)) {
        return check->note ? check->note : check_status_name(check->status);
    }
    return arena_format(
        memory, "%s against %s, margin %s%s%s%s%s%s%s", show_amount(check->value, check->unit).text,
        show_amount(check->limit, check->unit).text, show_margin(check->margin, check->unit).text,
        isnan(check->frequency_hz) ? "" : " at ", show_amount(check->frequency_hz, "Hz").text,
        check->where ? ", " : "", check->where ? check->where : "", check->note ? "; " : "",
        check->note ? check->note : "");
}

size_t move_row_count(const record *item)
{
    const record_history past = record_history_of(item);
    return past.move_count + past.verdict_changed;
}

static cell side_cell(arena *memory, const char *status, double margin, const char *unit)
{
    lc_check_status known;
    const tint shade = check_status_parse(status, &known) ? tint_of_status(known) : TINT_FAINT;
    return (cell){arena_format(memory, "%s%s%s", status ? status : "not checked",
                               isnan(margin) ? "" : " ", show_margin(margin, unit).text),
                  margin, shade};
}

static bool is_regression_row(const record *item, size_t index)
{
    const record_history past = record_history_of(item);
    lc_verdict before;
    if (past.verdict_changed && index-- == 0) {
        return past.regressed && verdict_parse(past.verdict_before, &before) &&
               verdict_worsened(before, item->result->verdict);
    }
    return record_move(item, index).is_regression;
}

static move_row plain_move_row(arena *memory, const record *item, size_t index)
{
    const record_history past = record_history_of(item);
    const cell name = {arena_text(memory, item->label), NAN, TINT_NONE};
    if (past.verdict_changed && index-- == 0) {
        lc_verdict before;
        return (move_row){{name,
                           {"verdict", NAN, TINT_NONE},
                           verdict_parse(past.verdict_before, &before)
                               ? verdict_cell(before)
                               : (cell){"not there", NAN, TINT_FAINT},
                           verdict_cell(item->result->verdict),
                           {"", NAN, TINT_NONE}}};
    }
    const margin_move move = record_move(item, index);
    const double change = move.now - move.before;
    const bool needs_db = isfinite(move.fall_db) && move.unit && strcmp(move.unit, "dB") != 0;
    const char *in_db =
        needs_db ? arena_format(memory, " (%s)", show_margin(-move.fall_db, "dB").text) : "";
    return (move_row){{name,
                       {check_label(memory, item->result, move.id, move.profile), NAN, TINT_NONE},
                       side_cell(memory, move.status_before, move.before, move.unit),
                       side_cell(memory, move.status_now, move.now, move.unit),
                       {arena_format(memory, "%s%s", show_margin(change, move.unit).text, in_db),
                        change, change < 0 ? TINT_BAD : TINT_GOOD}}};
}

move_row move_row_at(arena *memory, const record *item, size_t index)
{
    move_row row = plain_move_row(memory, item, index);
    if (is_regression_row(item, index)) {
        cell *change = &row.cells[MOVE_COLUMNS - 1];
        change->text =
            arena_format(memory, "%s%sregression", change->text, *change->text ? ", " : "");
        change->shade = TINT_BAD;
    }
    return row;
}

const char *regression_sentence(arena *memory, const record *item)
{
    buffer text = {0};
    for (size_t i = 0; i < move_row_count(item); i++) {
        if (is_regression_row(item, i)) {
            const move_row row = plain_move_row(memory, item, i);
            buffer_format(&text, "%s%s went from %s to %s", text.length > 0 ? "; " : "",
                          row.cells[1].text, row.cells[2].text, row.cells[3].text);
        }
    }
    return buffer_keep(&text, memory);
}

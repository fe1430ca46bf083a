#include "check/verdict.h"

#include "check/judge/data_quality.h"
#include "check/judge/protected.h"
#include "check/row.h"

static void count_row(partial_verdict *answer, const check_row *row)
{
    const lc_check_status status = row->check.status;
    if (row->is_advice || status == LC_CHECK_SKIPPED || status == LC_CHECK_WAIVED) {
        return;
    }
    answer->is_judged = true;
    answer->verdict =
        verdict_combine(answer->verdict, status == LC_CHECK_FAIL         ? LC_VERDICT_FAIL
                                         : status == LC_CHECK_INCOMPLETE ? LC_VERDICT_INCOMPLETE
                                                                         : LC_VERDICT_PASS);
}

static void count_rows(lc_result *result)
{
    for (size_t i = 0; i < result->check_count; i++) {
        const check_row *row = &result->checks[i];
        count_row(row->is_waveform ? &result->signal_verdict : &result->limits_verdict, row);
    }
    result->verdict =
        verdict_combine(result->signal_verdict.verdict, result->limits_verdict.verdict);
    if (!result->signal_verdict.is_judged && !result->limits_verdict.is_judged) {
        notes_add(&result->warnings, NOTHING_JUDGED);
        result->verdict = LC_VERDICT_INCOMPLETE;
    }
}

/* Neither a skipped check nor a caveat may pass. A rule that the profile switches off is neither.
 */
static void apply_strict(check_row *row)
{
    const lc_check *check = &row->check;
    if (check->status == LC_CHECK_SKIPPED && !row->limit->skip) {
        row_incomplete(row, check->note);
    } else if (check->status == LC_CHECK_PASS && check->caveat) {
        row_incomplete(row, "with --strict, a pass may not depend on an assumption");
    }
}

lc_status verdict_reach(check_state *state, lc_error *error)
{
    lc_result *result = state->result;
    TRY(data_quality_review(state, error));
    TRY(review_protected(state, error));
    for (size_t i = 0; i < result->check_count; i++) {
        check_row *row = &result->checks[i];
        if (state->plan.strict) {
            apply_strict(row);
        }
    }
    waivers_apply(state->plan.waivers, result);
    count_rows(result);
    return LC_OK;
}

#include "check/verdict.h"

#include "check/row.h"

/* IEEE 370 grades a file whose passivity metric is under this as poor. */
static const double POOR_PASSIVITY_PERCENT = 80;

static const char *find_gain(check_state *state)
{
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        if (next->file && next->file->quality.passivity.percent < POOR_PASSIVITY_PERCENT) {
            return arena_format(&state->result->memory,
                                "%s is far from passive, and its gain may be what passes",
                                next->segment->path);
        }
    }
    return NULL;
}

/* Taking away a fixture that is not the true one shows as gain. */
static lc_status review_deembedding(check_state *state, const char **gain, lc_error *error)
{
    bool deembeds = false;
    for (size_t i = 0; i < state->chain.count; i++) {
        deembeds = deembeds || state->chain.segments[i].deembed;
    }
    if (!deembeds || !state->network) {
        return LC_OK;
    }
    network_quality quality;
    TRY(network_measure_quality(state->network, &quality, error));
    if (quality.passivity.worst_size > 1.001) {
        notes_add(&state->result->warnings,
                  "after de-embedding the channel is not passive: it has a gain of %s at %s; check "
                  "each fixture's file and which way round it is",
                  number_format(quality.passivity.worst_size, 4).text,
                  quantity_show(quality.passivity.worst_hz, DIMENSION_FREQUENCY).text);
    }
    if (quality.passivity.percent < POOR_PASSIVITY_PERCENT) {
        *gain = "de-embedding leaves gain, which may be what passes";
    }
    return LC_OK;
}

static bool rests_on_data(measure kind)
{
    return kind == MEASURE_S_PARAMETER || kind == MEASURE_CABLE_LOSS ||
           kind == MEASURE_TRACE_LENGTH || kind >= MEASURE_EYE;
}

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
        count_row(measure_is_waveform(row->limit->measure) ? &result->signal_verdict
                                                           : &result->limits_verdict,
                  row);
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
        row_incomplete(row, "with --strict, a pass may not rest on an assumption");
    }
}

lc_status verdict_reach(check_state *state, lc_error *error)
{
    lc_result *result = state->result;
    const char *gain = find_gain(state);
    TRY(review_deembedding(state, &gain, error));
    for (size_t i = 0; i < result->check_count; i++) {
        check_row *row = &result->checks[i];
        if (gain && row->check.status == LC_CHECK_PASS && rests_on_data(row->limit->measure)) {
            row_incomplete(row, gain);
        }
        if (state->plan.strict) {
            apply_strict(row);
        }
    }
    waivers_apply(state->plan.waivers, result);
    count_rows(result);
    return LC_OK;
}

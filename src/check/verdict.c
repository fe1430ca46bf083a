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

lc_status verdict_reach(check_state *state, lc_error *error)
{
    lc_result *result = state->result;
    const char *gain = find_gain(state);
    TRY(review_deembedding(state, &gain, error));
    bool judged = false;
    result->verdict = LC_VERDICT_PASS;
    for (size_t i = 0; i < state->rule_count; i++) {
        const rule *limit = state->rules[i].limit;
        lc_check *check = &state->rules[i].row->check;
        if (gain && check->status == LC_CHECK_PASS && rests_on_data(limit->measure)) {
            row_incomplete(state->rules[i].row, gain);
        }
        if (state->plan.strict && check->status == LC_CHECK_SKIPPED && !limit->skip) {
            row_incomplete(state->rules[i].row, check->note);
        }
        judged = judged || (check->status != LC_CHECK_SKIPPED && !limit->is_advice);
        result->verdict = verdict_combine(
            result->verdict, check->status == LC_CHECK_FAIL         ? LC_VERDICT_FAIL
                             : check->status == LC_CHECK_INCOMPLETE ? LC_VERDICT_INCOMPLETE
                                                                    : LC_VERDICT_PASS);
    }
    if (!judged) {
        notes_add(&result->warnings, NOTHING_JUDGED);
        result->verdict = LC_VERDICT_INCOMPLETE;
    }
    return LC_OK;
}

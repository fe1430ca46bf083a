/* Limits on length and rate, which may depend on the cable's loss or the channel's class. */
#include <math.h>
#include <stdint.h>

#include "base/text/words.h"
#include "check/judge/blame.h"
#include "check/judge/coverage.h"
#include "check/row.h"

/* A segment without a role may be board or cable, unless it is too slight to be either. */
static lc_status find_missing_role(check_state *state, double hz, const char **why, lc_error *error)
{
    for (size_t i = 0; !*why && i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        double loss = NAN;
        if (next->role == ROLE_NONE && next->model) {
            TRY(segment_loss_db(state, next, hz, &loss, error));
        }
        if (next->role == ROLE_NONE &&
            (next->file || (isnan(next->length) && loss < -1 && !next->known.mode_conversion))) {
            *why = segment_lacks_role(state, next);
        }
    }
    return LC_OK;
}

/* `*loss` is NAN if there is no cable, or else with `*why` set if the data cannot tell. */
static lc_status cable_loss(check_state *state, double hz, double *loss, const char **why,
                            lc_error *error)
{
    *loss = NAN;
    *why = coverage_gap(state, hz, hz);
    TRY(find_missing_role(state, hz, why, error));
    if (*why) {
        return LC_OK;
    }
    const double within = fmin(fmax(hz, state->chain.f_min), state->chain.f_max);
    lc_network *cable = NULL;
    TRY(chain_role_network(&state->chain, ROLE_CABLE, (frequency_grid){&within, 1}, &cable, error));
    if (cable) {
        const probe_list probes = probes_of(&state->scratch, thru_terms, state->chain.layout);
        *loss = probes_least_db(probes, SIZE_MAX, cable, 0);
    }
    lc_network_free(cable);
    return LC_OK;
}

lc_status judge_cable_loss(check_state *state, const active_rule *active, lc_error *error)
{
    check_row *row = active->row;
    const double hz = active->mask.x[0];
    const char *why = NULL;
    double loss = NAN;
    TRY(cable_loss(state, hz, &loss, &why, error));
    if (why) {
        row_incomplete(row, why);
    } else if (!row_offer(row, loss, (value_range){active->mask.y[0], NAN})) {
        row->check.note = "the channel has no cable";
        return LC_OK;
    }
    row->check.frequency_hz = hz;
    double worst = INFINITY;
    for (size_t i = 0; row_misses(row) && i < state->chain.count; i++) {
        TRY(segment_loss_db(state, &state->chain.segments[i], hz, &loss, error));
        if (state->chain.segments[i].role == ROLE_CABLE && loss < worst) {
            worst = loss;
            row->check.segment = state->result->segments[i].name;
            row->check.note = "a better cable is needed";
        }
    }
    return LC_OK;
}

static void judge_boards(check_state *state, check_row *row, double allowed)
{
    double total = 0;
    double longest = 0;
    const char *longest_name = NULL;
    const char *unknown = NULL;
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        const bool counts = row->limit->roles >> (unsigned)next->role & 1;
        if (next->file && next->role == ROLE_NONE && !counts && !next->deembed) {
            unknown = segment_lacks_role(state, next);
        } else if (counts && isnan(next->length) && (next->file || next->role != ROLE_NONE)) {
            unknown = arena_format(
                &state->result->memory, "the %s %s has no length; add one to it, as in length=80mm",
                next->role == ROLE_NONE ? "file" : segment_role_names()[next->role],
                next->segment->name);
        } else if (counts && !isnan(next->length)) {
            total += next->deembed ? -next->length : next->length;
            longest_name = next->length > longest ? state->result->segments[i].name : longest_name;
            longest = fmax(longest, next->length);
        }
    }
    if (longest_name) {
        (void)row_offer(row, total, (value_range){NAN, allowed});
        row->check.segment = row_misses(row) ? longest_name : NULL;
    } else {
        row->check.note = "the channel has no board";
    }
    row->check.limit = allowed;
    if (unknown) {
        row_incomplete(row, unknown);
    }
}

static bool has_invented_loss(const lc_result *result)
{
    for (size_t i = 0; i < result->segment_count; i++) {
        if (result->segments[i].loss_is_invented) {
            return true;
        }
    }
    return false;
}

lc_status judge_trace_length(check_state *state, const active_rule *active, lc_error *error)
{
    if (active->limit->tier_count == 0) {
        const double most = active->limit->most.value;
        state->result->longest_trace_m = fmin(state->result->longest_trace_m, most);
        judge_boards(state, active->row, most);
        return LC_OK;
    }
    const char *why = NULL;
    double loss = NAN;
    TRY(cable_loss(state, frequency_at_rate(active->limit->at, state->plan.rate), &loss, &why,
                   error));
    const cable_tier *tier = rule_find_tier(active->limit, isnan(loss) ? 0 : loss);
    if (why) {
        row_incomplete(active->row, why);
    } else if (!tier) {
        row_incomplete(active->row, "the cable loses more than any tier allows");
    } else {
        active->row->check.note =
            arena_format(&state->result->memory, "the limit is for a cable that loses up to %s dB",
                         number_format(-tier->loss_db, 3).text);
        if (!has_invented_loss(state->result)) {
            state->result->longest_trace_m =
                fmin(state->result->longest_trace_m, tier->longest_trace);
        }
        judge_boards(state, active->row, tier->longest_trace);
    }
    return LC_OK;
}

static bool is_on(const settings *values, const char *key)
{
    const setting *found = settings_find(values, key);
    const bool is_off = !found || found->value.amount.value == 0 ||
                        (found->value.word >= 0 && words_equal(found->text, "off"));
    return !is_off;
}

/* The eye has been judged, so the settings hold the equalisers that it chose. */
lc_status judge_top_rate(check_state *state, const active_rule *active, lc_error *error)
{
    static const char *const needs[] = {"no equaliser", "TX equaliser", "CTLE"};
    const settings *values = &state->result->values;
    const equaliser_need need = is_on(values, "rx.ctle")         ? NEED_CTLE
                                : is_on(values, "tx.deemphasis") ? NEED_TX
                                                                 : NEED_NOTHING;
    check_row *row = active->row;
    const double top =
        state->loss_class < CLASS_BEYOND ? active->limit->top_rates[state->loss_class][need] : NAN;
    if (row_offer(row, state->plan.rate, (value_range){NAN, top})) {
        row->check.where =
            arena_format(&state->result->memory, "%s, %s", state->result->loss_class, needs[need]);
    } else if (state->loss_class == CLASS_UNKNOWN) {
        row_incomplete(row, "the band is too narrow to give the channel's loss class");
    } else {
        row->check.note = "no rate is published for this class of channel and equaliser";
    }
    return arena_status(&state->result->memory, error);
}

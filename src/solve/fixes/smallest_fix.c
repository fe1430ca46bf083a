#include "solve/fixes/smallest_fix.h"

#include <math.h>
#include <string.h>

/* Masks are quick, and are followed to the parameter's last digit. Waveforms are not. */
enum {
    MASK_STEPS = 16,
    WAVEFORM_STEPS = 4,
    HALVING_STEPS = 8, /* for a waveform that has no row, and so no margin, once it passes */
    GUESSED_STEPS = 5
};

/* A waveform's few steps lean this far to the side that passes, so that they are likely kept. */
#define LEAN 0.03

typedef struct probe {
    double value;
    lc_result *result;
    size_t mended;    /* of the checks sought; 0 if it does harm */
    bool is_screened; /* a bound ruled it out, so it has no result yet */
} probe;

typedef struct search {
    const failing_channel *failing;
    const fix_candidate *candidate;
    bool must_mend_all;
    failure_set sought;
    trial_scope scope;
    probe short_of, enough; /* the latter has no result until something helps */
} search;

static bool is_low_power(const check_row *row)
{
    return row->is_waveform && row->limit->measure != MEASURE_EYE;
}

bool check_is_mended(const check_row *row, const lc_result *after)
{
    if (row->check.status != LC_CHECK_FAIL || after->verdict == LC_VERDICT_ERROR) {
        return false;
    }
    const lc_check *now = result_find_check(after, row->check.id, row->check.profile);
    if (!now) {
        return is_low_power(row);
    }
    return now->status == LC_CHECK_PASS || (row->limit->protects && now->status == LC_CHECK_ADVICE);
}

/* Whether `after` was refused, or fails or leaves open something that `before` did not. */
static bool result_is_harmed(const lc_result *before, const lc_result *after)
{
    for (size_t i = 0; i < after->check_count; i++) {
        const lc_check *now = &after->checks[i].check;
        const lc_check *was = result_find_check(before, now->id, now->profile);
        const bool is_bad = now->status == LC_CHECK_FAIL || now->status == LC_CHECK_INCOMPLETE;
        if (is_bad && !after->checks[i].is_advice && !(was && was->status == now->status)) {
            return true;
        }
    }
    return after->verdict == LC_VERDICT_ERROR;
}

/* Whether the candidate bears on every waveform that fails, and there is one. The limits that
 * protect the waveforms then need not be met: they become advice with them. */
static bool mends_by_waveforms(const search *job)
{
    const lc_result *result = job->failing->result;
    failure_set failures = 0;
    for (size_t i = 0; i < result->check_count; i++) {
        failures |= failure_of(&result->checks[i]) & FAILURES_OF_WAVEFORMS;
    }
    return failures && (failures & job->candidate->bears_on) == failures;
}

static bool is_sought(const search *job, failure_set failures, const check_row *row)
{
    return (failure_of(row) & failures) &&
           !(job->scope == TRIAL_MASKS && row->limit->protects && mends_by_waveforms(job));
}

static bool passes_in(const check_row *row, const lc_result *after)
{
    const lc_check *now = result_find_check(after, row->check.id, row->check.profile);
    return now && now->status == LC_CHECK_PASS;
}

/* Of the failing checks with one of `failures`, how many `after` mends; with NULL, how many there
 * are. The masks alone cannot show that a miss has become advice. */
static size_t count_mended(const search *job, failure_set failures, const lc_result *after)
{
    const lc_result *before = job->failing->result;
    size_t count = 0;
    for (const check_row *row = before->checks; row < before->checks + before->check_count; row++) {
        count += is_sought(job, failures, row) &&
                 (!after || (job->scope == TRIAL_MASKS ? passes_in : check_is_mended)(row, after));
    }
    return after && result_is_harmed(before, after) ? 0 : count;
}

static lc_status run_in(const search *job, trial_scope scope, double value, lc_result **result,
                        lc_error *error)
{
    const short_text text = parameter_serialise(&job->candidate->parameter, value);
    const change made = {job->candidate->parameter.name, text.text, NULL};
    return trial_run(&job->failing->bench, &made, 1, scope, result, error);
}

static lc_status run_at(const search *job, double value, probe *taken, lc_error *error)
{
    *taken = (probe){.value = value};
    TRY(run_in(job, job->scope, value, &taken->result, error));
    taken->mended = count_mended(job, job->sought, taken->result);
    return LC_OK;
}

static bool is_ruled_out(const search *job, const check_row *row, const lc_result *bound)
{
    const lc_check *now = result_find_check(bound, row->check.id, row->check.profile);
    if (!now || now->status != LC_CHECK_FAIL) {
        return false;
    }
    bool stays_failed = job->scope == TRIAL_MASKS || !row->limit->protects;
    for (const check_row *eye = bound->checks; eye < bound->checks + bound->check_count; eye++) {
        stays_failed = stays_failed ||
                       ((row->limit->protects >> WAVEFORM_EYE & 1) &&
                        eye->limit->measure == MEASURE_EYE && eye->check.status == LC_CHECK_FAIL &&
                        strcmp(eye->check.profile, row->check.profile) == 0);
    }
    return stays_failed;
}

/* The most that a trial could mend, at a small part of its cost. */
static lc_status bound_at(const search *job, double value, size_t *most, lc_error *error)
{
    lc_result *bound = NULL;
    TRY(run_in(job, job->scope == TRIAL_MASKS ? TRIAL_MASK_BOUND : TRIAL_BOUND, value, &bound,
               error));
    *most = 0;
    for (size_t i = 0; i < job->failing->result->check_count; i++) {
        const check_row *row = &job->failing->result->checks[i];
        *most += is_sought(job, job->sought, row) && !is_ruled_out(job, row, bound);
    }
    lc_result_free(bound);
    return LC_OK;
}

/* Runs a trial, unless its bound shows that it is no better than what has been found. */
static lc_status run_if_better(const search *job, double value, probe *taken, lc_error *error)
{
    size_t most = 0;
    TRY(bound_at(job, value, &most, error));
    *taken = (probe){.value = value, .is_screened = true};
    return most > job->enough.mended ? run_at(job, value, taken, error) : LC_OK;
}

static void replace(probe *kept, probe fresh)
{
    lc_result_free(kept->result);
    *kept = fresh;
}

/* Finds the first trial that mends the most, and the last before it that mends nothing. */
static lc_status bracket(search *job, lc_error *error)
{
    const size_t sought = count_mended(job, job->sought, NULL);
    const fix_candidate *candidate = job->candidate;
    for (size_t trial = 0; trial < candidate->trial_count && job->enough.mended < sought; trial++) {
        probe taken;
        TRY(run_if_better(job, candidate->trial_values[trial], &taken, error));
        if (taken.mended > job->enough.mended) {
            replace(&job->enough, taken);
        } else if (!job->enough.result) {
            replace(&job->short_of, taken);
        } else {
            lc_result_free(taken.result);
        }
    }
    return LC_OK;
}

static bool lacks_a_margin(const search *job)
{
    const lc_result *before = job->failing->result;
    for (const check_row *row = before->checks; row < before->checks + before->check_count; row++) {
        if (is_low_power(row) && check_is_mended(row, job->enough.result) &&
            !passes_in(row, job->enough.result)) {
            return true;
        }
    }
    return false;
}

/* Where a straight line puts the last of the margins at zero. A closed eye gives no slope. */
static double guess_share(const search *job)
{
    const lc_result *before = job->short_of.result ? job->short_of.result : job->failing->result;
    double share = NAN;
    for (size_t i = 0; i < before->check_count; i++) {
        const lc_check *check = &before->checks[i].check;
        if (check->status == LC_CHECK_FAIL && passes_in(&before->checks[i], job->enough.result) &&
            check->value != 0) {
            const double gained =
                result_find_check(job->enough.result, check->id, check->profile)->margin;
            share = fmax(share, check->margin / (check->margin - gained));
        }
    }
    const double lean = job->scope == TRIAL_MASKS ? 0 : LEAN;
    return isnan(share) ? 0.5 : share + lean * (1 - share);
}

/* A margin may jump, as between the rows of a table, so guesses soon give way to halving. */
static lc_status narrow(search *job, lc_error *error)
{
    const bool is_blind = job->scope != TRIAL_MASKS && lacks_a_margin(job);
    const size_t steps = job->scope == TRIAL_MASKS ? MASK_STEPS
                         : is_blind                ? HALVING_STEPS
                                                   : WAVEFORM_STEPS;
    if (job->enough.result && job->short_of.is_screened) {
        TRY(run_at(job, job->short_of.value, &job->short_of, error));
    }
    for (size_t step = 0; step < steps && job->enough.result; step++) {
        const double share = step < GUESSED_STEPS && !is_blind ? guess_share(job) : 0.5;
        const double value = parameter_between(&job->candidate->parameter, job->short_of.value,
                                               job->enough.value, share);
        if (isnan(value)) {
            break;
        }
        probe taken;
        TRY(run_at(job, value, &taken, error));
        replace(taken.mended >= job->enough.mended ? &job->enough : &job->short_of, taken);
    }
    return LC_OK;
}

/* Goes on from where the masks pass. The last trial tells whether a length or a skew can help at
 * all; but the eye's mask changes with the rate, so there each trial is tried in turn. */
static lc_status go_on_for_waveforms(search *job, lc_error *error)
{
    const fix_candidate *candidate = job->candidate;
    const double start = job->enough.value;
    replace(&job->short_of, (probe){.value = start});
    for (size_t trial = 0; trial < candidate->trial_count; trial++) {
        if (fix_changes_rate(candidate) ? candidate->trial_values[trial] >= start
                                        : trial + 1 < candidate->trial_count) {
            continue;
        }
        probe taken;
        TRY(run_if_better(job, candidate->trial_values[trial], &taken, error));
        if (taken.mended > job->enough.mended) {
            replace(&job->enough, taken);
            return narrow(job, error);
        }
        replace(&job->short_of, taken);
    }
    return LC_OK;
}

/* Whether what has been found falls short of mending every check with one of `failures`. */
static bool leaves_some(const search *job, failure_set failures)
{
    const lc_result *best = job->enough.result;
    const size_t mended = best ? count_mended(job, failures, best) : 0;
    return mended < count_mended(job, failures, NULL);
}

/* Masks first, since they are quick and may settle the matter. */
static lc_status search_values(search *job, lc_error *error)
{
    const failure_set sought = job->sought;
    job->sought = sought & ~(failure_set)FAILURES_OF_WAVEFORMS;
    job->scope = TRIAL_MASKS;
    TRY(bracket(job, error));
    if (job->must_mend_all && leaves_some(job, job->sought)) {
        return LC_OK;
    }
    TRY(narrow(job, error));

    job->sought = sought;
    job->scope = TRIAL_WHOLE;
    if (job->enough.result) {
        probe verified;
        TRY(run_at(job, job->enough.value, &verified, error));
        replace(&job->enough, verified);
    }
    const bool goes_on =
        leaves_some(job, sought & job->candidate->bears_on & FAILURES_OF_WAVEFORMS);
    return goes_on ? go_on_for_waveforms(job, error) : LC_OK;
}

static lc_status carry_out(search job, smallest_fix *made, lc_error *error)
{
    const fix_candidate *candidate = job.candidate;
    const failure_set sought = job.sought;
    job.short_of.value = job.enough.value = candidate->parameter.present;
    lc_status status = LC_OK;
    if (candidate->trial_count > 0) {
        status = search_values(&job, error);
    } else {
        status =
            trial_run(&job.failing->bench, candidate->changes, candidate->change_count,
                      job.must_mend_all ? TRIAL_SCREENED : TRIAL_WHOLE, &job.enough.result, error);
    }
    lc_result *after = job.enough.result;
    const bool helps = status == LC_OK && after && count_mended(&job, sought, after) > 0 &&
                       !(job.must_mend_all && leaves_some(&job, sought));
    *made = (smallest_fix){job.enough.value, helps ? after : NULL};
    lc_result_free(helps ? NULL : after);
    lc_result_free(job.short_of.result);
    return status;
}

lc_status could_fix_alone(const failing_channel *failing, const fix_candidate *candidate,
                          size_t trial, bool *could, lc_error *error)
{
    const search job = {.failing = failing,
                        .candidate = candidate,
                        .scope = TRIAL_MASKS,
                        .sought = FAILURES_ALL & ~(failure_set)FAILURES_OF_WAVEFORMS};
    const size_t sought = count_mended(&job, job.sought, NULL);
    size_t most = 0;
    TRY(sought > 0 ? bound_at(&job, candidate->trial_values[trial], &most, error) : LC_OK);
    *could = most == sought;
    return LC_OK;
}

lc_status smallest_fix_alone(const failing_channel *failing, const fix_candidate *candidate,
                             smallest_fix *made, lc_error *error)
{
    const search job = {.failing = failing,
                        .candidate = candidate,
                        .must_mend_all = true,
                        .sought = FAILURES_ALL,
                        .scope = TRIAL_WHOLE};
    return carry_out(job, made, error);
}

lc_status smallest_partial_fix(const failing_channel *failing, const fix_candidate *candidate,
                               failure_set failures, smallest_fix *made, lc_error *error)
{
    const search job = {
        .failing = failing, .candidate = candidate, .sought = failures, .scope = TRIAL_WHOLE};
    if (count_mended(&job, failures & candidate->bears_on, NULL) == 0) {
        *made = (smallest_fix){0};
        return LC_OK;
    }
    return carry_out(job, made, error);
}

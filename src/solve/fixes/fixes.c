/* Finds the changes that make a failing channel pass: each candidate alone, or else several in
 * turn. */
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/argument.h"
#include "base/memory.h"
#include "lanecheck/solve.h"
#include "solve/fixes/side_effects.h"
#include "solve/fixes/smallest_fix.h"

enum {
    MOST_FIXES = 5
};

typedef struct fix_search {
    failing_channel failing;
    profile_set profiles;
    fix_candidate_list candidates;
    smallest_fix found[MOST_FIX_CANDIDATES];
    atomic_bool has_hope[MOST_FIX_CANDIDATES];
    size_t hopeful[MOST_FIX_CANDIDATES]; /* the indices of those */
    lc_result_preview preview;
    void *context;
    arena memory;
} fix_search;

/* One or more candidates, each at the value that its search found. */
typedef struct combined_fix {
    const char *texts[MOST_FIX_CANDIDATES];
    change changes[MOST_FIX_CANDIDATES * MOST_CHANGES];
    size_t change_count, text_count;
} combined_fix;

/* Every candidate's last trial comes first, as the likeliest to spare its others. */
static lc_status screen_one(void *context, size_t task, lc_error *error)
{
    fix_search *job = context;
    const size_t index = task % job->candidates.count;
    const size_t from_last = task / job->candidates.count;
    const fix_candidate *candidate = &job->candidates.items[index];
    bool could = candidate->trial_count == 0;
    if (from_last < candidate->trial_count && !job->has_hope[index]) {
        TRY(could_fix_alone(&job->failing, candidate, candidate->trial_count - 1 - from_last,
                            &could, error));
    }
    if (could) {
        job->has_hope[index] = true;
    }
    return LC_OK;
}

static lc_status search_one(void *context, size_t place, lc_error *error)
{
    fix_search *job = context;
    const size_t index = job->hopeful[place];
    return smallest_fix_alone(&job->failing, &job->candidates.items[index], &job->found[index],
                              error);
}

/* All are screened first, so that one that is left alone has every thread. */
static lc_status search_each_alone(fix_search *job, lc_error *error)
{
    TRY(trial_for_each(job->candidates.count * MOST_TRIAL_VALUES, screen_one, job, error));
    size_t count = 0;
    for (size_t i = 0; i < job->candidates.count; i++) {
        if (job->has_hope[i]) {
            job->hopeful[count++] = i;
        }
    }
    return trial_for_each(count, search_one, job, error);
}

static void add_found(fix_search *job, size_t index, combined_fix *plan)
{
    const fix_candidate *candidate = &job->candidates.items[index];
    const char *text = candidate->text;
    for (size_t i = 0; i < candidate->change_count; i++) {
        plan->changes[plan->change_count++] = candidate->changes[i];
    }
    if (candidate->trial_count > 0) {
        const double value = job->found[index].value;
        const char *serialised =
            arena_text(&job->memory, parameter_serialise(&candidate->parameter, value).text);
        plan->changes[plan->change_count++] = (change){candidate->parameter.name, serialised, NULL};
        text = arena_format(&job->memory, "%s %s", text,
                            parameter_show(&candidate->parameter, value).text);
    }
    plan->texts[plan->text_count++] = text;
}

static const char *extend(arena *memory, const char *list, const char *gap, const char *item)
{
    return list ? arena_format(memory, "%s%s%s", list, gap, item) : arena_text(memory, item);
}

static const char *list_cures(lc_result *result, const lc_result *after)
{
    notes ids = {0};
    for (size_t i = 0; i < result->check_count; i++) {
        if (check_is_mended(&result->checks[i], after)) {
            notes_add(&ids, "%s", result->checks[i].check.id);
        }
    }
    const char *cures = notes_join(&result->memory, &ids);
    notes_free(&ids);
    return *cures ? cures : NULL;
}

static const char *describe(arena *memory, const combined_fix *plan, const lc_result *after,
                            bool tried_all)
{
    const char *text = NULL;
    for (size_t i = 0; i < plan->text_count; i++) {
        text = extend(memory, text, i + 1 < plan->text_count ? ", " : " and ", plan->texts[i]);
    }
    const bool is_enough = plan->text_count == 1 && after->verdict != LC_VERDICT_FAIL;
    return is_enough || !tried_all
               ? text
               : extend(memory, "no single change is enough, of those tried", "; ", text);
}

static lc_status record(const fix_search *job, const combined_fix *plan, const lc_result *after,
                        lc_result *result, lc_error *error)
{
    const trial_bench original = {.channel = job->failing.bench.channel,
                                  .cache = job->failing.bench.cache};
    lc_result *advice = NULL;
    TRY(trial_run(&original, plan->changes, plan->change_count, TRIAL_ADVICE, &advice, error));
    arena *memory = &result->memory;
    const char *flags = NULL;
    for (size_t i = 0; i < plan->change_count; i++) {
        flags = extend(memory, flags, " ", change_as_flag(memory, plan->changes[i]));
    }
    const bool claims_all = !job->candidates.withheld && result->fix_count == 0;
    result->fixes[result->fix_count++] =
        (fix_result){.text = describe(memory, plan, after, claims_all),
                     .flags = flags,
                     .verdict = after->verdict,
                     .cures = list_cures(result, after),
                     .side_effects = side_effects_describe(memory, result, after, advice)};
    lc_result_free(advice);
    return LC_OK;
}

/* A file is only scaled to its new length, which its warnings may call into doubt. */
static void pass_on_warnings(const fix_search *job, size_t index, lc_result *result)
{
    const segment_spec *owner = job->candidates.items[index].parameter.owner;
    const lc_result *after = job->found[index].result;
    for (size_t i = 0; after && owner && owner->path && i < after->warnings.count; i++) {
        if (strstr(after->warnings.items[i], "no uniform line")) {
            notes_add(&result->warnings, "a fix's length is rough: %s", after->warnings.items[i]);
        }
    }
}

static lc_status record_singles(fix_search *job, lc_result *result, lc_error *error)
{
    for (size_t i = 0; i < job->candidates.count && result->fix_count < MOST_FIXES; i++) {
        if (job->found[i].result) {
            combined_fix plan = {0};
            add_found(job, i, &plan);
            TRY(record(job, &plan, job->found[i].result, result, error));
            pass_on_warnings(job, i, result);
        }
    }
    return LC_OK;
}

/* Keeps the candidate if it helps the channel as the plan has left it. */
static lc_status add_to_plan(fix_search *job, size_t index, failure_set failures,
                             combined_fix *plan, lc_error *error)
{
    const fix_candidate *candidate = &job->candidates.items[index];
    for (size_t i = 0; i < plan->change_count && candidate->trial_count > 0; i++) {
        if (strcmp(plan->changes[i].key, candidate->parameter.name) == 0) {
            return LC_OK;
        }
    }
    smallest_fix *made = &job->found[index];
    TRY(smallest_partial_fix(&job->failing, candidate, failures, made, error));
    if (made->result) {
        add_found(job, index, plan);
        job->failing.result = made->result;
        job->failing.bench.settled = plan->changes;
        job->failing.bench.settled_count = plan->change_count;
    }
    return LC_OK;
}

/* Coupling and skew wait for a second round, because less loss lets more of them through. So does
 * the rate, which is the last resort. */
static lc_status try_in_turn(fix_search *job, lc_result *result, lc_error *error)
{
    static const failure_set rounds[] = {
        FAILURES_ALL & ~(FAILURE_CROSSTALK | FAILURE_COUPLING | FAILURE_IMBALANCE), FAILURES_ALL};
    combined_fix plan = {0};
    for (size_t round = 0; round < COUNT_OF(rounds); round++) {
        for (size_t i = 0; i < job->candidates.count; i++) {
            const bool waits = round == 0 && fix_changes_rate(&job->candidates.items[i]);
            if (!waits && !job->found[i].result) {
                TRY(add_to_plan(job, i, rounds[round], &plan, error));
            }
        }
    }
    for (size_t i = 0; i < job->candidates.count; i++) {
        pass_on_warnings(job, i, result);
    }
    const bool is_enough = job->failing.result->verdict != LC_VERDICT_FAIL;
    if (plan.text_count > 0 && result->fix_count < MOST_FIXES &&
        (is_enough || result->fix_count == 0)) {
        TRY(record(job, &plan, job->failing.result, result, error));
    }
    return LC_OK;
}

/* Whether no single fix leaves a useful part of the length or the rate. */
static bool has_only_drastic_fixes(const fix_search *job)
{
    const double least_useful_share = 0.2;
    for (size_t i = 0; i < job->candidates.count; i++) {
        const fix_candidate *candidate = &job->candidates.items[i];
        const bool is_drastic =
            candidate->trial_count > 0 && candidate->is_sacrifice &&
            job->found[i].value < least_useful_share * candidate->parameter.present;
        if (job->found[i].result && !is_drastic) {
            return false;
        }
    }
    return true;
}

static lc_status find_fixes(fix_search *job, lc_result *result, lc_error *error)
{
    const lc_channel *channel = job->failing.bench.channel;
    job->failing.bench.cache = result->streams;
    result->streams = NULL;
    TRY(job->failing.bench.cache ? LC_OK : channel_cache_create(&job->failing.bench.cache, error));
    TRY(profile_set_load(&job->memory, channel, &job->profiles, error));
    TRY(fix_candidates_list(&job->memory, channel, &job->profiles, result, &job->candidates,
                            error));
    if (job->candidates.withheld) {
        notes_add(&result->remarks, "%s", job->candidates.withheld);
    }
    if (job->preview) {
        job->preview(job->context, result);
    }
    TRY(search_each_alone(job, error));
    result->fixes = arena_array(&result->memory, MOST_FIXES, sizeof *result->fixes);
    if (!result->fixes) {
        return error_no_memory(error);
    }
    TRY(record_singles(job, result, error));
    if (has_only_drastic_fixes(job)) {
        TRY(try_in_turn(job, result, error));
    }
    result->fixes_tried = true;
    TRY(arena_status(&job->memory, error));
    TRY(notes_status(&result->warnings, error));
    return arena_status(&result->memory, error);
}

lc_status lc_result_find_fixes_after(lc_result *result, const lc_channel *channel,
                                     lc_result_preview preview, void *context, lc_error *error)
{
    REQUIRE(result);
    REQUIRE(channel);
    if (result->verdict != LC_VERDICT_FAIL || result->fixes_tried) {
        return LC_OK;
    }
    fix_search *job = memory_array(1, sizeof *job, error);
    if (!job) {
        return LC_ERROR_MEMORY;
    }
    job->failing = (failing_channel){{.channel = channel}, result};
    job->preview = preview;
    job->context = context;
    const lc_status status = find_fixes(job, result, error);
    if (status != LC_OK) {
        result->fix_count = 0;
    }
    for (size_t i = 0; i < job->candidates.count; i++) {
        lc_result_free(job->found[i].result);
    }
    channel_cache_free(job->failing.bench.cache);
    arena_free(&job->memory);
    free(job);
    return status;
}

lc_status lc_result_find_fixes(lc_result *result, const lc_channel *channel, lc_error *error)
{
    return lc_result_find_fixes_after(result, channel, NULL, NULL, error);
}

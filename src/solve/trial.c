#include "solve/trial.h"

#include <string.h>

#include "base/os/process.h"
#include "base/text/words.h"
#include "check/profile/profile.h"

static lc_status add_segment(lc_channel *channel, const change *made, lc_error *error)
{
    segment_spec segment;
    lc_status status = segment_of_model(made->model, &segment, error);
    if (status == LC_OK) {
        status = segment_state(&segment, made->key, made->text, error);
    }
    if (status != LC_OK) {
        segment_free(&segment);
        return status;
    }
    segment.sharing = SHARING_TUNED;
    return channel_append(channel, &segment, error);
}

static lc_status apply(lc_channel *channel, const change *made, lc_error *error)
{
    return made->model ? add_segment(channel, made, error)
                       : channel_tune(channel, made->key, made->text, error);
}

static bool makes_every_check(const lc_channel *channel)
{
    const char *checks = settings_text(&channel->values, "checks");
    return !checks || words_equal(checks, "all");
}

void trial_keep_signal(lc_result *result)
{
    size_t kept = 0;
    partial_verdict signal = result->signal_verdict;
    for (size_t i = 0; i < result->check_count; i++) {
        check_row row = result->checks[i];
        if (!row.is_waveform) {
            continue;
        }
        if (row.check.status == LC_CHECK_WAIVED) {
            const bool fails = row.check.margin < 0;
            row.check.status = fails ? LC_CHECK_FAIL : LC_CHECK_INCOMPLETE;
            signal = (partial_verdict){
                true,
                verdict_combine(signal.verdict, fails ? LC_VERDICT_FAIL : LC_VERDICT_INCOMPLETE)};
        }
        result->checks[kept++] = row;
    }
    result->check_count = kept;
    if (result->verdict != LC_VERDICT_ERROR) {
        result->verdict = signal.is_judged ? signal.verdict : LC_VERDICT_INCOMPLETE;
    }
}

static bool misses_a_protected_limit(const lc_result *result)
{
    for (const check_row *row = result->checks; row < result->checks + result->check_count; row++) {
        if (row->limit->protects && row->check.status == LC_CHECK_ADVICE) {
            return true;
        }
    }
    return false;
}

/* Leaves `*result` NULL if the masks do not settle the trial. Which limit fails worst may rest on a
 * protected one, and so on the waveforms. */
static lc_status check_masks(lc_channel *channel, channel_cache *cache, trial_scope scope,
                             lc_result **result, lc_error *error)
{
    TRY(lc_channel_set(channel, "checks", "masks", error));
    TRY(check_channel(channel, DEPTH_HOPEFUL, cache, result, error));
    const bool fails = (*result)->verdict == LC_VERDICT_FAIL;
    if (scope == TRIAL_MASKS || (fails && !misses_a_protected_limit(*result))) {
        return LC_OK;
    }
    lc_result_free(*result);
    *result = NULL;
    return fails ? LC_OK : lc_channel_set(channel, "checks", "all", error);
}

static lc_status check_in_scope(lc_channel *channel, const trial_bench *bench, trial_scope scope,
                                lc_result **result, lc_error *error)
{
    channel_cache *cache = bench->cache;
    if (scope == TRIAL_MASK_BOUND || scope == TRIAL_BOUND) {
        if (scope == TRIAL_MASK_BOUND && makes_every_check(channel)) {
            TRY(lc_channel_set(channel, "checks", "masks", error));
        }
        return check_screen(channel, cache, result, error);
    }
    if (scope == TRIAL_ADVICE) {
        TRY(lc_channel_set(channel, "checks", "masks", error));
        return check_channel(channel, DEPTH_ADVICE, cache, result, error);
    }
    if ((scope == TRIAL_MASKS || scope == TRIAL_SCREENED) && makes_every_check(channel)) {
        TRY(check_masks(channel, cache, scope, result, error));
    }
    const check_depth depth = bench->any_equaliser ? DEPTH_PASSING : DEPTH_VERDICT;
    TRY(*result ? LC_OK : check_channel(channel, depth, cache, result, error));
    if (scope == TRIAL_SIGNAL) {
        trial_keep_signal(*result);
    }
    return LC_OK;
}

static bool is_refusal(lc_status status)
{
    return status == LC_ERROR_USAGE || status == LC_ERROR_DATA || status == LC_ERROR_LIMIT;
}

lc_status trial_run(const trial_bench *bench, const change *changes, size_t count,
                    trial_scope scope, lc_result **result, lc_error *error)
{
    *result = NULL;
    lc_channel *changed = NULL;
    TRY(channel_copy(bench->channel, &changed, error));
    lc_error cause = {0};
    lc_status status = LC_OK;
    const size_t settled = bench->settled_count;
    for (size_t i = 0; i < settled + count && status == LC_OK; i++) {
        status = apply(changed, i < settled ? &bench->settled[i] : &changes[i - settled], &cause);
    }
    if (status == LC_OK) {
        status = check_in_scope(changed, bench, scope, result, &cause);
    }
    lc_channel_free(changed);
    if (is_refusal(status)) {
        return result_of_error("", cause.message, result, error);
    }
    if (status != LC_OK && error) {
        *error = cause;
    }
    return status;
}

static const char *for_shell(arena *memory, const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
                                "_-+=.,:/@%";
    if (word[strspn(word, plain)] == '\0') {
        return word;
    }
    const char quote = OS_HAS_CMD_QUOTING ? '"' : '\'';
    const char *escaped = OS_HAS_CMD_QUOTING ? "\"\"" : "'\\''";
    const char *quoted = "";
    for (const char *mark = strchr(word, quote); mark; mark = strchr(word, quote)) {
        quoted = arena_format(memory, "%s%.*s%s", quoted, (int)(mark - word), word, escaped);
        word = mark + 1;
    }
    return arena_format(memory, "%c%s%s%c", quote, quoted, word, quote);
}

const char *change_as_flag(arena *memory, change made)
{
    if (made.model) {
        return arena_format(memory, "%s:%s=%s", made.model, made.key, made.text);
    }
    const char *assigned = arena_format(memory, "%s=%s", made.key, made.text);
    return arena_format(memory, "--set %s", for_shell(memory, assigned));
}

lc_status trial_for_each(size_t count, trial_task task, void *context, lc_error *error)
{
    if (count == 1) { /* in a region, even of one thread, its own threads would not be pooled */
        return task(context, 0, error);
    }
    size_t first_failed = count;
    lc_status status = LC_OK;
#pragma omp parallel for schedule(dynamic) if (count > 0)
    for (size_t index = 0; index < count; index++) {
        lc_error own = {0};
        const lc_status outcome = task(context, index, &own);
        if (outcome != LC_OK) {
#pragma omp critical(trial_failure)
            if (index < first_failed) {
                first_failed = index;
                status = outcome;
                if (error) {
                    *error = own;
                }
            }
        }
    }
    return status;
}

#include "check/result.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "channel/cache.h"

lc_status result_create(const char *name, lc_result **result, lc_error *error)
{
    lc_result *made = memory_array(1, sizeof *made, error);
    if (!made) {
        return LC_ERROR_MEMORY;
    }
    made->name = arena_text(&made->memory, name);
    made->symbol_rate = made->rate_bps = made->payload_bps = made->longest_trace_m = NAN;
    *result = made;
    return LC_OK;
}

lc_status result_of_error(const char *name, const char *message, lc_result **result,
                          lc_error *error)
{
    TRY(result_create(name, result, error));
    (*result)->verdict = LC_VERDICT_ERROR;
    (*result)->error = arena_text(&(*result)->memory, message);
    return LC_OK;
}

void lc_result_free(lc_result *result)
{
    if (!result) {
        return;
    }
    for (size_t i = 0; i < result->segment_count; i++) {
        settings_free(&result->segments[i].values);
    }
    channel_cache_free(result->streams);
    settings_free(&result->values);
    notes_free(&result->warnings);
    notes_free(&result->remarks);
    arena_free(&result->memory);
    free(result);
}

lc_verdict lc_result_verdict(const lc_result *result)
{
    return result ? result->verdict : LC_VERDICT_ERROR;
}

const lc_check *lc_result_check(const lc_result *result, size_t index)
{
    return result && index < result->check_count ? &result->checks[index].check : NULL;
}

const char *lc_result_warning(const lc_result *result, size_t index)
{
    return result && index < result->warnings.count ? result->warnings.items[index] : NULL;
}

const char *verdict_name(lc_verdict verdict)
{
    static const char *const names[] = {"pass", "fail", "error", "incomplete"};
    return names[verdict];
}

const char *check_status_name(lc_check_status status)
{
    static const char *const names[] = {"pass",    "fail",   "incomplete",
                                        "skipped", "advice", "waived"};
    return names[status];
}

lc_verdict verdict_combine(lc_verdict first, lc_verdict second)
{
    static const int gravity[] = {[LC_VERDICT_PASS] = 0,
                                  [LC_VERDICT_INCOMPLETE] = 1,
                                  [LC_VERDICT_FAIL] = 2,
                                  [LC_VERDICT_ERROR] = 3};
    return gravity[second] > gravity[first] ? second : first;
}

double check_margin_db(const lc_check *check)
{
    if (isnan(check->margin) || strcmp(check->unit, "dB") == 0) {
        return check->margin;
    }
    const double tiny = 1e-30; /* a closed eye has a value of 0 */
    const double apart =
        fabs(20 * log10((fabs(check->value) + tiny) / (fabs(check->limit) + tiny)));
    return check->margin < 0 ? -apart : apart;
}

/* Lower is worse. */
static int status_rank(lc_check_status status)
{
    return status == LC_CHECK_FAIL ? 0 : status == LC_CHECK_INCOMPLETE ? 1 : 2;
}

const lc_check *result_tightest(const lc_result *result)
{
    const lc_check *tightest = NULL;
    for (size_t i = 0; i < result->check_count; i++) {
        const lc_check *check = &result->checks[i].check;
        if (result->checks[i].is_advice || check->status == LC_CHECK_SKIPPED ||
            check->status == LC_CHECK_WAIVED) {
            continue;
        }
        const int order =
            tightest ? status_rank(check->status) - status_rank(tightest->status) : -1;
        if (order < 0 || (order == 0 && check_margin_db(check) < check_margin_db(tightest))) {
            tightest = check;
        }
    }
    return tightest;
}

size_t result_caveat_count(const lc_result *result)
{
    size_t count = 0;
    for (size_t i = 0; i < result->check_count; i++) {
        count += result->checks[i].check.caveat != NULL;
    }
    return count;
}

const lc_check *result_find_check(const lc_result *result, const char *id, const char *profile_name)
{
    for (size_t i = 0; i < result->check_count; i++) {
        const lc_check *check = &result->checks[i].check;
        if (strcmp(check->id, id) == 0 && strcmp(check->profile, profile_name) == 0) {
            return check;
        }
    }
    return NULL;
}

double result_worst_loss_db(const lc_result *result)
{
    double worst = NAN;
    for (size_t lane = 0; lane < result->lane_count; lane++) {
        worst = fmin(worst, result->lanes[lane].nyquist_loss_db);
    }
    return worst;
}

#include "study/regression.h"

#include <math.h>
#include <string.h>

#include "base/config/keys.h"

lc_status regression_limit_parse(const char *text, regression_limit *limit, lc_error *error)
{
    const key_spec key = {
        .name = "max-regression", .type = KEY_QUANTITY, .ranges = {{DIMENSION_DECIBEL, 0, 1000}}};
    key_value parsed;
    TRY(key_parse(&key, text, &parsed, error));
    *limit = (regression_limit){true, parsed.amount.value};
    return LC_OK;
}

bool verdict_worsened(lc_verdict before, lc_verdict now)
{
    return verdict_combine(before, now) != before;
}

/* In other units than dB, 20 log10(1 + fall / scale). The scale is the lesser value, which gives
 * the ratio of the two values, but at least the limit: a skew that doubles from 0.1 ps has used
 * almost none of a limit of 100 ps. */
double check_fall_db(const lc_check *before, const lc_check *now)
{
    if (strcmp(now->unit, "dB") == 0) {
        return fmin(before->margin, WIDEST_MARGIN_DB) - fmin(now->margin, WIDEST_MARGIN_DB);
    }
    const double fall = before->margin - now->margin;
    const double scale = fmax(fabs(now->limit), fmin(fabs(before->value), fabs(now->value)));
    return fall > 0 ? 20 * log10(1 + fall / scale) : 0;
}

static lc_verdict verdict_of(const lc_check *check)
{
    return check->status == LC_CHECK_FAIL         ? LC_VERDICT_FAIL
           : check->status == LC_CHECK_INCOMPLETE ? LC_VERDICT_INCOMPLETE
                                                  : LC_VERDICT_PASS;
}

bool check_is_gated(const check_row *row)
{
    return !row->is_advice_only && row->check.status != LC_CHECK_WAIVED;
}

bool check_regressed(const lc_check *before, const lc_check *now, double most_db)
{
    if (!before) {
        return false;
    }
    if (now && verdict_worsened(verdict_of(before), verdict_of(now))) {
        return true;
    }
    if (isnan(before->margin)) {
        return false;
    }
    /* Results hold ten digits, so a fall of exactly the limit may come out a little over it. */
    const double rounding_db = 1e-6;
    return !now || isnan(now->margin) || check_fall_db(before, now) > most_db + rounding_db;
}

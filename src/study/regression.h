/* What counts as a regression against a baseline. */
#ifndef STUDY_REGRESSION_H
#define STUDY_REGRESSION_H

#include "check/result.h"

enum {
    WIDEST_MARGIN_DB = 60 /* beyond it, a margin is only the noise of a term that is zero */
};

/* How far a margin may fall. With `{0}`, nothing is a regression. */
typedef struct regression_limit {
    bool is_set;
    double db;
} regression_limit;

/* `text` is such as "0.5dB". */
lc_status regression_limit_parse(const char *text, regression_limit *limit, lc_error *error);

bool verdict_worsened(lc_verdict before, lc_verdict now);

/* How far its margin fell, in dB whatever its unit. Both checks must have a margin. */
double check_fall_db(const lc_check *before, const lc_check *now);

/* A waived check and one that is only ever advice cannot fail a channel, so neither can regress. */
bool check_is_gated(const check_row *row);

/* Whether its margin fell by more than `most_db`, it is no longer judged, or it newly fails or is
 * incomplete. Either check is NULL on the side that lacks it. */
bool check_regressed(const lc_check *before, const lc_check *now, double most_db);

#endif

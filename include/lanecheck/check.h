/* Judging a channel against its profiles. */
#ifndef LANECHECK_CHECK_H
#define LANECHECK_CHECK_H

#include "lanecheck/channel.h"

typedef struct lc_result lc_result;
typedef struct lc_info lc_info;

/* The values are the program's exit codes. */
typedef enum lc_verdict {
    LC_VERDICT_PASS = 0,
    LC_VERDICT_FAIL = 1,
    LC_VERDICT_ERROR = 2, /* in a study: the channel could not be read */
    LC_VERDICT_INCOMPLETE = 3
} lc_verdict;

/* Later releases may add values: lc_result_verdict() says what they come to. */
typedef enum lc_check_status {
    LC_CHECK_PASS = 0,
    LC_CHECK_FAIL = 1,
    LC_CHECK_INCOMPLETE = 2, /* the data cannot answer */
    LC_CHECK_SKIPPED = 3,    /* the channel has no such thing */
    LC_CHECK_ADVICE = 4,     /* a recommendation was missed */
    LC_CHECK_WAIVED = 5      /* it did not pass, and the key `waive` names it; see `note` */
} lc_check_status;

typedef enum lc_detail {
    LC_DETAIL_NUMBERS = 0,
    LC_DETAIL_PLOTS = 1 /* also keep the curves and pictures that plots need */
} lc_detail;

/* One row of a result, which owns it. Later releases may add members at the end, so use it only
 * through the pointer. A number that does not apply is NAN, and such a text NULL. */
typedef struct lc_check {
    const char *id, *profile;
    lc_check_status status;
    double value, limit, margin; /* a positive margin passes */
    const char *unit;            /* "dB", "s", "m", "ohm", "V", "Hz", "sps", "ratio" or "count" */
    double frequency_hz;
    const char *where;
    const char *basis, *source;
    const char *note;    /* why it is incomplete or skipped, or how to read it */
    const char *segment; /* the one that contributes most to a failure */
    const char *caveat;  /* the assumption that its status rests on */
} lc_check;

/* Fails only if the channel cannot be read or its settings are wrong; a failing channel is a
 * result. The caller frees `*result`. */
LC_API lc_status lc_channel_check(const lc_channel *channel, lc_detail detail, lc_result **result,
                                  lc_error *error);
LC_API void lc_result_free(lc_result *result);

LC_API lc_verdict lc_result_verdict(const lc_result *result);
/* These two give NULL past the last. */
LC_API const lc_check *lc_result_check(const lc_result *result, size_t index);
LC_API const char *lc_result_warning(const lc_result *result, size_t index);

/* The numbers behind the plots of a result checked with LC_DETAIL_PLOTS, as one line of JSON; the
 * manual's page on the C API lists the fields. Release `*text` with free(). */
LC_API lc_status lc_result_curves(const lc_result *result, char **text, lc_error *error);

/* What a channel's one segment holds: port map, quality, impedance and delay. `at` is a frequency
 * with its unit at which to give the matrix, or NULL. The caller frees `*info`. */
LC_API lc_status lc_channel_info(const lc_channel *channel, const char *at, lc_info **info,
                                 lc_error *error);
LC_API const char *lc_info_warning(const lc_info *info, size_t index);
LC_API void lc_info_free(lc_info *info);

/* A built-in profile as YAML, or with a NULL name a list of them all. Release `*text` with free().
 */
LC_API lc_status lc_profile_text(const char *name, char **text, lc_error *error);

/* The cables of the catalogue file at `path`, or with NULL of the built-in catalogue, as plain
 * text. Release `*text` with free(). */
LC_API lc_status lc_catalogue_text(const char *path, char **text, lc_error *error);

#endif

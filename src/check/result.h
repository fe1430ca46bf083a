/* All that is known of a checked channel. A number that is not known is NAN, and a text NULL. */
#ifndef CHECK_RESULT_H
#define CHECK_RESULT_H

#include "board/list.h"
#include "eye/eye.h"
#include "lanecheck/check.h"
#include "model/model.h"

/* Of results as JSON. */
enum {
    RESULT_SCHEMA = 1,
    WRITTEN_DIGITS = 10 /* past any measurement, and short of the rounding noise in a double */
};

#define NOTHING_JUDGED "no limit of the profile applies to this channel"

typedef struct curve {
    const char *label; /* "lane 2" */
    xy_series points;
} curve;

/* A check on S-parameters over frequency, in Hz and dB: for each lane, its worst term. */
typedef struct sweep_picture {
    const char *title; /* "Differential return loss" */
    const curve *curves;
    size_t curve_count;
    xy_series mask;  /* straight between points; a step repeats its frequency */
    bool is_ceiling; /* the curves must stay under the mask, not over it */

    const char *terms; /* for its axis: "Sdd11, Sdd22" */
    bool is_loss;      /* the mask is a floor under Sdd21 */
    /* Of crosstalk at both ends, the NEXT terms alone and the FEXT terms alone; else NULL. */
    const struct sweep_picture *next, *fext;
} sweep_picture;

typedef struct check_row {
    lc_check check;
    const struct rule *limit; /* NULL in a result that was read back */
    bool lacks_data;     /* its caveat is for missing data; in a comparison, for the candidate's */
    bool is_waveform;    /* it counts towards the signal's verdict, and not the limits' */
    bool is_advice;      /* it can never fail the channel */
    bool is_advice_only; /* by its profile, and not because what it protects passed */
    const sweep_picture *picture; /* for a mask over a band, with LC_DETAIL_PLOTS */
    bool is_loss;                 /* a limit on the whole channel's loss at one frequency */
} check_row;

typedef struct lane_result {
    bool is_clock;
    double nyquist_loss_db, delay_s;
    double inter_skew_s;    /* against the clock lane, or else lane 1 */
    double intra_skew_s;    /* between its fastest and slowest wire */
    const eye_metrics *eye; /* NULL if there is none */
} lane_result;

typedef struct segment_result {
    const char *name;
    const char *path;  /* NULL for a model */
    const char *model; /* NULL for a file */
    const char *role;
    const char *ports; /* the map used, as `ports=` takes it; NULL for a model */
    bool ports_given;
    const char *reading;   /* of a 2-port: "one wire, repeated" or "a differential mode" */
    bool loss_is_invented; /* a cable with no loss given */
    size_t lanes;
    double length_m, delay_s, nyquist_loss_db;
    double differential_ohm; /* of a model */
    double f_min_hz, f_max_hz;
    const struct board_summary *board; /* of a KiCad board; else NULL */
    settings values;                   /* every key used, defaults too */
} segment_result;

/* Where on a board a check is missed. x and y are as KiCad shows them, in m. */
typedef struct layout_finding {
    const check_row *row;
    size_t segment;
    const char *net, *layer;
    double x, y;
    const char *text; /* what is wrong there, and what to do */
} layout_finding;

typedef struct input_result {
    const char *path;
    checksum sum;
} input_result;

/* Impedance along the channel: one-way seconds from the transmitter against ohms. */
typedef struct tdr_picture {
    const curve *differential, *common, *single_ended; /* one for each lane; any may be NULL */
    size_t lane_count;
    double rise;
} tdr_picture;

/* A change that was tried, and what came of it. */
typedef struct fix_result {
    const char *text;  /* "shorten flex to 112 mm" */
    const char *flags; /* "--set flex.length=112mm" */
    lc_verdict verdict;
    const char *cures;        /* the ids of the failing checks that it mends, with ", " between */
    const char *side_effects; /* what it makes worse, as a phrase; NULL if nothing */
} fix_result;

/* The answer to one of the two questions. A result that did not ask it has none. */
typedef struct partial_verdict {
    bool is_judged;
    lc_verdict verdict;
} partial_verdict;

struct lc_result {
    const char *name;
    lc_verdict verdict;             /* the worse of the next two */
    partial_verdict signal_verdict; /* will it get through: the eye, the clock and low power */
    partial_verdict limits_verdict; /* are the masks and layout rules met */
    const char *error;              /* with LC_VERDICT_ERROR, and then only the name is set */

    signalling signalling;
    double symbol_rate;
    double rate_bps;                /* of a lane: for C-PHY, the throughput */
    double payload_bps;             /* of a lane, after line coding */
    bool eye_only;                  /* the eye was asked for in depth, and the masks were not */
    const char *loss_class;         /* "standard" (or better), "long" or "beyond" */
    double class_hz, class_loss_db; /* where a class worse than "standard" is decided */

    check_row *checks;
    size_t check_count;
    lane_result *lanes;
    size_t lane_count;
    segment_result *segments;
    size_t segment_count;
    input_result *inputs; /* every file that was read */
    size_t input_count;
    LIST_OF(layout_finding) findings;
    fix_result *fixes;
    size_t fix_count;
    bool fixes_tried;
    struct channel_cache *streams; /* kept for the fixes, if an input cannot be read again */

    const eye_result *eye; /* that of the tightest eye check; NULL if none was simulated */
    eye_mask mask;
    double longest_trace_m; /* what the profile allows beside this channel's cable */

    const curve *loss_curves; /* Sdd21 of each lane in Hz and dB, with LC_DETAIL_PLOTS */
    const tdr_picture *tdr;   /* likewise, if the data can give one */

    settings values; /* every key of the link that was used, defaults and chosen equalisers too */
    notes warnings;
    notes remarks; /* worth knowing, but no cause for doubt */
    arena memory;
};

lc_status result_create(const char *name, lc_result **result, lc_error *error);
/* The row of a study for a channel that could not be read. */
lc_status result_of_error(const char *name, const char *message, lc_result **result,
                          lc_error *error);

const char *verdict_name(lc_verdict verdict);
const char *check_status_name(lc_check_status status);
/* Of many channels: error, else fail, else incomplete, else pass. */
lc_verdict verdict_combine(lc_verdict first, lc_verdict second);

/* A margin in dB, so that checks in unlike units can be ranked: of a ratio, length, time or
 * impedance, 20 log10 of value to limit. NAN if the check has none. */
double check_margin_db(const lc_check *check);
/* The check that decides the verdict or comes nearest to it, advice and waivers aside; NULL if none
 * was judged. */
const lc_check *result_tightest(const lc_result *result);

/* How many of its checks have a caveat. */
size_t result_caveat_count(const lc_result *result);

/* NULL if it has no such check. */
const lc_check *result_find_check(const lc_result *result, const char *id,
                                  const char *profile_name);

/* Over the lanes; NAN if unknown. */
double result_worst_loss_db(const lc_result *result);

#endif

/* Many channels at once: a batch, a comparison, a sweep, or the merged results of their shards. */
#ifndef LANECHECK_STUDY_H
#define LANECHECK_STUDY_H

#include <stdbool.h>

#include "lanecheck/report.h"

typedef struct lc_study lc_study;

typedef enum lc_study_kind {
    LC_STUDY_BATCH = 0,   /* each entry is a channel */
    LC_STUDY_COMPARE = 1, /* each entry fills the slot; the best comes first */
    LC_STUDY_SWEEP = 2,   /* one channel, with keys varied */
    LC_STUDY_MERGE = 3    /* each entry holds the results of an earlier run */
} lc_study_kind;

/* Later releases may add values: ignore those that you do not know. */
typedef enum lc_event_kind {
    LC_EVENT_OUTPUT = 0,  /* `text` is the next whole lines; in JSON, one channel's */
    LC_EVENT_WARNING = 1, /* `text` is a sentence */
    LC_EVENT_REMARK = 2,  /* likewise, but no cause for doubt */
    LC_EVENT_PROGRESS = 3 /* `text` is NULL */
} lc_event_kind;

/* Valid during the call. Later releases may add members at the end. */
typedef struct lc_event {
    lc_event_kind kind;
    const char *text;
    size_t done, total; /* channels */
} lc_event;

/* Called from any of the study's threads, but never from two at once. Returning false stops the
 * study once the channels in hand are finished. */
typedef bool (*lc_listener)(const lc_event *event, void *context);

/* Copies `pattern`, which holds the settings and the segments that all channels share; it may be
 * NULL if there are none. The caller frees `*study`. */
LC_API lc_status lc_study_create(lc_study_kind kind, const lc_channel *pattern, lc_study **study,
                                 lc_error *error);
LC_API void lc_study_free(lc_study *study);

/* A segment, a channel file or a folder of them; in a merge, a results file or a report's folder.
 * Nothing is read until the study runs. */
LC_API lc_status lc_study_add(lc_study *study, const char *entry, lc_error *error);

/* The options are the command line's, without the dashes:
 *     list       a file of entries, one a line; may be repeated
 *     recursive  true or false: whether to look in folders within folders
 *     vary       "KEY=a,b,c", "KEY=first:last:step" or "KEY=100mm+-10%"; may be repeated
 *     samples    how many draws to make within the tolerances
 *     seed       of those draws
 *     shard      "I/N": every Nth channel, from the Ith
 *     out        the folder for the report; without it nothing is written
 *     plot-format  svg or png
 *     resume     true or false: whether to keep the results in that folder that still hold
 *     baseline   earlier results, to show which margins moved
 *     max-regression  such as "0.5dB": the verdict is at best a failure if, since the baseline,
 *                a margin fell by more, a verdict worsened or a channel vanished */
LC_API lc_status lc_study_set(lc_study *study, const char *option, const char *value,
                              lc_error *error);

/* Runs on OpenMP's threads, whose number changes no byte of the output. A channel that cannot be
 * read is a result, not a failure. `*verdict` is the gravest: error, fail, incomplete, pass.
 * Returns LC_ERROR_INTERRUPTED if `listener`, which may be NULL, stopped it. */
LC_API lc_status lc_study_run(const lc_study *study, lc_format format, lc_listener listener,
                              void *context, lc_verdict *verdict, lc_error *error);

#endif

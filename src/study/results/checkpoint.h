/* The results file while a study runs: each channel goes in as it finishes, so that a run that is
 * killed can be resumed. Start from `checkpoint saved = {0};`. */
#ifndef STUDY_RESULTS_CHECKPOINT_H
#define STUDY_RESULTS_CHECKPOINT_H

#include "study/results/spool.h"

typedef struct checkpoint {
    record_spool *spool;  /* NULL unless it is open */
    spool_lookup earlier; /* by fingerprint */
    spool_lookup sources; /* the same records by source, with the typed settings as the detail */
    size_t displaced;     /* see checkpoint_notice() */
    const char *path;
    const char *set_aside;  /* what was at the path, until the run is over */
    const char *unfinished; /* where this run's results go if they have to give way to that */
    bool has_set_aside;
    arena memory;
} checkpoint;

/* Opens `spool` on the results file in `folder`. To resume, it starts with that file's whole
 * lines. */
lc_status checkpoint_open(checkpoint *saved, record_spool *spool, const char *folder, bool resume,
                          notes *warnings, lc_error *error);

/* The earlier record of a channel with this fingerprint, if its files have not changed; else NULL.
 * Safe across threads. */
lc_status checkpoint_recall(const checkpoint *saved, checksum fingerprint, record **item,
                            lc_error *error);

/* Counts the record as displaced if it is an error, and its channel was finished under other
 * settings but not under these. That is the mark of a typing mistake. */
void checkpoint_notice(checkpoint *saved, const record *item);

/* `outcome` is the run's. If it could not write, or displaced any result, the earlier results are
 * put back. */
void checkpoint_close(checkpoint *saved, lc_status outcome);

#endif

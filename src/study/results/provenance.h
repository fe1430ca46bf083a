/* The member "study" of a record: its place among the others, and how to make its channel again. */
#ifndef STUDY_RESULTS_PROVENANCE_H
#define STUDY_RESULTS_PROVENANCE_H

#include "channel/cache.h"
#include "study/results/record.h"

/* Equal for equal descriptions in one release. Files' contents are not in it. */
lc_status channel_fingerprint(const lc_channel *channel, checksum *fingerprint, lc_error *error);

/* Sets the member in `document`. `fingerprint` is NULL if the channel could not be described. */
lc_status provenance_write(json_t *document, const study_plan *plan, size_t index,
                           const variant *change, const checksum *fingerprint, lc_error *error);
/* The texts belong to `document`. */
lc_status provenance_read(const json_t *document, record_provenance *provenance, lc_error *error);
/* Makes it read as from a run that was never split. */
void provenance_remove_shard(record *item);

/* Whether each file that the record's channel read still has the checksum that it had. */
bool record_inputs_hold(const record *item);

/* Checks the record's channel again, this time for its plots. A study does so only for the few
 * that it shows. LC_ERROR_DATA if its files or the release have changed since. */
lc_status record_replay(const record *item, bool with_eye, channel_cache *cache, lc_result **result,
                        lc_error *error);

#endif

/* The comments in which a file that lanecheck wrote keeps its network_gaps and thru_kind, as
 * docs/files.md lists them: ! lanecheck: unmeasured=2,2 not-modelled=crosstalk loss-to=1250000000
 */
#ifndef TOUCHSTONE_COMMENTS_GAP_NOTES_H
#define TOUCHSTONE_COMMENTS_GAP_NOTES_H

#include "base/buffer.h"
#include "network/network.h"
#include "touchstone/syntax/numbers.h"

/* Start from all zeros, and free `terms.items`. */
typedef struct gap_notes {
    network_gaps gaps;
    thru_kind thrus;
    number_list terms; /* the row and the column of each unmeasured term, from 1 */
    size_t terms_line;
} gap_notes;

/* Sets `*taken` if the comment is such a note. Words that a later version may add are passed over.
 */
lc_status gap_notes_read(gap_notes *found, span comment, const file_place *place, bool *taken);
lc_status gap_notes_give(const gap_notes *found, lc_network *network, const file_place *place);

void gap_notes_write(const lc_network *network, buffer *out);

#endif

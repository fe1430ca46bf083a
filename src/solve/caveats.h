/* The assumptions that a result rests on, each said once. */
#ifndef SOLVE_CAVEATS_H
#define SOLVE_CAVEATS_H

#include "check/result.h"

/* Adds "ID, ID: caveat" for each different caveat of its checks. */
void caveats_list(const lc_result *result, notes *caveats);
/* Those, and what else would move a limit that was found on this result. */
void caveats_list_for_limit(const lc_result *result, notes *caveats);

/* Why no length may be suggested for this channel, in `memory`; NULL if one may. */
const char *caveat_against_lengths(arena *memory, const lc_result *result);

#endif

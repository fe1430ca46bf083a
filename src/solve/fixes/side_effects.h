/* What a fix makes worse. */
#ifndef SOLVE_FIXES_SIDE_EFFECTS_H
#define SOLVE_FIXES_SIDE_EFFECTS_H

#include "check/result.h"

/* "main goes from 101 to 116 ohm differential, the margin of eye falls from 0.4 to 0.2", in
 * `memory`. NULL if nothing is notably worse in `after`, or in `advice`, its TRIAL_ADVICE. */
const char *side_effects_describe(arena *memory, const lc_result *before, const lc_result *after,
                                  const lc_result *advice);

#endif

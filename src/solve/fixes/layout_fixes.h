/* Fixes in a layout's terms. */
#ifndef SOLVE_FIXES_LAYOUT_FIXES_H
#define SOLVE_FIXES_LAYOUT_FIXES_H

#include "solve/fixes/candidates.h"

/* Lengthens the boards' short wires to match their lanes, and with `between_lanes` the
 * longest lane too. It has no changes if there is nothing to match.
 */
fix_candidate fix_by_length_matching(arena *memory, const lc_result *result, bool between_lanes);

#endif

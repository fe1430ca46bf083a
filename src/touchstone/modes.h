/* Whether the rows of a matrix are differential and common modes, and in what order. */
#ifndef TOUCHSTONE_MODES_H
#define TOUCHSTONE_MODES_H

#include "touchstone/comments/mode_hints.h"
#include "touchstone/touchstone.h"

/* For a file with no [Mixed-Mode Order]. Sets `*order` to NULL if the data is single-ended, else to
 * one mode for each port, which the caller frees; pair k is ports 2k - 1 and 2k. */
lc_status modes_decide(const mode_hints *hints, const touchstone_options *options, bool version_two,
                       const lc_network *network, const file_place *place, modal_port **order);

#endif

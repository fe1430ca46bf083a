/* Peak distortion analysis (PDA): the eye under the worst legal sequence, on a fixed clock. For NRZ
 * its upper edge is  c_0 - sum over k != 0 of |c_k|  volts, over all ISI and crosstalk cursors; for
 * C-PHY, Viterbi's algorithm finds the minimum. Casper, Haycock and Mooney, "An accurate and
 * efficient analysis method for multi-Gb/s chip-to-chip signaling schemes", VLSI Circuits, 2002. */
#ifndef EYE_OPENING_PEAK_DISTORTION_H
#define EYE_OPENING_PEAK_DISTORTION_H

#include "eye/coding/sequence.h"
#include "eye/opening/opening.h"

/* Over the whole table. `gain` scales the thresholds. */
opening peak_distortion(const cursor_table *table, float gain);

/* What one source would send, over and over, to bring about the worst at a phase. The runs of all
 * the table's data lanes are equally long, and belong in step. */
lc_status worst_pattern(arena *memory, const cursor_table *table, size_t source, size_t phase,
                        byte_run *states, lc_error *error);

#endif

/* Peak distortion analysis (PDA): the eye under the worst legal sequence, on a fixed clock. For NRZ
 * its upper edge is  c_0 - sum over k != 0 of |c_k|  volts, over all ISI and crosstalk cursors; for
 * C-PHY, Viterbi's algorithm finds the minimum. Casper, Haycock and Mooney, "An accurate and
 * efficient analysis method for multi-Gb/s chip-to-chip signaling schemes", VLSI Circuits, 2002. */
#ifndef EYE_OPENING_PEAK_DISTORTION_H
#define EYE_OPENING_PEAK_DISTORTION_H

#include "eye/coding/sequence.h"
#include "eye/opening/opening.h"

/* The lowest that each receiver can read while the main symbol is in each state. */
typedef struct state_minima {
    phase_row lowest[MAX_STATES][MAX_RECEIVERS];
} state_minima;

/* Over the whole table, and from `minima`, which it finds first. `gain` scales the thresholds. */
opening peak_distortion(const cursor_table *table, float gain, state_minima *minima);

/* What one source would send, over and over, to bring about the worst at a phase. The runs of all
 * the table's data lanes are equally long, and belong in step. */
lc_status worst_pattern(arena *memory, const cursor_table *table, size_t source, size_t phase,
                        byte_run *states, lc_error *error);

#endif

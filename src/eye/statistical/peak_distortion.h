/* The eye under the worst sequence of states that the code allows, on a fixed clock. Casper,
 * Haycock and Mooney, "An accurate and efficient analysis method for multi-Gb/s chip-to-chip
 * signaling schemes", VLSI Circuits, 2002. */
#ifndef EYE_STATISTICAL_PEAK_DISTORTION_H
#define EYE_STATISTICAL_PEAK_DISTORTION_H

#include "eye/coding/sequence.h"
#include "eye/statistical/opening.h"

/* The lowest that each receiver can read while the main symbol is in each state. */
typedef struct state_floors {
    phase_row lowest[MAX_STATES][MAX_RECEIVERS];
} state_floors;

/* Over the whole table, and from `floors`, which it finds first. `gain` scales the thresholds. */
opening peak_distortion(const cursor_table *table, float gain, state_floors *floors);

/* What one source would send, over and over, to bring about the worst at a phase. The runs of all
 * the table's data lanes are equally long, and belong in step. */
lc_status worst_pattern(arena *memory, const cursor_table *table, size_t source, size_t phase,
                        byte_run *states, lc_error *error);

#endif

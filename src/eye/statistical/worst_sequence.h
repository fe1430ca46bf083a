/* A local search for the sequences, and the sides of their edges' deterministic jitter, that close
 * a triggered eye the most.
 *
 * C-PHY's trigger moves with the data, so its worst case is not a sum of cursors, and peak
 * distortion cannot give it. Each search starts from the worst of many random sequences, and
 * changes symbols and edges for as long as the exact, triggered waveform gets lower. */
#ifndef EYE_STATISTICAL_WORST_SEQUENCE_H
#define EYE_STATISTICAL_WORST_SEQUENCE_H

#include "eye/waveform/waveform.h"

enum {
    PHASES_IN_TARGET = 2, /* one search serves this many phases */
    TARGETS = WINDOW_PHASES / PHASES_IN_TARGET
};

/* For each cursor of the table: its symbol, and whether the edge into it is late or early. */
typedef struct trial_sequence {
    uint8_t *states, *late;
} trial_sequence;

/* A cursor that is large enough to be searched. */
typedef struct search_site {
    size_t cursor, source, lag;
    phase_row edge[2][MAX_AXES]
                  [MAX_AXES]; /* [late][receiver][axis]: the error of the edge into it */
} search_site;

typedef struct sequence_search {
    const cursor_table *table;
    size_t site_count;
    search_site *sites;          /* the largest first */
    const search_site **site_of; /* [cursor], or NULL */
    float start_voltage[MAX_THRESHOLDS][TARGETS];
    trial_sequence start[MAX_THRESHOLDS][TARGETS];
} sequence_search;

/* Over the triggered window, in volts, of the symbols above each threshold. */
typedef struct worst_voltages {
    float lowest[MAX_THRESHOLDS][WINDOW_PHASES];
    float with_rj[MAX_THRESHOLDS]
                 [WINDOW_PHASES]; /* when random jitter also moves the symbol's two edges */
} worst_voltages;

/* `gain` is the main cursor. All lives in `memory`. */
lc_status sequence_search_start(arena *memory, const cursor_table *table, float gain,
                                sequence_search *search, lc_error *error);

/* Offers a random sequence, whose window, times `sign`, belongs above a threshold. */
void sequence_search_offer(sequence_search *search, size_t threshold, const float *window,
                           float sign, sent_edges sent);

/* Random jitter moves each of the two edges by `rj_ui`, whichever way is worse. */
void sequence_search_run(sequence_search *search, float rj_ui, worst_voltages *worst);

#endif

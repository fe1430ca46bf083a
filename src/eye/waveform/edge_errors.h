/* Transmit jitter in the time domain: each edge is drawn its own delay, and its error (see
 * step_response.h) is added to a running waveform, to which the cursors' sum is then added.
 *
 * The error is cut into blocks of one UI, and those that are negligible are left out. */
#ifndef EYE_WAVEFORM_EDGE_ERRORS_H
#define EYE_WAVEFORM_EDGE_ERRORS_H

#include "eye/link/gaussian.h"
#include "eye/link/step_response.h"

enum {
    WAVE_BATCH = 16,  /* symbols that are made at once */
    MOST_LATE_UI = 2, /* jitter is held to this, either way */
    /* Of a step round one block, at each of the samples within a phase. */
    BLOCK_PHASES = (1 + 2 * MOST_LATE_UI) * UI_PHASES + 8,
    /* The blocks that the rows of a batch overlap. */
    BATCH_BLOCKS = WAVE_BATCH + TABLE_PHASES / UI_PHASES
};

/* One UI of the error of a source's edges: the first phases of the cursor `lag`. */
typedef struct error_block {
    size_t source, receiver, axis, lag;
    float step[SAMPLES_IN_PHASE][BLOCK_PHASES];
} error_block;

typedef struct edge_errors {
    const cursor_table *table;
    jitter timing;
    gaussian_stream random;
    size_t count;
    error_block *blocks;
    bool started;
    _Alignas(32) float wave[MAX_AXES][BATCH_BLOCKS *
                                      UI_PHASES]; /* from phase 0 of the batch's first symbol */
} edge_errors;

/* What a source sends: its states, and how late the edge into each is, in samples of a step. */
typedef struct sent_edges {
    const uint8_t *states;
    const float *late;
    size_t stride; /* from one source to the next */
} sent_edges;

/* Right to within `negligible` volts rms. All lives in `memory`. */
lc_status edge_errors_start(arena *memory, const cursor_table *table, jitter timing,
                            double negligible, uint64_t seed, edge_errors *errors, lc_error *error);

/* Draws how late some edges are. */
void edge_errors_draw(edge_errors *errors, float *late, size_t count);

/* Moves `wave` on to the batch whose first symbol has `sent`'s first states at its cursor 0. They
 * are read from a whole response before there to BATCH_BLOCKS after. */
void edge_errors_advance(edge_errors *errors, sent_edges sent);

#endif

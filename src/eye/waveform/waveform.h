/* The voltage at a lane's receivers, symbol after symbol, in constant memory. */
#ifndef EYE_WAVEFORM_WAVEFORM_H
#define EYE_WAVEFORM_WAVEFORM_H

#include "eye/coding/transmitter.h"
#include "eye/waveform/cursor_sums.h"
#include "eye/waveform/edge_errors.h"

/* What one symbol's receivers read, over the table's phases. */
typedef struct symbol_wave {
    _Alignas(64) phase_row at[MAX_RECEIVERS];
    size_t state;
    size_t next_state;
} symbol_wave;

/* The share of the signal, rms, that the cursors left out may come to. */
#define NEGLIGIBLE_SHARE 1e-3

typedef struct waveform {
    symbol_wave batch[WAVE_BATCH]; /* the caller may change them */
    const cursor_table *table;
    cursor_sums sums;
    edge_errors errors;
    transmitter *transmitters; /* one for each source */
    size_t history, capacity, now;
    uint8_t *states; /* [source][capacity] */
    uint16_t *runs;  /* [source][capacity]: the run that ends with each state */
    float *late;     /* [source][capacity]: how late the edge into each state is, in samples */
} waveform;

typedef struct waveform_options {
    double negligible; /* V rms, by which the cursors' sum and the edges' errors may each be off */
    jitter tx_jitter;  /* the table's, or a part of it */
    uint64_t seed;     /* of that jitter */
} waveform_options;

/* The transmitters first fill the
 * line with as many symbols as a source has cursors. All lives in `memory`. */
lc_status waveform_open(arena *memory, const cursor_table *table, transmitter *transmitters,
                        waveform_options options, waveform *stream, lc_error *error);

/* Makes the next batch of symbols. */
void waveform_advance(waveform *stream);

/* A trio's symbol of the batch as it would be if every edge were on time. */
void waveform_without_jitter(const waveform *stream, size_t symbol, symbol_wave *steady);

/* What the sources had sent at the cursor 0 of one symbol of the batch; the earlier lies before. */
static inline sent_edges waveform_sent(const waveform *stream, size_t symbol)
{
    const size_t place = stream->now - WAVE_BATCH + symbol;
    return (sent_edges){stream->states + place, stream->late + place, stream->capacity};
}

/* Senders of independent random data, and of the clock, for the table's sources. */
transmitter *waveform_random_transmitters(arena *memory, const cursor_table *table,
                                          const transceiver *ends, uint64_t seed);

/* Holds a shift of the window, in phases, to what the table has room for. */
static inline float window_limit(float shift)
{
    const float most = WINDOW_START - 1;
    return shift > -most ? (shift < most ? shift : most) : -most;
}

/* One receiver's window, moved later by `shift` phases, within window_limit(), and up by `offset`
 * volts. */
static inline void window_cut(const float *restrict row, float shift, float offset,
                              float *restrict window)
{
    const float start = WINDOW_START + shift;
    const int whole = (int)start;
    const float share = start - (float)whole;
    const float *from = row + whole;
    for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
        window[phase] = from[phase] + share * (from[phase + 1] - from[phase]) + offset;
    }
}

/* Between two of a row's phases. */
static inline float row_at(const float *row, float phase)
{
    const int whole = (int)phase;
    return row[whole] + (phase - (float)whole) * (row[whole + 1] - row[whole]);
}

#endif

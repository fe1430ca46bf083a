/* Pulse responses and their cursors. With p the response to one symbol and T the UI, the receiver
 * reads  v(t) = sum_k a_k p(t - kT)  volts, and cursor k is p(t - kT). The victim's own cursors,
 * but for the main one, are its ISI; those of an aggressor lane are crosstalk.
 *
 * Time within a symbol is counted in phases of 1/32 UI. A table spans 2.5 UI, so that a window of
 * 1.25 UI in its middle has room to move with jitter and C-PHY's trigger. */
#ifndef EYE_LINK_CURSORS_H
#define EYE_LINK_CURSORS_H

#include "eye/link/link.h"
#include "network/fft.h"

enum {
    UI_PHASES = 32,
    TABLE_PHASES = 80,
    TABLE_CENTRE = TABLE_PHASES / 2,
    WINDOW_PHASES = 40,
    WINDOW_CENTRE = WINDOW_PHASES / 2,
    WINDOW_START = TABLE_CENTRE - WINDOW_CENTRE, /* in the table */
    SAMPLES_IN_PHASE = PULSE_SAMPLES / UI_PHASES,
    MAIN_CURSOR = 10 /* a source's cursors start with those of this many symbols to come */
};

typedef float phase_row[TABLE_PHASES];

/* The victim, or an aggressor. A clock has one cursor: its whole wave, for one sign. */
typedef struct cursor_source {
    size_t lane;
    bool is_clock;
    size_t first, count; /* its cursors in the table */
} cursor_source;

/* The equalised response of one lane's receivers to one symbol of each source. */
typedef struct pulse_set {
    const eye_link *link;
    real_fft fft;
    double complex *spectrum; /* of the equalised symbol */
    size_t source_count;
    cursor_source *sources; /* the victim is first */
    float *samples;         /* [source][receiver][axis][fft.size], V */
} pulse_set;

typedef struct cursor_table {
    const constellation *code;
    size_t source_count;
    const cursor_source *sources;
    phase_row *rows;  /* see cursor_row() */
    size_t centre;    /* the sample of the pulses at TABLE_CENTRE of the main cursor */
    jitter tx_jitter; /* of the edges between the cursors' symbols */
    float *steps;     /* see step_response.h */
    size_t taps;
    float feedback[MAX_DFE_TAPS][MAX_RECEIVERS][MAX_AXES]; /* taken from the rows already */
} cursor_table;

/* Makes room for any lane of the link. The caller frees `pulses->fft`. */
lc_status cursors_create(arena *memory, const eye_link *link, pulse_set *pulses,
                         cursor_table *table, lc_error *error);

/* Takes the linear part of the equaliser. */
void pulses_compute(pulse_set *pulses, lane_case victim, const equaliser_choice *equaliser);

/* The same without the aggressors. */
void pulses_compute_victim(pulse_set *pulses, lane_case victim, const equaliser_choice *equaliser);

static inline const float *pulses_of(const pulse_set *pulses, size_t source, size_t receiver,
                                     size_t axis)
{
    const constellation *code = &pulses->link->code;
    return pulses->samples +
           ((source * code->receivers + receiver) * code->axes + axis) * pulses->fft.size;
}

/* The middle of the unit interval that holds the most of the lane's own pulse. */
size_t pulses_middle(const pulse_set *pulses);

/* What a pair's receiver reads at a sample while a source toggles in quadrature with the data. */
float pulses_toggling(const pulse_set *pulses, size_t source, size_t sample);

/* Fills the table about a sample of the pulses, with no feedback. */
void cursors_take(cursor_table *table, const pulse_set *pulses, size_t centre);

/* Takes from the first post-cursors what they hold at the phase `sampled`. */
void cursors_feed_back(cursor_table *table, size_t taps, size_t sampled);

/* What a cursor adds at a receiver for each unit of one axis of its symbol. */
static inline float *cursor_row(const cursor_table *table, size_t cursor, size_t receiver,
                                size_t axis)
{
    return table->rows[(cursor * table->code->receivers + receiver) * table->code->axes + axis];
}

/* What a cursor adds at a receiver when its symbol is in a state. */
static inline void cursor_in_state(const cursor_table *table, size_t cursor, size_t receiver,
                                   size_t state, float *restrict out)
{
    const float *level = table->code->level[state];
    const bool planar = table->code->axes == 2;
    const float *first = cursor_row(table, cursor, receiver, 0);
    const float *second = cursor_row(table, cursor, receiver, planar);
    const float along = level[0];
    const float across = planar ? level[1] : 0;
    for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
        out[phase] = along * first[phase] + across * second[phase];
    }
}

static inline size_t cursor_count(const cursor_table *table)
{
    const cursor_source *last = &table->sources[table->source_count - 1];
    return last->first + last->count;
}

/* The lane's own response, as the mean over its axes, to the strongest level. */
float cursor_gain(const cursor_table *table, size_t cursor, size_t phase);

#endif

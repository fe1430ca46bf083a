/* Step responses, through which transmit jitter reaches the receiver.
 *
 * With s the equalised response to one edge, T the UI and a_k the symbols, the receiver reads
 *   v(t) = sum_k (a_k - a_(k-1)) s(t - kT - j_k)
 * volts, where j_k is the jitter of edge k. That is the sum of the cursors, plus for each edge the
 * error  (a_k - a_(k-1)) [s(t - kT - j_k) - s(t - kT)].  The errors of neighbouring edges add,
 * which is how a lossy channel amplifies jitter. A forwarded clock is the reference, and has none.
 */
#ifndef EYE_LINK_STEP_RESPONSE_H
#define EYE_LINK_STEP_RESPONSE_H

#include "eye/link/cursors.h"

/* One source's response at one receiver to an edge on one axis, in volts. */
typedef struct step_response {
    const float *samples; /* PULSE_SAMPLES in a UI, from the middle of the first cursor */
    size_t count;
} step_response;

/* Gives the edges of a table that was just taken from `pulses` this jitter. */
void steps_take(cursor_table *table, const pulse_set *pulses, jitter tx_jitter);

static inline bool jitter_is_on(jitter timing)
{
    return timing.dj > 0 || timing.rj > 0;
}

/* Only while the table's jitter is on, and not for a clock. */
step_response step_of(const cursor_table *table, size_t source, size_t receiver, size_t axis);

/* The sample of a step at a phase of the table, for the edge that starts a source's cursor `lag`.
 */
static inline float step_sample(size_t lag, size_t phase)
{
    return (float)(lag * PULSE_SAMPLES + phase * SAMPLES_IN_PHASE) -
           TABLE_CENTRE * SAMPLES_IN_PHASE;
}

/* Between samples; level before the first and after the last. */
static inline float step_at(step_response step, float sample)
{
    const float last = (float)(step.count - 2);
    const float held = sample > 0 ? (sample < last ? sample : last) : 0;
    const int whole = (int)held;
    const float *pair = step.samples + whole;
    return pair[0] + (held - (float)whole) * (pair[1] - pair[0]);
}

/* The error, for each unit of the edge's size, if it is `late_ui` late. */
static inline float step_error(step_response step, float sample, float late_ui)
{
    return step_at(step, sample - late_ui * PULSE_SAMPLES) - step_at(step, sample);
}

#endif

#include "eye/link/step_response.h"

static size_t step_length(const cursor_table *table)
{
    return table->sources[0].count * PULSE_SAMPLES;
}

static float *step_samples(const cursor_table *table, size_t source, size_t receiver, size_t axis)
{
    const constellation *code = table->code;
    return table->steps +
           ((source * code->receivers + receiver) * code->axes + axis) * step_length(table);
}

step_response step_of(const cursor_table *table, size_t source, size_t receiver, size_t axis)
{
    return (step_response){step_samples(table, source, receiver, axis), step_length(table)};
}

/* s(t) = p(t) + s(t - T). Where it starts, the pulse holds only its own tail, wrapped round and all
 * but level: that is the pulse of a ramp. */
static void accumulate(const float *pulse, size_t size, size_t first, float *step)
{
    for (size_t sample = 0; sample < PULSE_SAMPLES; sample++) {
        step[sample] = pulse[first] * (float)sample / PULSE_SAMPLES;
    }
    for (size_t sample = PULSE_SAMPLES; sample < size; sample++) {
        const size_t at = first + sample;
        step[sample] = step[sample - PULSE_SAMPLES] + pulse[at < size ? at : at - size];
    }
}

void steps_take(cursor_table *table, const pulse_set *pulses, jitter tx_jitter)
{
    const constellation *code = table->code;
    const size_t size = pulses->fft.size;
    const size_t first = (table->centre + size - (size_t)MAIN_CURSOR * PULSE_SAMPLES) % size;
    const size_t terms = code->receivers * code->axes;
    table->tx_jitter = tx_jitter;
    for (size_t index = 0; jitter_is_on(tx_jitter) && index < table->source_count * terms;
         index++) {
        const size_t source = index / terms;
        const size_t receiver = index % terms / code->axes;
        const size_t axis = index % code->axes;
        accumulate(pulses_of(pulses, source, receiver, axis), size, first,
                   step_samples(table, source, receiver, axis));
    }
}

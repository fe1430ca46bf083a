#include "eye/link/cursors.h"

#include "base/memory.h"
#include "eye/link/pulse.h"

lc_status cursors_create(arena *memory, const eye_link *link, pulse_set *pulses,
                         cursor_table *table, lc_error *error)
{
    const size_t lanes = link->request->lanes;
    const size_t rows = lanes * link->code.receivers * link->code.axes * link->window.symbols;
    *pulses = (pulse_set){.link = link};
    TRY(memory_check((double)rows * (2 * PULSE_SAMPLES + TABLE_PHASES) * sizeof(float), "the eye",
                     error));
    pulses->spectrum = arena_array(memory, link->window.points, sizeof *pulses->spectrum);
    pulses->sources = arena_array(memory, lanes, sizeof *pulses->sources);
    pulses->samples = arena_array(memory, rows * PULSE_SAMPLES, sizeof *pulses->samples);
    *table =
        (cursor_table){.code = &link->code,
                       .sources = pulses->sources,
                       .rows = arena_array(memory, rows, sizeof *table->rows),
                       .steps = arena_array(memory, rows * PULSE_SAMPLES, sizeof *table->steps)};
    TRY(arena_status(memory, error));
    return fft_create(link->window.symbols * PULSE_SAMPLES, &pulses->fft, error);
}

static void add_source(pulse_set *pulses, lane_case victim, size_t lane)
{
    const eye_link *link = pulses->link;
    const constellation *code = &link->code;
    const size_t size = pulses->fft.size;
    const size_t source = pulses->source_count++;
    const bool is_clock = lane == link->clock_lane && lane != victim.lane;
    cursor_source *added = &pulses->sources[source];
    *added = (cursor_source){lane, is_clock, source > 0 ? added[-1].first + added[-1].count : 0,
                             is_clock ? 1 : link->window.symbols};

    const double swing = lane == victim.lane ? link->ends->swing : link->ends->aggressor_swing;
    const size_t stride = code->axes * size;
    for (size_t axis = 0; axis < code->axes; axis++) {
        float *out = pulses->samples + source * code->receivers * stride + axis * size;
        for (size_t receiver = 0; receiver < code->axes; receiver++) {
            pulse_response(link_transfer(link, victim, lane, receiver, axis), pulses->spectrum,
                           link->window.points, link->window.step, &pulses->fft);
            for (size_t sample = 0; sample < size; sample++) {
                out[receiver * stride + sample] = (float)(swing * pulses->fft.samples[sample]);
            }
        }
        for (size_t sample = 0; code->receivers == 3 && sample < size; sample++) {
            out[2 * stride + sample] = -out[sample] - out[stride + sample];
        }
    }
}

void pulses_compute_victim(pulse_set *pulses, lane_case victim, const equaliser_choice *equaliser)
{
    const eye_link *link = pulses->link;
    for (size_t point = 0; point < link->window.points; point++) {
        pulses->spectrum[point] =
            link->symbol[point] * equaliser_response(equaliser, link->window.step * (double)point,
                                                     link->ends->symbol_rate);
    }
    pulses->source_count = 0;
    add_source(pulses, victim, victim.lane);
}

void pulses_compute(pulse_set *pulses, lane_case victim, const equaliser_choice *equaliser)
{
    const eye_link *link = pulses->link;
    pulses_compute_victim(pulses, victim, equaliser);
    for (size_t lane = 0; lane < link->request->lanes; lane++) {
        if (lane != victim.lane && link_couples(link, victim, lane)) {
            add_source(pulses, victim, lane);
        }
    }
}

size_t pulses_middle(const pulse_set *pulses)
{
    const size_t size = pulses->fft.size;
    const float *own = pulses_of(pulses, 0, 0, 0);
    double held = 0; /* less what the first unit interval holds */
    double most = 0;
    size_t best = 0;
    for (size_t start = 0; start < size; start++) {
        if (held > most) {
            most = held;
            best = start;
        }
        const size_t end = start + PULSE_SAMPLES;
        held += (double)own[end < size ? end : end - size] - own[start];
    }
    const size_t middle = best + PULSE_SAMPLES / 2;
    return middle < size ? middle : middle - size;
}

float pulses_toggling(const pulse_set *pulses, size_t source, size_t sample)
{
    const float *pulse = pulses_of(pulses, source, 0, 0);
    const size_t launched = sample + pulses->fft.size - PULSE_SAMPLES / 2;
    float sum = 0;
    for (size_t at = launched % PULSE_SAMPLES; at < pulses->fft.size; at += 2UL * PULSE_SAMPLES) {
        sum += pulse[at] - pulse[at + PULSE_SAMPLES];
    }
    return launched / PULSE_SAMPLES % 2 == 0 ? sum : -sum;
}

static void take_row(float *restrict row, const float *pulse, size_t size, size_t first)
{
    if (first + (size_t)TABLE_PHASES * SAMPLES_IN_PHASE <= size) {
        for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
            row[phase] = pulse[first + phase * SAMPLES_IN_PHASE];
        }
        return;
    }
    for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
        row[phase] = pulse[(first + phase * SAMPLES_IN_PHASE) % size];
    }
}

void cursors_take(cursor_table *table, const pulse_set *pulses, size_t centre)
{
    const constellation *code = table->code;
    const size_t size = pulses->fft.size;
    const size_t start = centre + size - (size_t)TABLE_CENTRE * SAMPLES_IN_PHASE;
    table->source_count = pulses->source_count;
    table->centre = centre % size;
    table->taps = 0;
    table->tx_jitter = (jitter){0};
    for (size_t index = 0; index < pulses->source_count; index++) {
        const cursor_source *source = &pulses->sources[index];
        if (source->is_clock) {
            for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
                cursor_row(table, source->first, 0, 0)[phase] =
                    pulses_toggling(pulses, index, start + phase * SAMPLES_IN_PHASE);
            }
            continue;
        }
        for (size_t cursor = 0; cursor < source->count; cursor++) {
            const size_t first =
                (start + (cursor + source->count - MAIN_CURSOR) * PULSE_SAMPLES) % size;
            for (size_t receiver = 0; receiver < code->receivers; receiver++) {
                for (size_t axis = 0; axis < code->axes; axis++) {
                    take_row(cursor_row(table, source->first + cursor, receiver, axis),
                             pulses_of(pulses, index, receiver, axis), size, first);
                }
            }
        }
    }
}

void cursors_feed_back(cursor_table *table, size_t taps, size_t sampled)
{
    table->taps = taps;
    for (size_t tap = 0; tap < taps; tap++) {
        for (size_t receiver = 0; receiver < table->code->receivers; receiver++) {
            for (size_t axis = 0; axis < table->code->axes; axis++) {
                float *row = cursor_row(table, MAIN_CURSOR + 1 + tap, receiver, axis);
                const float weight = row[sampled];
                table->feedback[tap][receiver][axis] = weight;
                for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
                    row[phase] -= weight;
                }
            }
        }
    }
}

float cursor_gain(const cursor_table *table, size_t cursor, size_t phase)
{
    float sum = 0;
    for (size_t axis = 0; axis < table->code->axes; axis++) {
        sum += cursor_row(table, cursor, axis, axis)[phase];
    }
    return sum / (float)table->code->axes;
}

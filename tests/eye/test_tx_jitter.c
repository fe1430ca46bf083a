/* Transmit jitter against a sum of shifted step responses that are known in closed form. */
#include <math.h>
#include <stdlib.h>

#include "eye/link/gaussian.h"
#include "support/eyes.h"
#include "support/testing.h"

#define RATE 2e9
#define SIGMA_UI (0.3 / 1.683242)
/* Both pads lie across two 50 ohm resistors: 12 pF and 25 ohm make 0.6 UI. */
#define PADS "tx.c=6pF rx.c=6pF tx.rise=0.3UI eye.pattern=prbs31 " NO_EQUALISER
#define SMALL_PADS "tx.c=3pF rx.c=3pF tx.rise=0.3UI eye.pattern=prbs31 " NO_EQUALISER

enum {
    BEFORE = 7, /* edges before the main symbol's own; the response to any earlier has settled */
    EDGES = BEFORE + 3,
    PHASES = 64
};

/* A Gaussian edge at time 0 through a pole of `tau` UI. */
static double step(double time, double tau)
{
    const double x = time / SIGMA_UI;
    const double lag = SIGMA_UI / tau;
    return gaussian_tail(-x) - exp(lag * lag / 2 - x * lag) * gaussian_tail(lag - x);
}

static double phase_time(size_t phase)
{
    return 0.3 + (double)phase / PHASES;
}

/* Over every pattern and every choice of early or late edges, the lowest that a one comes. */
static double lowest_one(double time, double dj)
{
    double moved[EDGES][2];
    for (size_t term = 0; term < (size_t)2 * EDGES; term++) {
        const size_t edge = term / 2;
        moved[edge][term % 2] = step(time + BEFORE - (double)edge + (term % 2 ? dj : -dj) / 2, 0.6);
    }
    double lowest = INFINITY;
    for (unsigned bits = 0; bits < 2U << EDGES; bits++) {
        double volts = bits & 1 ? 0.2 : -0.2;
        for (size_t edge = 0; edge < EDGES; edge++) {
            const double size =
                0.4 * ((double)(bits >> (edge + 1) & 1) - (double)(bits >> edge & 1));
            volts += fmin(size * moved[edge][0], size * moved[edge][1]);
        }
        lowest = bits >> (BEFORE + 1) & 1 ? fmin(lowest, volts) : lowest;
    }
    return lowest;
}

static void bounded_jitter_closes_the_eye_as_the_worst_sum_of_steps(void **state)
{
    (void)state;
    double height = -INFINITY;
    for (size_t phase = 0; phase < PHASES; phase++) {
        height = fmax(height, 2 * lowest_one(phase_time(phase), 0.2));
    }
    const test_channel direct = {.rate = RATE};
    const eye_metrics eye = eye_of(direct, PADS "tx.dj=0.2UI tx.rj=0UI eye.bits=2e5");
    assert_near(eye.height_v, height, 1e-3);
    assert_near(eye.simulated_height_v, height, 1e-3);
    assert_near(eye.closure.jitter, eye.worst_height_v - height, 1e-3);
    /* The same jitter at the sampler is not amplified. */
    const eye_metrics sampled = eye_of(direct, PADS NO_JITTER "rx.dj=0.2UI eye.bits=0");
    assert_true(sampled.height_v > height + 0.01);
}

static int rising(const void *first, const void *second)
{
    const double *a = first;
    const double *b = second;
    return (*a > *b) - (*a < *b);
}

/* The voltage under which one in a hundred ones lies, with both kinds of jitter. */
static double percentile_of_ones(double time, jitter timing)
{
    static double volts[30000];
    random_stream stream = {5};
    for (size_t trial = 0; trial < COUNT_OF(volts); trial++) {
        const uint64_t bits = random_bits(&stream) | 1U << (BEFORE + 1);
        volts[trial] = bits & 1 ? 0.2 : -0.2;
        for (size_t edge = 0; edge < EDGES; edge++) {
            const double size =
                0.4 * ((double)(bits >> (edge + 1) & 1) - (double)(bits >> edge & 1));
            const double late = ((double)(bits >> (32 + edge) & 1) - 0.5) * timing.dj +
                                timing.rj * random_normal(&stream);
            volts[trial] += size != 0 ? size * step(time + BEFORE - (double)edge - late, 0.6) : 0;
        }
    }
    qsort(volts, COUNT_OF(volts), sizeof *volts, rising);
    return volts[COUNT_OF(volts) / 100];
}

static void random_jitter_gives_the_distribution_of_the_sum(void **state)
{
    (void)state;
    test_eye eye;
    eye_prepare(&eye, (test_channel){.rate = RATE}, PADS "tx.dj=0.1UI tx.rj=0.05UI eye.ber=1e-2");
    eye_judge_first_lane(&eye);
    const opening *contour = &eye.lane.contour;
    const double centre = (double)eye.lane.table.centre / PULSE_SAMPLES;
    for (size_t point = 16; point < 64; point += 11) {
        const double time = centre + opening_time(contour, point);
        assert_near(contour->upper[0][point], percentile_of_ones(time, eye.ends.tx_jitter), 3e-3);
    }
    eye_release(&eye);
}

/* What one pair of a trio reads when each edge has come so far. */
static double trio_pair(const constellation *code, const size_t *states, const double *steps,
                        size_t count, size_t pair)
{
    double level = code->level[states[0]][pair];
    for (size_t edge = 0; edge < count; edge++) {
        level +=
            (code->level[states[edge + 1]][pair] - code->level[states[edge]][pair]) * steps[edge];
    }
    return 0.25 * level;
}

enum {
    TRIO_EDGES = 4, /* two before the main symbol's own, and the one that triggers */
    TIMES = 4 * PHASES
};

/* Lowers `lowest`, by time before the trigger, to one sequence's weakest pair. */
static void add_trio_sequence(const constellation *code, const size_t *states, unsigned late,
                              double (*steps)[TIMES], double *lowest)
{
    double weakest[TIMES];
    for (size_t time = 0; time < TIMES; time++) {
        double moved[TRIO_EDGES];
        for (size_t edge = 0; edge < TRIO_EDGES; edge++) {
            moved[edge] = steps[2 * edge + (late >> edge & 1)][time];
        }
        weakest[time] = INFINITY;
        for (size_t pair = 0; pair < 3; pair++) {
            const double sign = copysign(1, code->level[states[TRIO_EDGES - 1]][pair]);
            weakest[time] =
                fmin(weakest[time], sign * trio_pair(code, states, moved, TRIO_EDGES, pair));
        }
        if (time > PHASES + PHASES / 2 && weakest[time] <= 0) {
            const double share = weakest[time] / (weakest[time] - weakest[time - 1]);
            for (size_t back = 0; back < PHASES; back++) {
                const double *at = &weakest[time - back];
                lowest[back] = fmin(lowest[back], at[0] + share * (at[-1] - at[0]));
            }
            return;
        }
    }
}

static void a_triggered_eye_is_the_worst_of_all_sequences_and_edges(void **state)
{
    (void)state;
    const constellation code = constellation_of(SIGNALLING_CPHY);
    static double steps[2 * TRIO_EDGES][TIMES]; /* from 0.75 UI before the main symbol's edge */
    for (size_t term = 0; term < (size_t)2 * TRIO_EDGES * TIMES; term++) {
        const size_t row = term / TIMES;
        const size_t edge = row / 2;
        steps[row][term % TIMES] = step(
            (double)(term % TIMES) / PHASES + 1.25 - (double)edge + (row % 2 ? -0.05 : 0.05), 0.3);
    }
    double lowest[PHASES];
    for (size_t back = 0; back < PHASES; back++) {
        lowest[back] = INFINITY;
    }
    for (unsigned all = 0; all < 625U << TRIO_EDGES; all++) {
        size_t states[TRIO_EDGES + 1] = {0}; /* the other first states are alike, turned round */
        for (size_t edge = 0, rest = all >> TRIO_EDGES; edge < TRIO_EDGES; edge++, rest /= 5) {
            states[edge + 1] = (states[edge] + 1 + rest % 5) % 6;
        }
        add_trio_sequence(&code, states, all, steps, lowest);
    }
    double height = 0;
    size_t open = 0;
    for (size_t back = 1; back < PHASES; back++) {
        height = fmax(height, 2 * lowest[back]);
        open += lowest[back] > 0;
    }
    const eye_metrics eye = eye_of((test_channel){SIGNALLING_CPHY, RATE},
                                   SMALL_PADS "tx.dj=0.1UI tx.rj=0UI eye.bits=1e5");
    assert_near(eye.height_v, height, 1.5e-3);
    assert_near(eye.simulated_height_v, height, 1.5e-3);
    assert_near(eye.width_ui, ((double)open + 0.5) / PHASES, 0.012);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bounded_jitter_closes_the_eye_as_the_worst_sum_of_steps),
        cmocka_unit_test(random_jitter_gives_the_distribution_of_the_sum),
        cmocka_unit_test(a_triggered_eye_is_the_worst_of_all_sequences_and_edges),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

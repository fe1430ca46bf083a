#include "eye/coding/constellation.h"

#include <string.h>

#include "eye/coding/cphy_coding.h"

/* Lays out a trio's states from the wire levels of those in the first 60 degrees. */
static void place_trio_states(constellation *code, const int (*first_sixth)[3], int strongest)
{
    const size_t sixth = code->states / 6;
    for (size_t start = 0; start < sixth; start++) {
        int wire[3];
        memcpy(wire, first_sixth[start], sizeof wire);
        for (size_t state = start; state < code->states; state += sixth) {
            for (size_t pair = 0; pair < 3; pair++) {
                code->level[state][pair] =
                    (float)(wire[pair] - wire[(pair + 1) % 3]) / (float)strongest;
            }
            const int turned[] = {-wire[1], -wire[2], -wire[0]};
            memcpy(wire, turned, sizeof wire);
        }
    }
}

static constellation six_states(void)
{
    static const int plus_x[][3] = {{1, -1, 0}};
    constellation code = {6, 3, 3, 2, .thresholds = 1, .least_opening = 1, .self_clocked = true};
    place_trio_states(&code, plus_x, 2);
    for (unsigned symbol = 0; symbol <= CPHY_FLIP; symbol++) {
        code.step[code.steps++] = cphy_next_state(0, symbol);
    }
    return code;
}

static constellation eighteen_states(void)
{
    static const int first_sixth[][3] = {{3, -3, 0}, {3, -2, -1}, {3, -1, -2}};
    constellation code = {18,
                          3,
                          3,
                          2,
                          .thresholds = 3,
                          .threshold = {-2.0F / 6, 0, 2.0F / 6},
                          .least_opening = 2.0F / 6,
                          .self_clocked = true};
    place_trio_states(&code, first_sixth, 6);
    for (unsigned symbol = 0; symbol <= CPHY18_FLIP; symbol++) {
        if (cphy18_symbol_is_used(symbol)) {
            code.step[code.steps++] = cphy18_next_state(0, symbol);
        }
    }
    return code;
}

constellation constellation_of(signalling kind)
{
    constellation code = {2,
                          2,
                          1,
                          1,
                          .level = {{-1}, {1}},
                          .thresholds = 1,
                          .least_opening = 2,
                          .steps = 2,
                          .step = {0, 1}};
    if (kind != SIGNALLING_DPHY) {
        code = kind == SIGNALLING_CPHY ? six_states() : eighteen_states();
    }
    for (size_t step = 0; step < code.steps; step++) {
        code.legal_steps |= 1U << code.step[step];
    }
    for (size_t state = 0; state < code.states; state++) {
        for (size_t receiver = 0; receiver < code.receivers; receiver++) {
            for (size_t threshold = 0; threshold < code.thresholds; threshold++) {
                code.rank[state][receiver] +=
                    code.level[state][receiver] > code.threshold[threshold];
            }
        }
    }
    return code;
}

double constellation_drive(const constellation *code, size_t axis, size_t wire)
{
    return (wire <= axis ? 1 : 0) - (double)(axis + 1) / (double)code->wires;
}

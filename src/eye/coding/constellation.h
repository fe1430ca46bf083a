/* A signalling's constellation: its wire states, levels, slicer thresholds and legal transitions.
 */
#ifndef EYE_CODING_CONSTELLATION_H
#define EYE_CODING_CONSTELLATION_H

#include "base/common.h"
#include "eye/transceiver/signalling.h"

enum {
    MAX_STATES = 18,
    MAX_AXES = 2,
    MAX_RECEIVERS = 3,
    MAX_THRESHOLDS = 3
};

/* The states lie round a circle, each opposite its negative. Receiver r reads wire r less the next
 * wire. A trio's three readings sum to zero, so the first two, its axes, say all. */
typedef struct constellation {
    size_t states, wires, receivers, axes;
    float level[MAX_STATES][MAX_RECEIVERS]; /* the strongest is 1 */
    size_t rank[MAX_STATES][MAX_RECEIVERS]; /* how many thresholds lie below the level */
    size_t thresholds;
    float threshold[MAX_THRESHOLDS]; /* rising, and symmetric about 0 */
    float least_opening;             /* the narrowest gap between levels across a threshold */
    size_t steps;
    size_t step[MAX_STATES]; /* how far round the next state may be; the same either way */
    unsigned legal_steps;    /* the same, a bit for each */
    bool self_clocked;       /* the state changes with every symbol, which clocks the receiver */
} constellation;

constellation constellation_of(signalling kind);

/* The voltage on a wire that moves one axis by 1 and leaves the other and the common mode. */
double constellation_drive(const constellation *code, size_t axis, size_t wire);

static inline size_t constellation_next(const constellation *code, size_t state, size_t step)
{
    const size_t next = state + code->step[step];
    return next < code->states ? next : next - code->states;
}

static inline size_t constellation_negative(const constellation *code, size_t state)
{
    return (state + code->states / 2) % code->states;
}

static inline bool constellation_allows(const constellation *code, size_t from, size_t to)
{
    return code->legal_steps >> (to >= from ? to - from : to + code->states - from) & 1U;
}

#endif

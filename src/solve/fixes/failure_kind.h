/* What kind of trouble a failing check stands for, whatever its profile calls it. */
#ifndef SOLVE_FIXES_FAILURE_KIND_H
#define SOLVE_FIXES_FAILURE_KIND_H

#include "check/result.h"

/* Bits, so that a set of failures is their union. */
typedef enum failure_kind {
    FAILURE_LOSS = 1 << 0,
    FAILURE_CABLE_LOSS = 1 << 1,
    FAILURE_TRACE_LENGTH = 1 << 2,
    FAILURE_REFLECTION = 1 << 3,
    FAILURE_IMPEDANCE = 1 << 4,
    FAILURE_CROSSTALK = 1 << 5,
    FAILURE_COUPLING = 1 << 6,  /* between the wires of a lane */
    FAILURE_IMBALANCE = 1 << 7, /* mode conversion, or skew within a lane */
    FAILURE_LANE_SKEW = 1 << 8,
    FAILURE_DELAY = 1 << 9,
    FAILURE_SPACING = 1 << 10,
    FAILURE_STUB = 1 << 11,
    FAILURE_RATE = 1 << 12,
    FAILURE_EYE = 1 << 13,
    FAILURE_LOW_POWER = 1 << 14,
    FAILURE_VIA_COUNT = 1 << 15, /* also a gap in a plane: no key mends them */
    FAILURES_ALL = (1 << 16) - 1,
    FAILURES_OF_WAVEFORMS = FAILURE_EYE | FAILURE_LOW_POWER
} failure_kind;

typedef unsigned failure_set;

/* Empty unless the check fails. */
failure_set failure_of(const check_row *row);

#endif

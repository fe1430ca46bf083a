#include "solve/fixes/failure_kind.h"

#include "check/profile/profile.h"

static failure_set failure_of_terms(term_set failed)
{
    switch (term_effect(&failed.terms[0], failed.between_lanes)) {
    case EFFECT_LOSS:
        return FAILURE_LOSS;
    case EFFECT_REFLECTION:
        return FAILURE_REFLECTION;
    case EFFECT_MODE_CONVERSION:
        return FAILURE_IMBALANCE;
    case EFFECT_INTRA_COUPLING: /* also any lone term of the common mode or of a wire */
        return failed.terms[0].is_difference ? FAILURE_COUPLING : FAILURE_LOSS | FAILURE_REFLECTION;
    default:
        return FAILURE_CROSSTALK;
    }
}

static failure_set failure_of_rule(const rule *failed)
{
    switch (failed->measure) {
    case MEASURE_S_PARAMETER:
        return failure_of_terms(failed->terms);
    case MEASURE_INTER_LANE_SKEW:
        return FAILURE_LANE_SKEW;
    case MEASURE_INTRA_LANE_SKEW:
        return FAILURE_IMBALANCE;
    case MEASURE_FLIGHT_TIME:
        return FAILURE_DELAY;
    case MEASURE_DIFFERENTIAL_IMPEDANCE:
    case MEASURE_SINGLE_ENDED_IMPEDANCE:
        return FAILURE_IMPEDANCE;
    case MEASURE_PAIR_SPACING:
    case MEASURE_LANE_SPACING:
    case MEASURE_CLEARANCE:
    case MEASURE_GROUND_ISOLATION:
        return FAILURE_SPACING;
    case MEASURE_STUB_RESONANCE:
        return FAILURE_STUB;
    case MEASURE_CABLE_LOSS:
        return FAILURE_CABLE_LOSS;
    case MEASURE_TRACE_LENGTH:
        return FAILURE_TRACE_LENGTH;
    case MEASURE_VIA_COUNT:
    case MEASURE_REFERENCE_PLANE:
        return FAILURE_VIA_COUNT;
    case MEASURE_TOP_RATE:
        return FAILURE_RATE;
    case MEASURE_EYE:
        return FAILURE_EYE;
    default:
        return FAILURE_LOW_POWER;
    }
}

failure_set failure_of(const check_row *row)
{
    return row->check.status == LC_CHECK_FAIL ? failure_of_rule(row->limit) : 0;
}

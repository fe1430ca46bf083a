#include "check/row.h"

#include <math.h>

static const char *unit_of(measure kind)
{
    switch (kind) {
    case MEASURE_S_PARAMETER:
    case MEASURE_CABLE_LOSS:
        return "dB";
    case MEASURE_INTER_LANE_SKEW:
    case MEASURE_INTRA_LANE_SKEW:
    case MEASURE_FLIGHT_TIME:
    case MEASURE_LOW_POWER_SETTLING:
        return "s";
    case MEASURE_DIFFERENTIAL_IMPEDANCE:
    case MEASURE_SINGLE_ENDED_IMPEDANCE:
        return "ohm";
    case MEASURE_STUB_RESONANCE:
        return "Hz";
    case MEASURE_VIA_COUNT:
        return "count";
    case MEASURE_TOP_RATE:
        return "sps";
    case MEASURE_EYE:
        return "ratio";
    case MEASURE_LOW_POWER_HIGH:
    case MEASURE_LOW_POWER_LOW:
    case MEASURE_LOW_POWER_GLITCH:
        return "V";
    default:
        return "m";
    }
}

void row_start(check_row *row, const profile *limits, const rule *limit)
{
    *row = (check_row){.limit = limit,
                       .is_waveform = measure_is_waveform(limit->measure),
                       .is_advice = limit->is_advice,
                       .is_advice_only = limit->is_advice,
                       .check = {.id = limit->id,
                                 .profile = limits->name,
                                 .status = LC_CHECK_SKIPPED,
                                 .value = NAN,
                                 .limit = NAN,
                                 .margin = NAN,
                                 .unit = unit_of(limit->measure),
                                 .frequency_hz = NAN,
                                 .basis = limit->basis,
                                 .source = limit->source,
                                 .note = limit->skip ? limit->skip : limit->note}};
}

bool row_offer(check_row *row, double value, value_range allowed)
{
    const double above_least = value - allowed.least;
    const double under_most = allowed.most - value;
    const bool floor_is_nearer = isnan(under_most) || above_least < under_most;
    const double limit = floor_is_nearer ? allowed.least : allowed.most;
    double margin = floor_is_nearer ? above_least : under_most;
    if (margin < 0 && margin >= -BOUND_TOLERANCE * fabs(limit)) {
        margin = 0;
    }
    if (!isfinite(margin) || margin >= row->check.margin) {
        return false;
    }
    row->check.value = value;
    row->check.limit = limit;
    row->check.margin = margin;
    row->check.status = margin >= 0      ? LC_CHECK_PASS
                        : row->is_advice ? LC_CHECK_ADVICE
                                         : LC_CHECK_FAIL;
    return true;
}

void row_incomplete(check_row *row, const char *why)
{
    if (!row_misses(row)) {
        row->check.status = row->is_advice ? LC_CHECK_SKIPPED : LC_CHECK_INCOMPLETE;
        row->check.note = why;
    }
}

static const char *joined(arena *memory, const char *first, const char *second)
{
    return first && second ? arena_format(memory, "%s; %s", first, second) : first ? first : second;
}

void row_add_note(arena *memory, check_row *row, const char *note)
{
    row->check.note = joined(memory, note, row->check.note);
}

void row_add_assumption(arena *memory, check_row *row, const char *caveat)
{
    row->check.caveat = joined(memory, row->check.caveat, caveat);
}

void row_add_caveat(arena *memory, check_row *row, const char *caveat)
{
    row_add_assumption(memory, row, caveat);
    row->lacks_data = row->lacks_data || caveat;
}

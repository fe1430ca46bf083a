#include "solve/solution.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "channel/description/channel.h"

lc_status solution_create(solution_kind kind, const lc_channel *channel, lc_solution **solution,
                          lc_error *error)
{
    if (channel) {
        TRY(channel_check_whole(channel, error));
    }
    lc_solution *fresh = memory_array(1, sizeof *fresh, error);
    if (!fresh) {
        return LC_ERROR_MEMORY;
    }
    fresh->kind = kind;
    fresh->verdict = LC_VERDICT_FAIL;
    fresh->value = NAN;
    if (channel) {
        fresh->name = arena_text(&fresh->memory, channel_name(&fresh->memory, channel));
    }
    *solution = fresh;
    return LC_OK;
}

lc_status solution_finish(lc_status status, lc_solution **solution, lc_error *error)
{
    status = status == LC_OK ? arena_status(&(*solution)->memory, error) : status;
    status = status == LC_OK ? notes_status(&(*solution)->warnings, error) : status;
    status = status == LC_OK ? notes_status(&(*solution)->caveats, error) : status;
    if (status != LC_OK) {
        lc_solution_free(*solution);
        *solution = NULL;
    }
    return status;
}

/* A limit that protects a waveform fails only because the waveform does, so any other failure is
 * the better cause. */
static const lc_check *deciding_check(const lc_result *result)
{
    const lc_check *tightest = result_tightest(result);
    const lc_check *other = NULL;
    bool protects = false;
    for (size_t i = 0; i < result->check_count; i++) {
        const check_row *row = &result->checks[i];
        if (row->check.status == LC_CHECK_FAIL && row->limit->protects) {
            protects = protects || &row->check == tightest;
        } else if (row->check.status == LC_CHECK_FAIL &&
                   (!other || check_margin_db(&row->check) < check_margin_db(other))) {
            other = &row->check;
        }
    }
    return protects && other ? other : tightest;
}

trial_outcome trial_outcome_of(arena *memory, const lc_result *result)
{
    trial_outcome found = {
        .verdict = result->verdict,
        .check = {.value = NAN, .limit = NAN, .margin = NAN, .frequency_hz = NAN},
        .refusal = arena_text(memory, result->error)};
    const lc_check *tightest = deciding_check(result);
    if (tightest) {
        lc_check *check = &found.check;
        *check = *tightest;
        const char **texts[] = {&check->id,    &check->profile, &check->unit,
                                &check->where, &check->basis,   &check->source,
                                &check->note,  &check->segment, &check->caveat};
        for (size_t i = 0; i < COUNT_OF(texts); i++) {
            *texts[i] = arena_text(memory, *texts[i]);
        }
    }
    return found;
}

lc_verdict lc_solution_verdict(const lc_solution *solution)
{
    return solution ? solution->verdict : LC_VERDICT_ERROR;
}

double lc_solution_value(const lc_solution *solution)
{
    return solution ? solution->value : NAN;
}

const char *lc_solution_limited_by(const lc_solution *solution)
{
    return solution ? solution->limited_by : NULL;
}

const char *lc_solution_warning(const lc_solution *solution, size_t index)
{
    return solution && index < solution->warnings.count ? solution->warnings.items[index] : NULL;
}

void lc_solution_free(lc_solution *solution)
{
    if (solution) {
        notes_free(&solution->caveats);
        notes_free(&solution->warnings);
        arena_free(&solution->memory);
        free(solution);
    }
}

const char *si_unit(dimension kind)
{
    static const struct {
        dimension kind;
        const char *unit;
    } units[] = {{DIMENSION_LENGTH, "m"},           {DIMENSION_TIME, "s"},
                 {DIMENSION_FREQUENCY, "Hz"},       {DIMENSION_BIT_RATE, "bps"},
                 {DIMENSION_SYMBOL_RATE, "sps"},    {DIMENSION_VOLTAGE, "V"},
                 {DIMENSION_RESISTANCE, "ohm"},     {DIMENSION_CAPACITANCE, "F"},
                 {DIMENSION_INDUCTANCE, "H"},       {DIMENSION_DECIBEL, "dB"},
                 {DIMENSION_UNIT_INTERVAL, "UI"},   {DIMENSION_DECIBEL_PER_LENGTH, "dB/m"},
                 {DIMENSION_TIME_PER_LENGTH, "s/m"}};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (units[i].kind == kind) {
            return units[i].unit;
        }
    }
    return "ratio";
}

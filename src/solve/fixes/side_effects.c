#include "solve/fixes/side_effects.h"

#include <math.h>
#include <string.h>

#include "solve/solution.h"

/* What is worth a reader's attention; none of these decides a verdict. */
static const double LEAST_FALL_DB = 0.5;
static const double LEAST_FALL_SHARE = 0.1; /* of the margin in dB */
static const double AMPLE_MARGIN_DB = 20;
static const double LEAST_MISMATCH_OHM = 1;

/* Many profiles have no limit on impedance, and the return loss of a short line hides it. */
static void add_impedances(const lc_result *before, const lc_result *after, notes *effects)
{
    const double nominal = 2 * REFERENCE_OHM;
    for (size_t i = 0; i < before->segment_count && i < after->segment_count; i++) {
        const double was = before->segments[i].differential_ohm;
        const double now = after->segments[i].differential_ohm;
        if (fabs(now - nominal) - fabs(was - nominal) >= LEAST_MISMATCH_OHM) {
            notes_add(effects, "%s goes from %s to %s ohm differential", after->segments[i].name,
                      number_fixed(was, 0).text, number_fixed(now, 0).text);
        }
    }
}

static short_text show_value(double value, const char *unit)
{
    for (unsigned kind = DIMENSION_NUMBER; kind <= DIMENSION_INDUCTANCE; kind <<= 1) {
        if (strcmp(unit, si_unit((dimension)kind)) == 0) {
            return quantity_show(number_round(value, 3), (dimension)kind);
        }
    }
    return number_format(value, 3);
}

static void add_check(const lc_check *was, const lc_check *now, notes *effects)
{
    const double before_db = check_margin_db(was), after_db = check_margin_db(now);
    const bool falls = before_db - after_db >= fmax(LEAST_FALL_DB, LEAST_FALL_SHARE * before_db);
    const bool is_newly_missed = was->margin >= 0 && now->margin < 0;
    if (is_newly_missed || (falls && after_db < AMPLE_MARGIN_DB)) {
        notes_add(effects, "the margin of %s falls from %s to %s", now->id,
                  show_value(was->margin, now->unit).text, show_value(now->margin, now->unit).text);
    }
}

const char *side_effects_describe(arena *memory, const lc_result *before, const lc_result *after,
                                  const lc_result *advice)
{
    notes effects = {0};
    add_impedances(before, after, &effects);
    for (size_t i = 0; i < before->check_count; i++) {
        const lc_check *was = &before->checks[i].check;
        const lc_check *now = result_find_check(after, was->id, was->profile);
        now = now ? now : result_find_check(advice, was->id, was->profile);
        if (now) {
            add_check(was, now, &effects);
        }
    }
    const char *text = notes_join(memory, &effects);
    notes_free(&effects);
    return *text ? text : NULL;
}

#include "eye/statistical/isi_cdf.h"

#include "eye/statistical/jitter_pdf.h"

enum {
    NEGLIGIBLE_LEVELS = 10 * LEVELS_IN_OCTAVE, /* this far under the target, a term adds nothing */
    SUMMED_LEVELS = 7 * LEVELS_IN_OCTAVE /* this far under it, all terms together stay under */
};

/* Jitter as a list of shifts, each with its chance as a level. */
typedef struct shift_list {
    size_t count;
    double phases[MOST_JITTER_TERMS], level[MOST_JITTER_TERMS];
} shift_list;

static double level_of(double chance)
{
    return -LEVELS_IN_OCTAVE * log2(chance);
}

/* Leaves out the shifts that are rarer than `deepest`. */
static shift_list list_shifts(jitter timing, double deepest)
{
    const jitter_pdf pdf = jitter_pdf_of(timing, exp2(-deepest / LEVELS_IN_OCTAVE));
    shift_list shifts = {.count = pdf.count};
    for (size_t term = 0; term < pdf.count; term++) {
        shifts.phases[term] = UI_PHASES * pdf.late_ui[term];
        shifts.level[term] = level_of(pdf.chance[term]);
    }
    return shifts;
}

/* A CDF between two of its phases. */
typedef struct cdf_column {
    const isi_cdf *of;
    size_t phase;
    float share; /* of the next phase */
} cdf_column;

/* False outside the window, where the eye is taken to be closed. */
static bool find_column(const isi_cdf *of, double phase, cdf_column *column)
{
    if (!(phase >= 0 && phase < WINDOW_PHASES - 1)) {
        return false;
    }
    const int whole = (int)phase;
    *column = (cdf_column){of, (size_t)whole, (float)(phase - whole)};
    return true;
}

static float column_at(const cdf_column *column, int level)
{
    const float *pair = &column->of->voltage[level][column->phase];
    return pair[0] + column->share * (pair[1] - pair[0]);
}

static double column_voltage(const cdf_column *column, double level)
{
    if (level >= CDF_LEVELS - 1) {
        return column_at(column, CDF_LEVELS - 1);
    }
    const int whole = (int)level;
    const double upper = column_at(column, whole);
    return upper + (level - whole) * (column_at(column, whole + 1) - upper);
}

/* The level of the chance of lying under a voltage; INFINITY if the CDF never gets there. */
static double column_level(const cdf_column *column, double voltage)
{
    int above = 0;
    int below = CDF_LEVELS - 1;
    if (voltage > column_at(column, above)) {
        return 0;
    }
    if (voltage <= column_at(column, below)) {
        return INFINITY;
    }
    while (below - above > 1) {
        const int middle = (above + below) / 2;
        const bool is_above = column_at(column, middle) >= voltage;
        above = is_above ? middle : above;
        below = is_above ? below : middle;
    }
    const double upper = column_at(column, above);
    return above + (upper - voltage) / (upper - column_at(column, below));
}

/* The CDF at each shift of one instant. */
typedef struct mixture {
    size_t count;
    cdf_column column[MOST_JITTER_TERMS];
    double level[MOST_JITTER_TERMS];
    double outside; /* the chance of a shift out of the window */
} mixture;

static void mix(mixture *terms, const isi_cdf *of, const shift_list *shifts, double phase)
{
    terms->count = 0;
    terms->outside = 0;
    for (size_t shift = 0; shift < shifts->count; shift++) {
        if (find_column(of, phase + shifts->phases[shift], &terms->column[terms->count])) {
            terms->level[terms->count++] = shifts->level[shift];
        } else {
            terms->outside += exp2(-shifts->level[shift] / LEVELS_IN_OCTAVE);
        }
    }
}

static double chance_under(const mixture *terms, double voltage)
{
    double chance = 0;
    for (size_t term = 0; term < terms->count; term++) {
        const double level = terms->level[term] + column_level(&terms->column[term], voltage);
        chance += exp2f((float)(-level / LEVELS_IN_OCTAVE));
    }
    return chance;
}

/* The lowest voltage at which one term alone reaches a level. */
static double first_to_reach(const mixture *terms, double level)
{
    double lowest = INFINITY;
    for (size_t term = 0; term < terms->count; term++) {
        if (level >= terms->level[term]) {
            const double voltage = column_voltage(&terms->column[term], level - terms->level[term]);
            lowest = voltage < lowest ? voltage : lowest;
        }
    }
    return lowest;
}

static void keep_terms_that_reach(mixture *terms, double level, double voltage)
{
    size_t kept = 0;
    for (size_t term = 0; term < terms->count; term++) {
        const double left = level - terms->level[term];
        if (left >= 0 && column_voltage(&terms->column[term], left) < voltage) {
            terms->column[kept] = terms->column[term];
            terms->level[kept++] = terms->level[term];
        }
    }
    terms->count = kept;
}

/* The voltage under which the mixture lies with this chance. */
static double solve_voltage(mixture *terms, double chance)
{
    const double target = level_of(chance);
    double low = first_to_reach(terms, target + SUMMED_LEVELS);
    double high = first_to_reach(terms, target);
    if (!isfinite(high) || terms->count == 1) {
        return isfinite(high) ? high : low;
    }
    keep_terms_that_reach(terms, target + NEGLIGIBLE_LEVELS, high);
    const double volts_within = 5e-5;
    while (high - low > volts_within) {
        const double middle = (low + high) / 2;
        if (chance_under(terms, middle) > chance) {
            high = middle;
        } else {
            low = middle;
        }
    }
    return (low + high) / 2;
}

static float deepest_voltage(const isi_cdf *of)
{
    float deepest = 0;
    for (size_t phase = 0; phase < WINDOW_PHASES; phase++) {
        deepest = fminf(deepest, of->voltage[CDF_LEVELS - 1][phase]);
    }
    return deepest;
}

opening isi_cdf_contour(const isi_cdf_set *cdfs, jitter timing, double ber)
{
    const double phases_in_step = (double)WINDOW_PHASES / OPENING_POINTS;
    opening eye = opening_start(cdfs->code, cdfs->gain, OPENING_POINTS, phases_in_step / UI_PHASES);
    const shift_list shifts = list_shifts(timing, level_of(ber) + NEGLIGIBLE_LEVELS);
    mixture terms;
    for (size_t threshold = 0; threshold < eye.thresholds; threshold++) {
        const isi_cdf *of = &cdfs->above[threshold];
        const float closed = fminf(deepest_voltage(of), eye.threshold[0]);
        for (size_t point = 0; point < eye.points; point++) {
            mix(&terms, of, &shifts, phases_in_step * (double)point);
            eye.upper[threshold][point] =
                terms.outside < ber ? (float)solve_voltage(&terms, ber - terms.outside) : closed;
        }
    }
    opening_mirror(&eye);
    return eye;
}

double isi_cdf_error_rate(const isi_cdf_set *cdfs, jitter timing, double time_ui)
{
    const shift_list shifts = list_shifts(timing, CDF_LEVELS);
    mixture terms;
    double worst = 0;
    for (size_t threshold = 0; threshold < cdfs->code->thresholds; threshold++) {
        mix(&terms, &cdfs->above[threshold], &shifts, WINDOW_CENTRE + time_ui * UI_PHASES);
        const double voltage = cdfs->gain * cdfs->code->threshold[threshold];
        worst = fmax(worst, terms.outside + chance_under(&terms, voltage));
    }
    return fmin(worst, 1);
}

#include "study/results/statistics.h"

#include <math.h>
#include <stdlib.h>

enum {
    FEWEST_OBSERVATIONS = 8
};

/* An effect that varies less is constant. */
static const double rounding = 1e-7;

/* Wilson, "Probable inference, the law of succession, and statistical inference", 1927. It stays
 * honest when all or none pass, where the normal approximation has no width.
 *     (p + z^2/2n +- z sqrt(p(1 - p)/n + z^2/4n^2)) / (1 + z^2/n) */
interval yield_interval(size_t passes, size_t trials)
{
    const double z = 1.959963984540054;
    const double n = (double)trials;
    const double p = (double)passes / n;
    const double centre = p + z * z / (2 * n);
    const double reach = z * sqrt(p * (1 - p) / n + z * z / (4 * n * n));
    const double scale = 1 + z * z / n;
    return (interval){passes == 0 ? 0 : (centre - reach) / scale,
                      passes == trials ? 1 : (centre + reach) / scale};
}

static int by_cause(const void *first, const void *second)
{
    const observation *a = first, *b = second;
    if (a->cause != b->cause) {
        return a->cause < b->cause ? -1 : 1;
    }
    return (a->effect > b->effect) - (a->effect < b->effect);
}

void observations_sort(observation *seen, size_t count)
{
    qsort(seen, count, sizeof *seen, by_cause);
}

static double squares_about_mean(const observation *seen, size_t count)
{
    double mean = 0, sum = 0;
    for (size_t i = 0; i < count; i++) {
        mean += (seen[i].effect - seen[0].effect) / (double)count;
    }
    for (size_t i = 0; i < count; i++) {
        const double apart = seen[i].effect - seen[0].effect - mean;
        sum += apart * apart;
    }
    return sum;
}

/* Kelley, "An unbiased correlation ratio measure", 1935, over about sqrt(n) bins of the cause:
 *     1 - (variance within the bins) / (whole variance)
 * A plain correlation would miss an impedance that hurts on both sides of its nominal. */
double variance_explained(observation *seen, size_t count)
{
    if (count < FEWEST_OBSERVATIONS) {
        return NAN;
    }
    observations_sort(seen, count);
    const double whole = squares_about_mean(seen, count);
    const size_t least = (size_t)sqrt((double)count);
    double within = 0;
    size_t bins = 0;
    for (size_t start = 0, end = 0; start < count; start = end, bins++) {
        end = start + least < count ? start + least : count;
        while (end < count && seen[end].cause == seen[end - 1].cause) {
            end++;
        }
        within += squares_about_mean(seen + start, end - start);
    }
    if (!(whole > (double)count * rounding * rounding) || bins == count) {
        return NAN;
    }
    return fmax(0, 1 - within / (double)(count - bins) / (whole / (double)(count - 1)));
}

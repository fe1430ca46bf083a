/* libm takes some 60 ns a value for the sine, cosine and power, which is more than all the rest of
 * reading. Degrees and decibels reduce exactly to a small range, so short series with no branches
 * do, and the compiler turns the loops into vector code. */
#include "touchstone/polar.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "network/simd/simd_matrix.h"

enum {
    CACHED_PAIRS = 1024
};

/* Adding it rounds to a whole number, and leaves that number in the lowest bits. */
static const double ROUNDER = 0x1.8p52;
static const double LARGEST_DEGREES = 1e9;
static const double LARGEST_DECIBELS = 6000;

static inline uint64_t bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double from_bits(uint64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Taylor's series, for |x| up to pi / 4. */
static inline double small_sine(double x)
{
    const double y = x * x;
    const double high =
        1 / 362880. + y * (-1 / 39916800. + y * (1 / 6227020800. - y * (1 / 1307674368000.)));
    return x + x * y * (-1 / 6. + y * (1 / 120. + y * (-1 / 5040. + y * high)));
}

static inline double small_cosine(double x)
{
    const double y = x * x;
    const double high =
        -1 / 3628800. + y * (1 / 479001600. + y * (-1 / 87178291200. + y * (1 / 20922789888000.)));
    return 1 + y * (-1 / 2. + y * (1 / 24. + y * (-1 / 720. + y * (1 / 40320. + y * high))));
}

/* Likewise, for |x| up to ln(2) / 2. */
static inline double small_exponential(double x)
{
    const double high =
        1 / 362880. + x * (1 / 3628800. + x * (1 / 39916800. + x * (1 / 479001600.)));
    const double middle = 1 / 120. + x * (1 / 720. + x * (1 / 5040. + x * (1 / 40320. + x * high)));
    return 1 + x * (1 + x * (1 / 2. + x * (1 / 6. + x * (1 / 24. + x * middle))));
}

SIMD_KERNEL static void decibels_to_magnitudes(double *pairs, size_t count)
{
    /* 20 log10(2) in two parts, the first so short that its multiples are exact (Cody and Waite,
     * "Software manual for the elementary functions", 1980). */
    const double doubling = 0x1.8151824c4p+2, doubling_rest = 0x1.ac3f57eb36bb0p-33;
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const double decibels = pairs[2 * i], degrees = pairs[2 * i + 1];
        const double shifted = decibels * (1 / doubling) + ROUNDER, doublings = shifted - ROUNDER;
        const double rest = decibels - doublings * doubling - doublings * doubling_rest;
        const double scale = from_bits((bits_of(shifted) + 1023) << 52);
        const uint64_t kept = decibels > -LARGEST_DECIBELS ? UINT64_MAX : 0;
        pairs[2 * i] = from_bits(bits_of(scale * small_exponential(rest * (M_LN10 / 20))) & kept);
        pairs[2 * i + 1] = degrees;
    }
}

SIMD_KERNEL static void rotate(double *pairs, size_t count)
{
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const double magnitude = pairs[2 * i], degrees = pairs[2 * i + 1];
        const double shifted = degrees * (1 / 90.) + ROUNDER;
        const double radians = (degrees - 90 * (shifted - ROUNDER)) * (PI / 180);
        const uint64_t sine = bits_of(small_sine(radians)), cosine = bits_of(small_cosine(radians));
        /* Each quarter turn swaps the two, and changes a sign. */
        const uint64_t quarters = bits_of(shifted), swap = (sine ^ cosine) & -(quarters & 1);
        pairs[2 * i] = magnitude * from_bits(cosine ^ swap ^ (((quarters + 1) & 2) << 62));
        pairs[2 * i + 1] = magnitude * from_bits(sine ^ swap ^ ((quarters & 2) << 62));
    }
}

typedef struct pair_bounds {
    double lowest, highest; /* of the first number */
    double second;          /* either way */
} pair_bounds;

SIMD_KERNEL static polar_census take_census(const double *pairs, size_t count, pair_bounds bounds)
{
    size_t negative = 0, wild = 0;
#pragma omp simd reduction(+ : negative, wild)
    for (size_t i = 0; i < count; i++) {
        const double first = pairs[2 * i], second = fabs(pairs[2 * i + 1]);
        negative += first < 0 ? 1 : 0;
        wild +=
            ((first < bounds.lowest) | (first > bounds.highest) | (second > bounds.second)) ? 1 : 0;
    }
    return (polar_census){negative, wild};
}

static pair_bounds bounds_for(lc_touchstone_format format, double largest)
{
    if (format == LC_TOUCHSTONE_DB) {
        return (pair_bounds){-INFINITY, fmin(20 * log10(largest), LARGEST_DECIBELS),
                             LARGEST_DEGREES};
    }
    return (pair_bounds){-largest, largest, format == LC_TOUCHSTONE_MA ? LARGEST_DEGREES : largest};
}

polar_census polar_convert(double complex *values, size_t count, lc_touchstone_format format,
                           double largest)
{
    const pair_bounds bounds = bounds_for(format, largest);
    polar_census total = {0};
    for (size_t done = 0; done < count; done += CACHED_PAIRS) {
        double *pairs = (double *)(values + done);
        const size_t some = count - done < CACHED_PAIRS ? count - done : CACHED_PAIRS;
        const polar_census census = take_census(pairs, some, bounds);
        total.negative += format == LC_TOUCHSTONE_MA ? census.negative : 0;
        total.wild += census.wild;
        if (format == LC_TOUCHSTONE_DB) {
            decibels_to_magnitudes(pairs, some);
        }
        if (format != LC_TOUCHSTONE_RI) {
            rotate(pairs, some);
        }
    }
    return total;
}

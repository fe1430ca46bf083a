/* Where a rising function crosses zero. */
#ifndef IBIS_BISECT_H
#define IBIS_BISECT_H

typedef double rising_function(const void *context, double x);

/* To 2^-40 of the range. An end of it if there is no crossing. */
static inline double bisect_rising(rising_function *function, const void *context, double low,
                                   double high)
{
    for (int step = 0; step < 40; step++) {
        const double middle = (low + high) / 2;
        *(function(context, middle) < 0 ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

#endif

/* Plane geometry on places written x + jy. */
#ifndef BOARD_GEOMETRY_H
#define BOARD_GEOMETRY_H

#include <complex.h>
#include <math.h>

#include "base/common.h"

static inline double dot(double complex a, double complex b)
{
    return creal(a) * creal(b) + cimag(a) * cimag(b);
}

static inline double cross(double complex a, double complex b)
{
    return creal(a) * cimag(b) - cimag(a) * creal(b);
}

static inline double distance(double complex a, double complex b)
{
    return sqrt(dot(a - b, a - b));
}

static inline double complex lower_corner(double complex a, double complex b)
{
    return fmin(creal(a), creal(b)) + I * fmin(cimag(a), cimag(b));
}

static inline double complex upper_corner(double complex a, double complex b)
{
    return fmax(creal(a), creal(b)) + I * fmax(cimag(a), cimag(b));
}

/* How far from `start` (0) to `end` (1) the point nearest to `place` lies. */
static inline double nearest_share(double complex start, double complex end, double complex place)
{
    const double squared = dot(end - start, end - start);
    const double share = squared > 0 ? dot(place - start, end - start) / squared : 0;
    return share < 0 ? 0 : share > 1 ? 1 : share;
}

/* Whether a0 to a1 meets b0 to b1, ends included, and if so how far along each. */
static inline bool lines_cross(double complex a0, double complex a1, double complex b0,
                               double complex b1, double *along_a, double *along_b)
{
    const double slack = 1e-9;
    const double area = cross(a1 - a0, b1 - b0);
    if (area == 0) {
        return false;
    }
    *along_a = cross(b0 - a0, b1 - b0) / area;
    *along_b = cross(b0 - a0, a1 - a0) / area;
    return *along_a >= -slack && *along_a <= 1 + slack && *along_b >= -slack &&
           *along_b <= 1 + slack;
}

#endif

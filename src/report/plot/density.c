/* The nth lowest hit of one sample is joined to the nth lowest of the next: McCann's displacement
 * interpolation (Advances in Mathematics 128, 1997). It crosses a level only where the counts
 * under that level differ, so only where some trace did: it cannot draw into an opening. */
#include "report/plot/density.h"

#include <math.h>

typedef struct strip {
    double *cells; /* the bottom of the first column between the two samples */
    size_t stride;
} strip;

size_t density_columns(const eye_picture *picture)
{
    return (picture->columns - 1) * DENSITY_STEPS;
}

static size_t row_after(size_t from, size_t to, size_t steps)
{
    return (from * (DENSITY_STEPS - steps) + to * steps + DENSITY_STEPS / 2) / DENSITY_STEPS;
}

static void draw_line(strip between, size_t from, size_t to, double hits)
{
    for (size_t step = 0; step < DENSITY_STEPS; step++) {
        const size_t enters = row_after(from, to, step);
        const size_t leaves = row_after(from, to, step + 1);
        const size_t low = enters < leaves ? enters : leaves;
        const size_t count = (enters < leaves ? leaves : enters) - low + 1;
        for (size_t row = low; row < low + count; row++) {
            between.cells[row * between.stride + step] += hits / (double)count;
        }
    }
}

static void join_samples(const eye_picture *picture, size_t column, strip between)
{
    const double *left = picture->density + column;
    const double *right = picture->density_after + column;
    size_t from = 0;
    size_t to = 0;
    double leaving = left[0];
    double arriving = right[0];
    while (from < picture->rows && to < picture->rows) {
        const double hits = fmin(leaving, arriving);
        if (hits > 0) {
            draw_line(between, from, to, hits);
            leaving -= hits;
            arriving -= hits;
        }
        if (!(leaving > 0) && ++from < picture->rows) {
            leaving = left[from * picture->columns];
        }
        if (!(arriving > 0) && ++to < picture->rows) {
            arriving = right[to * picture->columns];
        }
    }
}

void density_refine(const eye_picture *picture, double *cells)
{
    for (size_t column = 0; column + 1 < picture->columns; column++) {
        double *first = &cells[column * DENSITY_STEPS];
        join_samples(picture, column, (strip){first, density_columns(picture)});
    }
}

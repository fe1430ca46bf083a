/* Eigenmodes are never separated: those of a stripline are all but degenerate, and at 0 Hz there
 * are none. A short piece is summed as a series in zy instead, and doubled up to the whole length:
 * by the double-angle formulas while it is of low loss, and from there as S-parameters, which
 * cannot overflow. */
#include "model/line/telegrapher.h"

#include <math.h>

enum {
    SERIES_TERMS = 6,
    MOST_DOUBLINGS = 64
};

#define SERIES_NORM 0.25 /* of zy, up to which the series is exact to rounding */
/* Beyond this, the weakest mode would drown in the rounding of the others. */
#define LARGEST_COSH 50

/* Of a piece whose angle is a = sqrt(zy). */
typedef struct hyperbolic {
    simd_matrix cosh_less_one; /* so that a small angle keeps its digits */
    simd_matrix sinh_over_angle;
} hyperbolic;

/* A bound on the largest row sum of any slot. */
static double norm(simd_matrix matrix)
{
    double largest = 0;
    for (size_t row = 0; row < matrix.rows; row++) {
        double sums[SIMD_WIDTH] = {0};
        for (size_t column = 0; column < matrix.columns; column++) {
            const simd_complex *element = simd_at(matrix, row, column);
            FOR_EACH_SLOT (slot) {
                sums[slot] += fabs(element->re[slot]) + fabs(element->im[slot]);
            }
        }
        for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
            largest = sums[slot] > largest ? sums[slot] : largest;
        }
    }
    return largest;
}

/* to += factor * the transpose of `from` */
static void add_transposed(simd_matrix to, double factor, simd_matrix from)
{
    for (size_t row = 0; row < to.rows; row++) {
        for (size_t column = 0; column < to.columns; column++) {
            simd_complex *target = simd_at(to, row, column);
            const simd_complex *source = simd_at(from, column, row);
            FOR_EACH_SLOT (slot) {
                target->re[slot] += factor * source->re[slot];
                target->im[slot] += factor * source->im[slot];
            }
        }
    }
}

static void swap(simd_matrix *first, simd_matrix *second)
{
    const simd_matrix kept = *first;
    *first = *second;
    *second = kept;
}

/* sum = m / (2 + odd)! + m^2 / (4 + odd)! + ..., by Horner's rule */
static void sum_series(const simd_work *work, simd_matrix *sum, simd_matrix m, int odd,
                       simd_matrix *spare)
{
    simd_copy(*sum, m);
    for (int term = SERIES_TERMS; term > 1; term--) {
        simd_scale_shift(*sum, 1.0 / ((2 * term + odd) * (2 * term + odd - 1)), 1);
        simd_multiply(work, *spare, m, *sum);
        swap(sum, spare);
    }
    simd_scale_shift(*sum, 1.0 / ((2 + odd) * (1 + odd)), 0);
}

/* sinh 2a / 2a = cosh a sinh a / a, and cosh 2a - 1 = (cosh a - 1) (2 cosh a + 2) */
static void double_angle(const simd_work *work, hyperbolic *piece, simd_matrix *spare)
{
    simd_copy(spare[0], piece->cosh_less_one);
    simd_scale_shift(spare[0], 1, 1);
    simd_multiply(work, spare[1], spare[0], piece->sinh_over_angle);
    swap(&piece->sinh_over_angle, &spare[1]);
    simd_scale_shift(spare[0], 2, 2);
    simd_multiply(work, spare[1], spare[0], piece->cosh_less_one);
    swap(&piece->cosh_less_one, &spare[1]);
}

/* Two pieces end to end, by Bartlett's bisection. With c = cosh a and s = sinh a / a, one piece
 * left open reflects 1 - 2E, and shorted 2H - 1, where
 *     E = (c' + ys)^-1 ys,    H = (c + sz)^-1 sz,
 * and ' transposes. ys, sz, E and H are all symmetric. `spare` has four matrices. */
static bool bisect(simd_work *work, const hyperbolic *piece, simd_matrix z, simd_matrix y,
                   const simd_matrix *spare, const uniform_scattering *found)
{
    const simd_matrix product = spare[0];
    const simd_matrix sum = spare[1];
    const simd_matrix open = spare[2];
    const simd_matrix shorted = spare[3];
    simd_multiply(work, product, y, piece->sinh_over_angle);
    simd_copy(sum, product);
    add_transposed(sum, 1, piece->cosh_less_one);
    simd_scale_shift(sum, 1, 1);
    if (!simd_solve(work, open, sum, product)) {
        return false;
    }
    simd_multiply(work, product, piece->sinh_over_angle, z);
    simd_copy(sum, piece->cosh_less_one);
    add_transposed(sum, 1, product);
    simd_scale_shift(sum, 1, 1);
    if (!simd_solve(work, shorted, sum, product)) {
        return false;
    }
    simd_copy(found->reflection, shorted);
    add_transposed(found->reflection, -1, open);
    simd_copy(found->thru, shorted);
    add_transposed(found->thru, 1, open);
    simd_scale_shift(found->thru, -1, 1);
    return true;
}

/* With x = (1 - rr)^-1 t, two such lines have the reflection r + t r x and the thru t x. */
static bool double_line(simd_work *work, uniform_scattering *half, simd_matrix *spare)
{
    simd_multiply(work, spare[0], half->reflection, half->reflection);
    simd_scale_shift(spare[0], -1, 1);
    if (!simd_solve(work, spare[1], spare[0], half->thru)) {
        return false;
    }
    simd_multiply(work, spare[0], half->reflection, spare[1]);
    simd_multiply_add(work, half->reflection, half->thru, spare[0]);
    simd_multiply(work, spare[0], half->thru, spare[1]);
    swap(&half->thru, &spare[0]);
    return true;
}

bool telegrapher_solve(simd_work *work, simd_matrix z, simd_matrix y, uniform_scattering *found)
{
    const size_t n = z.rows;
    simd_matrix spare[4];
    for (size_t i = 0; i < COUNT_OF(spare); i++) {
        spare[i] = simd_take(work, n, n);
    }
    hyperbolic piece;
    piece.cosh_less_one = simd_take(work, n, n);
    piece.sinh_over_angle = simd_take(work, n, n);
    found->reflection = simd_take(work, n, n);
    found->thru = simd_take(work, n, n);

    const simd_matrix m = spare[3];
    simd_multiply(work, m, z, y);
    const double size = norm(m);
    int halvings = 1;
    while (halvings < MOST_DOUBLINGS && ldexp(size, -2 * halvings) > SERIES_NORM) {
        halvings++;
    }
    simd_scale_shift(m, ldexp(1, -2 * halvings), 0);
    sum_series(work, &piece.cosh_less_one, m, 0, &spare[0]);
    sum_series(work, &piece.sinh_over_angle, m, 1, &spare[0]);
    simd_scale_shift(piece.sinh_over_angle, 1, 1);
    for (; halvings > 1 && norm(piece.cosh_less_one) < LARGEST_COSH; halvings--) {
        double_angle(work, &piece, spare);
    }
    simd_scale_shift(z, ldexp(1, -halvings), 0);
    simd_scale_shift(y, ldexp(1, -halvings), 0);
    bool solved = bisect(work, &piece, z, y, spare, found);
    for (; halvings > 1 && solved; halvings--) {
        solved = double_line(work, found, spare);
    }
    return solved;
}

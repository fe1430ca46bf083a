/* Gaussian elimination with threshold pivoting: Golub and Van Loan, "Matrix Computations". */
#include <lapacke.h>
#include <math.h>

#include "network/simd/simd_matrix.h"

#define LEAST_PIVOT 1e-13
/* A singular system counts as solved if it is met this well: files carry six digits or more. */
#define MOST_RESIDUAL 1e-6

static void swap_rows(simd_matrix matrix, size_t one, size_t other, size_t slot)
{
    for (size_t column = 0; column < matrix.columns; column++) {
        const double complex kept = simd_get(simd_at(matrix, one, column), slot);
        simd_set(simd_at(matrix, one, column), slot,
                 simd_get(simd_at(matrix, other, column), slot));
        simd_set(simd_at(matrix, other, column), slot, kept);
    }
}

static void raise_largest(simd_matrix a, simd_matrix x, size_t k, size_t slot)
{
    size_t best = k;
    for (size_t row = k + 1; row < a.rows; row++) {
        if (simd_power(simd_at(a, row, k), slot) > simd_power(simd_at(a, best, k), slot)) {
            best = row;
        }
    }
    swap_rows(a, k, best, slot);
    swap_rows(x, k, best, slot);
}

/* Rows are swapped only in the slots whose pivot is under half the best, which is seldom. */
SIMD_KERNEL static void choose_pivot(simd_matrix a, simd_matrix x, size_t k)
{
    double largest[SIMD_WIDTH] = {0};
    for (size_t row = k + 1; row < a.rows; row++) {
        FOR_EACH_SLOT (slot) {
            const double power = simd_power(simd_at(a, row, k), slot);
            largest[slot] = power > largest[slot] ? power : largest[slot];
        }
    }
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        if (4 * simd_power(simd_at(a, k, k), slot) < largest[slot]) {
            raise_largest(a, x, k, slot);
        }
    }
}

static inline void scale_row(simd_complex *restrict row, size_t count,
                             const simd_complex *restrict factor)
{
    for (size_t i = 0; i < count; i++) {
        FOR_EACH_SLOT (slot) {
            const double re = row[i].re[slot];
            const double im = row[i].im[slot];
            row[i].re[slot] = re * factor->re[slot] - im * factor->im[slot];
            row[i].im[slot] = re * factor->im[slot] + im * factor->re[slot];
        }
    }
}

static inline void subtract_row(simd_complex *restrict row, const simd_complex *restrict other,
                                size_t count, const simd_complex *restrict factor)
{
    for (size_t i = 0; i < count; i++) {
        FOR_EACH_SLOT (slot) {
            const double re = other[i].re[slot];
            const double im = other[i].im[slot];
            row[i].re[slot] -= re * factor->re[slot] - im * factor->im[slot];
            row[i].im[slot] -= re * factor->im[slot] + im * factor->re[slot];
        }
    }
}

/* Turns x from the right-hand side into the solution, and spoils `a`. */
SIMD_KERNEL static void eliminate(simd_matrix a, simd_matrix x, bool *singular)
{
    double least[SIMD_WIDTH];
    FOR_EACH_SLOT (slot) {
        least[slot] = INFINITY;
    }
    for (size_t k = 0; k < a.rows; k++) {
        choose_pivot(a, x, k);
        const simd_complex *pivot = simd_at(a, k, k);
        const size_t rest = a.rows - k - 1;
        simd_complex inverse;
        FOR_EACH_SLOT (slot) {
            const double power = simd_power(pivot, slot);
            const double scale = 1 / power;
            least[slot] = power < least[slot] ? power : least[slot];
            inverse.re[slot] = pivot->re[slot] * scale;
            inverse.im[slot] = -pivot->im[slot] * scale;
        }
        scale_row(simd_at(a, k, k + 1), rest, &inverse);
        scale_row(simd_at(x, k, 0), x.columns, &inverse);
        for (size_t row = k + 1; row < a.rows; row++) {
            subtract_row(simd_at(a, row, k + 1), simd_at(a, k, k + 1), rest, simd_at(a, row, k));
            subtract_row(simd_at(x, row, 0), simd_at(x, k, 0), x.columns, simd_at(a, row, k));
        }
    }
    for (size_t k = a.rows; k-- > 1;) {
        for (size_t row = 0; row < k; row++) {
            subtract_row(simd_at(x, row, 0), simd_at(x, k, 0), x.columns, simd_at(a, row, k));
        }
    }
    /* Every row has gone into the first, so an overflow anywhere shows there. */
    double size[SIMD_WIDTH] = {0};
    for (size_t column = 0; column < x.columns; column++) {
        FOR_EACH_SLOT (slot) {
            size[slot] += simd_power(simd_at(x, 0, column), slot);
        }
    }
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        singular[slot] = !(least[slot] > LEAST_PIVOT * LEAST_PIVOT && size[slot] < INFINITY);
    }
}

static bool solve_large(const simd_work *work, size_t slot, simd_matrix x, simd_matrix a,
                        simd_matrix b)
{
    const int size = (int)a.rows;
    double complex *factors = work->plain;
    double complex *solution = factors + a.rows * a.rows;
    simd_extract(a, slot, factors);
    simd_extract(b, slot, solution);
    bool regular = LAPACKE_zgesv(LAPACK_ROW_MAJOR, size, (int)b.columns, factors, size,
                                 work->pivots, solution, (int)b.columns) == 0;
    for (size_t k = 0; k < a.rows; k++) {
        regular = regular && cabs(factors[k * a.rows + k]) > LEAST_PIVOT;
    }
    simd_insert(x, slot, solution);
    return regular;
}

static bool meets_system(size_t slot, simd_matrix x, simd_matrix a, simd_matrix b)
{
    for (size_t row = 0; row < b.rows; row++) {
        for (size_t column = 0; column < b.columns; column++) {
            double complex residual = simd_get(simd_at(b, row, column), slot);
            for (size_t k = 0; k < a.columns; k++) {
                residual -=
                    simd_get(simd_at(a, row, k), slot) * simd_get(simd_at(x, k, column), slot);
            }
            if (!(cabs(residual) <= MOST_RESIDUAL)) {
                return false;
            }
        }
    }
    return true;
}

static void extract_columns(simd_matrix matrix, size_t slot, double complex *plain)
{
    for (size_t i = 0; i < matrix.rows * matrix.columns; i++) {
        plain[i] = simd_get(simd_at(matrix, i % matrix.rows, i / matrix.rows), slot);
    }
}

/* By columns, so that LAPACKE makes no copies: OpenBLAS 0.3.21's zgemv reads up to a column past a
 * matrix's end (OpenBLAS issues 4013 and 5000), and only `plain` has room for that. */
static bool solve_singular(const simd_work *work, size_t slot, simd_matrix x, simd_matrix a,
                           simd_matrix b)
{
    const int size = (int)a.rows;
    double complex *matrix = work->plain;
    double complex *solution = matrix + a.rows * a.rows;
    double *values = (double *)(solution + b.rows * b.columns);
    extract_columns(a, slot, matrix);
    extract_columns(b, slot, solution);
    /* LAPACK's cut-off is relative to the largest singular value, which may be rounding alone. */
    const double norm = LAPACKE_zlange(LAPACK_COL_MAJOR, 'F', size, size, matrix, size);
    const double cut_off = 10 * LEAST_PIVOT / fmax(fmin(norm, 1), LEAST_PIVOT);
    int rank = 0;
    if (!isfinite(norm) || LAPACKE_zgelss(LAPACK_COL_MAJOR, size, size, (int)b.columns, matrix,
                                          size, solution, size, values, cut_off, &rank) != 0) {
        return false;
    }
    for (size_t i = 0; i < x.rows * x.columns; i++) {
        simd_set(simd_at(x, i % x.rows, i / x.rows), slot, solution[i]);
    }
    return meets_system(slot, x, a, b);
}

static bool solve(simd_work *work, simd_matrix x, simd_matrix a, simd_matrix b, bool take_least)
{
    bool singular[SIMD_WIDTH];
    if (a.rows < SIMD_LARGE) {
        const simd_matrix factors = {work->unused, a.rows, a.rows, a.rows};
        simd_copy(factors, a);
        simd_copy(x, b);
        eliminate(factors, x, singular);
    } else {
        for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
            singular[slot] = !solve_large(work, slot, x, a, b);
        }
    }
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        if (singular[slot] && !(take_least && solve_singular(work, slot, x, a, b))) {
            work->failed_slot = slot;
            return false;
        }
    }
    return true;
}

bool simd_solve(simd_work *work, simd_matrix x, simd_matrix a, simd_matrix b)
{
    return solve(work, x, a, b, false);
}

bool simd_solve_least(simd_work *work, simd_matrix x, simd_matrix a, simd_matrix b)
{
    return solve(work, x, a, b, true);
}

/* The gain squared is the largest eigenvalue of G = S^H S. Golub and Van Loan, "Matrix
 * Computations", has the methods: Cholesky's test, Householder's reduction and bisection. */
#include "network/quality/passivity.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

#define PASSIVE_POWER (PASSIVE_GAIN * PASSIVE_GAIN)

/* Stands for any gain so large that the arithmetic would overflow. */
#define HUGE_GAIN 1e50

enum {
    BISECTIONS = 30 /* to nine digits of the excess */
};

static const simd_complex zero;

/* The lower triangle of G, two columns at a time, which hides the wait for each sum. */
SIMD_KERNEL static void form_gram(simd_matrix gram, simd_matrix s)
{
    for (size_t row = 0; row < s.columns; row++) {
        for (size_t column = 0; column <= row; column += 2) {
            const size_t next = column < row ? column + 1 : column;
            simd_complex left;
            simd_complex right;
            simd_assign(&left, &zero);
            simd_assign(&right, &zero);
            for (size_t k = 0; k < s.rows; k++) {
                simd_add_conjugate_product(&left, simd_at(s, k, column), simd_at(s, k, row));
                simd_add_conjugate_product(&right, simd_at(s, k, next), simd_at(s, k, row));
            }
            simd_assign(simd_at(gram, row, column), &left);
            simd_assign(simd_at(gram, row, next), &right);
        }
    }
}

/* Whether PASSIVE_POWER I - G is positive definite in every slot: G - PASSIVE_POWER I = L D L^H
 * then has only negative pivots. L D goes below the diagonal of `factors`, and -L above. */
SIMD_KERNEL static bool is_passive(simd_matrix gram, simd_matrix factors)
{
    for (size_t column = 0; column < gram.rows; column++) {
        double scale[SIMD_WIDTH] = {0};
        for (size_t row = column; row < gram.rows; row++) {
            simd_complex sum;
            simd_assign(&sum, simd_at(gram, row, column));
            for (size_t k = 0; k < column; k++) {
                simd_add_conjugate_product(&sum, simd_at(factors, row, k),
                                           simd_at(factors, k, column));
            }
            if (row > column) {
                simd_assign(simd_at(factors, row, column), &sum);
                FOR_EACH_SLOT (slot) {
                    simd_at(factors, column, row)->re[slot] = sum.re[slot] * scale[slot];
                    simd_at(factors, column, row)->im[slot] = sum.im[slot] * scale[slot];
                }
                continue;
            }
            bool definite = true;
            for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
                definite &= sum.re[slot] < PASSIVE_POWER;
            }
            if (!definite) {
                return false;
            }
            FOR_EACH_SLOT (slot) {
                scale[slot] = 1 / (PASSIVE_POWER - sum.re[slot]);
            }
        }
    }
    return true;
}

/* Turns the column x into v, such that I - v v^H reflects x onto its first axis. Gives |x|^2. */
SIMD_KERNEL static void make_reflector(simd_matrix x, double *length_squared)
{
    const double tiny = 1e-140; /* keeps a zero column from dividing by zero */
    simd_complex sum = {0};
    simd_complex *head = x.at;
    FOR_EACH_SLOT (slot) {
        head->re[slot] += copysign(tiny, head->re[slot]);
    }
    for (size_t row = 0; row < x.rows; row++) {
        simd_add_conjugate_product(&sum, simd_at(x, row, 0), simd_at(x, row, 0));
    }
    double scale[SIMD_WIDTH];
    FOR_EACH_SLOT (slot) {
        const double length = sqrt(sum.re[slot]);
        const double size = sqrt(simd_power(head, slot));
        length_squared[slot] = sum.re[slot];
        scale[slot] = 1 / sqrt(length * (length + size));
        head->re[slot] *= 1 + length / size;
        head->im[slot] *= 1 + length / size;
    }
    for (size_t row = 0; row < x.rows; row++) {
        FOR_EACH_SLOT (slot) {
            simd_at(x, row, 0)->re[slot] *= scale[slot];
            simd_at(x, row, 0)->im[slot] *= scale[slot];
        }
    }
}

/* G += v w^H + w v^H, with w = (v^H G v / 2) v - G v: the reflection, from both sides. */
SIMD_KERNEL static void reflect(simd_matrix gram, simd_matrix v, simd_complex *w)
{
    simd_complex along = {0};
    for (size_t row = 0; row < gram.rows; row++) {
        simd_complex sum = {0};
        for (size_t k = 0; k <= row; k++) {
            simd_add_product(&sum, simd_at(gram, row, k), simd_at(v, k, 0));
        }
        for (size_t k = row + 1; k < gram.rows; k++) {
            simd_add_conjugate_product(&sum, simd_at(v, k, 0), simd_at(gram, k, row));
        }
        w[row] = sum;
        simd_add_conjugate_product(&along, &sum, simd_at(v, row, 0));
    }
    for (size_t row = 0; row < gram.rows; row++) {
        const simd_complex *own = simd_at(v, row, 0);
        FOR_EACH_SLOT (slot) {
            w[row].re[slot] = 0.5 * along.re[slot] * own->re[slot] - w[row].re[slot];
            w[row].im[slot] = 0.5 * along.re[slot] * own->im[slot] - w[row].im[slot];
        }
        for (size_t column = 0; column <= row; column++) {
            simd_add_conjugate_product(simd_at(gram, row, column), own, &w[column]);
            simd_add_conjugate_product(simd_at(gram, row, column), &w[row], simd_at(v, column, 0));
        }
    }
}

/* The largest eigenvalue, if over PASSIVE_POWER, of a tridiagonal matrix: `re` holds the diagonal
 * and `im` the squared size of the element before it. */
SIMD_KERNEL static void bisect(const simd_complex *rows, size_t count, double *gains)
{
    double low[SIMD_WIDTH];
    double high[SIMD_WIDTH];
    FOR_EACH_SLOT (slot) {
        low[slot] = high[slot] = PASSIVE_POWER;
    }
    for (size_t row = 0; row < count; row++) {
        FOR_EACH_SLOT (slot) {
            const double disc =
                rows[row].re[slot] + sqrt(rows[row].im[slot]) + sqrt(rows[row + 1].im[slot]);
            high[slot] = disc > high[slot] ? disc : high[slot];
        }
    }
    for (int halving = 0; halving < BISECTIONS; halving++) {
        double pivot[SIMD_WIDTH];
        double least[SIMD_WIDTH];
        FOR_EACH_SLOT (slot) {
            pivot[slot] = least[slot] = 1;
        }
        for (size_t row = 0; row < count; row++) {
            FOR_EACH_SLOT (slot) {
                pivot[slot] = 0.5 * (low[slot] + high[slot]) - rows[row].re[slot] -
                              rows[row].im[slot] / pivot[slot];
                least[slot] = pivot[slot] < least[slot] ? pivot[slot] : least[slot];
            }
        }
        FOR_EACH_SLOT (slot) {
            const double middle = 0.5 * (low[slot] + high[slot]);
            low[slot] = least[slot] > 0 ? low[slot] : middle;
            high[slot] = least[slot] > 0 ? middle : high[slot];
        }
    }
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        gains[slot] = low[slot] <= PASSIVE_POWER ? PASSIVE_GAIN : sqrt(low[slot]);
    }
}

static void small_gains(simd_matrix gram, simd_complex *spare, double *gains)
{
    double trace[SIMD_WIDTH] = {0};
    const size_t size = gram.rows;
    simd_complex *rows = spare;
    simd_complex *w = spare + size + 1;
    memset(rows, 0, (size + 1) * sizeof *rows);
    for (size_t i = 0; i < size * SIMD_WIDTH; i++) {
        trace[i % SIMD_WIDTH] += simd_at(gram, i / SIMD_WIDTH, i / SIMD_WIDTH)->re[i % SIMD_WIDTH];
    }
    for (size_t k = 0; k < size; k++) {
        const size_t rest = size - k - 1;
        memcpy(rows[k].re, simd_at(gram, k, k)->re, sizeof rows[k].re);
        if (rest > 0) {
            const simd_matrix v = simd_block(gram, k + 1, k, rest, 1);
            make_reflector(v, rows[k + 1].im);
            reflect(simd_block(gram, k + 1, k + 1, rest, rest), v, w);
        }
    }
    bisect(rows, size, gains);
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        gains[slot] = trace[slot] < HUGE_GAIN * HUGE_GAIN ? gains[slot] : HUGE_GAIN;
    }
}

/* Read by columns, the matrix is S transposed, which has the same singular values. */
static double large_gain(const simd_work *work, simd_matrix s, size_t slot)
{
    const int size = (int)s.rows;
    double complex *matrix = work->plain;
    double complex *margin = matrix + s.rows * s.rows;
    double *values = (double *)(margin + s.rows * s.rows);
    simd_extract(s, slot, matrix);
    cblas_zherk(CblasColMajor, CblasLower, CblasConjTrans, size, size, -1, matrix, size, 0, margin,
                size);
    for (size_t k = 0; k < s.rows; k++) {
        margin[k * s.rows + k] += PASSIVE_POWER;
    }
    memcpy(matrix, margin, s.rows * s.rows * sizeof *matrix);
    if (LAPACKE_zpotrf(LAPACK_COL_MAJOR, 'L', size, matrix, size) == 0) {
        return PASSIVE_GAIN;
    }
    if (LAPACKE_zheev(LAPACK_COL_MAJOR, 'N', 'L', size, margin, size, values) != 0) {
        return HUGE_GAIN;
    }
    return fmin(HUGE_GAIN, sqrt(PASSIVE_POWER - (values[0] > 0 ? 0 : values[0])));
}

void simd_gains(const simd_work *work, simd_matrix s, double *gains)
{
    const size_t size = s.rows;
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        const bool large = size >= SIMD_LARGE && slot < work->count;
        gains[slot] = large ? large_gain(work, s, slot) : PASSIVE_GAIN;
    }
    if (size >= SIMD_LARGE) {
        return;
    }
    const simd_matrix gram = {work->unused, size, size, size};
    const simd_matrix spare = {work->unused + size * size, size, size, size};
    form_gram(gram, s);
    if (!is_passive(gram, spare)) {
        small_gains(gram, spare.at, gains);
    }
}

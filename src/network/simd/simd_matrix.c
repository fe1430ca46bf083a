#include "network/simd/simd_matrix.h"

#include <cblas.h>
#include <string.h>

/* Two complex numbers, or one part of an element in four slots. */
typedef double quad __attribute__((vector_size(4 * sizeof(double)), aligned(8), may_alias));

/* Picks four of the eight numbers in two quads. */
#ifdef __clang__
#define SHUFFLE(one, other, ...) __builtin_shufflevector(one, other, __VA_ARGS__)
#else
typedef long long quad_picks __attribute__((vector_size(sizeof(quad))));
#define SHUFFLE(one, other, ...) __builtin_shuffle(one, other, (quad_picks){__VA_ARGS__})
#endif

/* Four rows of four numbers, `from_stride` apart, become the columns of rows `to_stride` apart. */
static inline void transpose(double *restrict to, size_t to_stride, const double *restrict from,
                             size_t from_stride)
{
    const quad a = *(const quad *)from;
    const quad b = *(const quad *)(from + from_stride);
    const quad c = *(const quad *)(from + 2 * from_stride);
    const quad d = *(const quad *)(from + 3 * from_stride);
    const quad low_ac = SHUFFLE(a, c, 0, 1, 4, 5);
    const quad low_bd = SHUFFLE(b, d, 0, 1, 4, 5);
    const quad high_ac = SHUFFLE(a, c, 2, 3, 6, 7);
    const quad high_bd = SHUFFLE(b, d, 2, 3, 6, 7);
    *(quad *)to = SHUFFLE(low_ac, low_bd, 0, 4, 2, 6);
    *(quad *)(to + to_stride) = SHUFFLE(low_ac, low_bd, 1, 5, 3, 7);
    *(quad *)(to + 2 * to_stride) = SHUFFLE(high_ac, high_bd, 0, 4, 2, 6);
    *(quad *)(to + 3 * to_stride) = SHUFFLE(high_ac, high_bd, 1, 5, 3, 7);
}

/* A batch is the transpose of its matrices, each taken as one row of `parts` numbers. */
SIMD_KERNEL static void gather(double *restrict batch, const double *restrict matrices,
                               size_t parts, size_t ahead)
{
    for (size_t slot = 0; slot < SIMD_WIDTH; slot += 4) {
        for (size_t part = 0; part < parts; part += 4) {
            /* Four strided streams defeat the processor's own prefetching. */
            __builtin_prefetch(matrices + ahead + slot * parts + 4 * part);
            __builtin_prefetch(matrices + ahead + slot * parts + 4 * part + 8);
            transpose(batch + part * SIMD_WIDTH + slot, SIMD_WIDTH, matrices + slot * parts + part,
                      parts);
        }
    }
}

SIMD_KERNEL static void scatter(double *restrict matrices, const double *restrict batch,
                                size_t parts)
{
    for (size_t slot = 0; slot < SIMD_WIDTH; slot += 4) {
        for (size_t part = 0; part < parts; part += 4) {
            transpose(matrices + slot * parts + part, parts, batch + part * SIMD_WIDTH + slot,
                      SIMD_WIDTH);
        }
    }
}

static bool transposes_whole(const simd_work *work, simd_matrix matrix)
{
    return work->count == SIMD_WIDTH && matrix.stride == matrix.columns &&
           matrix.rows * matrix.columns % 2 == 0;
}

simd_matrix simd_load(simd_work *work, const double complex *matrices, size_t rows, size_t columns)
{
    const simd_matrix matrix = simd_take(work, rows, columns);
    const size_t elements = rows * columns;
    if (transposes_whole(work, matrix)) {
        gather((double *)matrix.at, (const double *)(matrices + work->first * elements),
               2 * elements, work->more ? 2 * elements * SIMD_WIDTH : 0);
        return matrix;
    }
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        simd_insert(matrix, slot, matrices + simd_point(work, slot) * elements);
    }
    return matrix;
}

void simd_store(const simd_work *work, simd_matrix matrix, double complex *matrices)
{
    const size_t elements = matrix.rows * matrix.columns;
    double complex *first = matrices + work->first * elements;
    if (transposes_whole(work, matrix)) {
        scatter((double *)first, (const double *)matrix.at, 2 * elements);
        return;
    }
    for (size_t slot = 0; slot < work->count; slot++) {
        simd_extract(matrix, slot, first + slot * elements);
    }
}

void simd_extract(simd_matrix matrix, size_t slot, double complex *plain)
{
    double *parts = (double *)plain;
    for (size_t row = 0; row < matrix.rows; row++) {
        for (size_t column = 0; column < matrix.columns; column++) {
            *parts++ = simd_at(matrix, row, column)->re[slot];
            *parts++ = simd_at(matrix, row, column)->im[slot];
        }
    }
}

void simd_insert(simd_matrix matrix, size_t slot, const double complex *plain)
{
    for (size_t row = 0; row < matrix.rows; row++) {
        for (size_t column = 0; column < matrix.columns; column++) {
            simd_set(simd_at(matrix, row, column), slot, *plain++);
        }
    }
}

void simd_fill(simd_matrix matrix, const double complex *plain)
{
    for (size_t row = 0; row < matrix.rows; row++) {
        for (size_t column = 0; column < matrix.columns; column++, plain++) {
            FOR_EACH_SLOT (slot) {
                simd_set(simd_at(matrix, row, column), slot, *plain);
            }
        }
    }
}

void simd_zero(simd_matrix matrix)
{
    for (size_t row = 0; row < matrix.rows; row++) {
        memset(simd_at(matrix, row, 0), 0, matrix.columns * sizeof *matrix.at);
    }
}

/* Rows are too short to repay a call to memcpy(). */
SIMD_KERNEL static void copy(simd_matrix to, simd_matrix from)
{
    for (size_t row = 0; row < to.rows; row++) {
        for (size_t column = 0; column < to.columns; column++) {
            simd_assign(simd_at(to, row, column), simd_at(from, row, column));
        }
    }
}

void simd_copy(simd_matrix to, simd_matrix from)
{
    copy(to, from);
}

SIMD_KERNEL static void scale_shift(simd_matrix matrix, double factor, double diagonal)
{
    for (size_t row = 0; row < matrix.rows; row++) {
        for (size_t column = 0; column < matrix.columns; column++) {
            simd_complex *element = simd_at(matrix, row, column);
            const double shift = row == column ? diagonal : 0;
            FOR_EACH_SLOT (slot) {
                element->re[slot] = factor * element->re[slot] + shift;
                element->im[slot] *= factor;
            }
        }
    }
}

void simd_scale_shift(simd_matrix matrix, double factor, double diagonal)
{
    scale_shift(matrix, factor, diagonal);
}

/* Two columns at a time, which halves the loads of `a` and hides the wait for each sum. */
SIMD_KERNEL static void multiply_small(simd_matrix out, simd_matrix a, simd_matrix b, bool add)
{
    static const simd_complex zero;
    for (size_t row = 0; row < out.rows; row++) {
        for (size_t column = 0; column < out.columns; column += 2) {
            const size_t next = column + 1 < out.columns ? column + 1 : column;
            simd_complex left;
            simd_complex right;
            simd_assign(&left, add ? simd_at(out, row, column) : &zero);
            simd_assign(&right, add ? simd_at(out, row, next) : &zero);
            for (size_t k = 0; k < a.columns; k++) {
                simd_add_product(&left, simd_at(a, row, k), simd_at(b, k, column));
                simd_add_product(&right, simd_at(a, row, k), simd_at(b, k, next));
            }
            simd_assign(simd_at(out, row, column), &left);
            simd_assign(simd_at(out, row, next), &right);
        }
    }
}

static void multiply(const simd_work *work, simd_matrix out, simd_matrix a, simd_matrix b, bool add)
{
    if (a.columns < SIMD_LARGE) {
        multiply_small(out, a, b, add);
        return;
    }
    const double complex one = 1;
    const double complex keep = add ? 1 : 0;
    double complex *left = work->plain;
    double complex *right = left + a.rows * a.columns;
    double complex *product = right + b.rows * b.columns;
    for (size_t slot = 0; slot < SIMD_WIDTH; slot++) {
        if (slot < work->count) {
            simd_extract(a, slot, left);
            simd_extract(b, slot, right);
            if (add) {
                simd_extract(out, slot, product);
            }
            cblas_zgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (int)out.rows, (int)out.columns,
                        (int)a.columns, &one, left, (int)a.columns, right, (int)b.columns, &keep,
                        product, (int)out.columns);
        }
        simd_insert(out, slot, product);
    }
}

void simd_multiply(const simd_work *work, simd_matrix out, simd_matrix a, simd_matrix b)
{
    multiply(work, out, a, b, false);
}

void simd_multiply_add(const simd_work *work, simd_matrix out, simd_matrix a, simd_matrix b)
{
    multiply(work, out, a, b, true);
}

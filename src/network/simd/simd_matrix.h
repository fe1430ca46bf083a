/* SIMD arithmetic on small complex matrices, at several frequencies at once.
 *
 * A call to LAPACK costs more than the arithmetic of a 4 by 4 matrix, so each element here holds
 * SIMD_WIDTH frequencies side by side, one in each SIMD lane ("slot"). Large matrices go to
 * OpenBLAS. To work on a whole grid, give simd_sweep() a function that handles one batch: see
 * cascade.c. */
#ifndef NETWORK_SIMD_SIMD_MATRIX_H
#define NETWORK_SIMD_SIMD_MATRIX_H

#include <complex.h>

#include "base/error.h"

/* Compiles a static function for each width of vector unit; the loader picks one. */
#if defined(__x86_64__) && defined(__GLIBC__)
#define SIMD_KERNEL __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define SIMD_KERNEL
#endif

/* Clang warns of each loop over slots that a sanitizer keeps it from vectorising. */
#ifdef __clang__
#pragma clang diagnostic ignored "-Wpass-failed"
#endif

enum {
    SIMD_WIDTH = 8,
    SIMD_LARGE = 32 /* from this many rows, OpenBLAS is the faster */
};

/* NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name to declare. */
#define FOR_EACH_SLOT(slot) _Pragma("omp simd") for (size_t slot = 0; slot < SIMD_WIDTH; slot++)

typedef struct simd_complex {
    double re[SIMD_WIDTH], im[SIMD_WIDTH];
} simd_complex;

/* A view of elements that belong to a simd_work. */
typedef struct simd_matrix {
    simd_complex *at;
    size_t rows, columns, stride;
} simd_matrix;

/* One thread's share of a sweep. */
typedef struct simd_work {
    size_t first, count;   /* the points in hand; slots past `count` repeat the last of them */
    bool more;             /* a whole batch follows */
    simd_complex *unused;  /* what simd_take() has left */
    double complex *plain; /* room for LAPACK's operands */
    int *pivots;
    size_t failed_slot; /* set by a step that fails */
} simd_work;

/* Handles the points of `work`. It may run in any thread and order. */
typedef bool simd_step(simd_work *work, const void *context);

typedef struct simd_job {
    simd_step *step;
    const void *context;
    size_t points;
    size_t size;     /* no matrix has more rows or columns than this */
    size_t matrices; /* a step takes at most this many times size * size elements */
} simd_job;

/* Runs a job, in parallel if it is large. If a step fails: LC_ERROR_DATA with no message, and the
 * lowest such point in `*failed_point`. */
lc_status simd_sweep(const simd_job *job, size_t *failed_point, lc_error *error);

/* Uninitialised, and valid until the step ends. */
static inline simd_matrix simd_take(simd_work *work, size_t rows, size_t columns)
{
    const simd_matrix taken = {work->unused, rows, columns, columns};
    work->unused += rows * columns;
    return taken;
}

static inline size_t simd_point(const simd_work *work, size_t slot)
{
    return work->first + (slot < work->count ? slot : work->count - 1);
}

static inline simd_complex *simd_at(simd_matrix matrix, size_t row, size_t column)
{
    return matrix.at + row * matrix.stride + column;
}

static inline simd_matrix simd_block(simd_matrix matrix, size_t row, size_t column, size_t rows,
                                     size_t columns)
{
    return (simd_matrix){simd_at(matrix, row, column), rows, columns, matrix.stride};
}

static inline double complex simd_get(const simd_complex *element, size_t slot)
{
    return element->re[slot] + I * element->im[slot];
}

static inline void simd_set(simd_complex *element, size_t slot, double complex value)
{
    element->re[slot] = creal(value);
    element->im[slot] = cimag(value);
}

static inline double simd_power(const simd_complex *element, size_t slot)
{
    return element->re[slot] * element->re[slot] + element->im[slot] * element->im[slot];
}

/* Unlike a plain assignment, this lets the compiler keep a local element in vector registers. */
static inline void simd_assign(simd_complex *restrict to, const simd_complex *from)
{
    FOR_EACH_SLOT (slot) {
        to->re[slot] = from->re[slot];
        to->im[slot] = from->im[slot];
    }
}

/* sum += x y */
static inline void simd_add_product(simd_complex *restrict sum, const simd_complex *x,
                                    const simd_complex *y)
{
    FOR_EACH_SLOT (slot) {
        sum->re[slot] += x->re[slot] * y->re[slot] - x->im[slot] * y->im[slot];
        sum->im[slot] += x->re[slot] * y->im[slot] + x->im[slot] * y->re[slot];
    }
}

/* sum += x conj(y) */
static inline void simd_add_conjugate_product(simd_complex *restrict sum, const simd_complex *x,
                                              const simd_complex *y)
{
    FOR_EACH_SLOT (slot) {
        sum->re[slot] += x->re[slot] * y->re[slot] + x->im[slot] * y->im[slot];
        sum->im[slot] += x->im[slot] * y->re[slot] - x->re[slot] * y->im[slot];
    }
}

/* The points in hand, from and to an array of [point][row][column] that starts at point 0. */
simd_matrix simd_load(simd_work *work, const double complex *matrices, size_t rows, size_t columns);
void simd_store(const simd_work *work, simd_matrix matrix, double complex *matrices);

/* One slot, to and from a row-major matrix. */
void simd_extract(simd_matrix matrix, size_t slot, double complex *plain);
void simd_insert(simd_matrix matrix, size_t slot, const double complex *plain);

/* Every slot, from one row-major matrix. */
void simd_fill(simd_matrix matrix, const double complex *plain);
void simd_zero(simd_matrix matrix);
void simd_copy(simd_matrix to, simd_matrix from);
/* matrix = factor * matrix + diagonal * I */
void simd_scale_shift(simd_matrix matrix, double factor, double diagonal);

/* out = a b, and out += a b. `out` overlaps neither. */
void simd_multiply(const simd_work *work, simd_matrix out, simd_matrix a, simd_matrix b);
void simd_multiply_add(const simd_work *work, simd_matrix out, simd_matrix a, simd_matrix b);

/* x = a^-1 b, for `a` scaled so that its entries are of order 1; false if it is singular. `x`
 * overlaps neither. Borrows as many elements from `work` as `a` has. */
bool simd_solve(simd_work *work, simd_matrix x, simd_matrix a, simd_matrix b);

/* The same, but a singular system that still has solutions gets the least of them. That is the
 * physical answer where a wave is trapped and nothing feeds it. */
bool simd_solve_least(simd_work *work, simd_matrix x, simd_matrix a, simd_matrix b);

#endif

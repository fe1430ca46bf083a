/* Small real matrices, with a row and a column for each wire of a cross-section. */
#ifndef MODEL_FIELD_REAL_MATRIX_H
#define MODEL_FIELD_REAL_MATRIX_H

#include "base/error.h"

enum {
    REAL_MATRIX_MOST = 15
};

typedef struct real_matrix {
    size_t size;
    double at[REAL_MATRIX_MOST][REAL_MATRIX_MOST];
} real_matrix;

/* a * first + b * second */
real_matrix real_matrix_sum(double a, const real_matrix *first, double b,
                            const real_matrix *second);
real_matrix real_matrix_scaled(double factor, const real_matrix *matrix);
real_matrix real_matrix_product(const real_matrix *left, const real_matrix *right);
/* outer * inner * outer */
real_matrix real_matrix_sandwich(const real_matrix *outer, const real_matrix *inner);

/* Of the symmetric part. The values rise, and those below 0 become 0; the vectors are columns. */
lc_status real_matrix_eigen(const real_matrix *matrix, double *values, real_matrix *vectors,
                            lc_error *error);
/* In place, through real_matrix_eigen(). A power of 1 gives the nearest positive semidefinite
 * matrix. */
lc_status real_matrix_raise(real_matrix *matrix, double power, lc_error *error);

#endif

#include "model/field/real_matrix.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>

real_matrix real_matrix_sum(double a, const real_matrix *first, double b, const real_matrix *second)
{
    real_matrix sum = {.size = first->size};
    for (size_t row = 0; row < sum.size; row++) {
        for (size_t column = 0; column < sum.size; column++) {
            sum.at[row][column] = a * first->at[row][column] + b * second->at[row][column];
        }
    }
    return sum;
}

real_matrix real_matrix_scaled(double factor, const real_matrix *matrix)
{
    return real_matrix_sum(factor, matrix, 0, matrix);
}

static real_matrix product(const real_matrix *left, const real_matrix *right,
                           CBLAS_TRANSPOSE turn_right)
{
    real_matrix result = {.size = left->size};
    const int n = (int)left->size;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, turn_right, n, n, n, 1, left->at[0], REAL_MATRIX_MOST,
                right->at[0], REAL_MATRIX_MOST, 0, result.at[0], REAL_MATRIX_MOST);
    return result;
}

real_matrix real_matrix_product(const real_matrix *left, const real_matrix *right)
{
    return product(left, right, CblasNoTrans);
}

real_matrix real_matrix_sandwich(const real_matrix *outer, const real_matrix *inner)
{
    const real_matrix half = product(outer, inner, CblasNoTrans);
    return product(&half, outer, CblasNoTrans);
}

lc_status real_matrix_eigen(const real_matrix *matrix, double *values, real_matrix *vectors,
                            lc_error *error)
{
    *vectors = (real_matrix){.size = matrix->size};
    for (size_t row = 0; row < matrix->size; row++) {
        for (size_t column = 0; column < matrix->size; column++) {
            vectors->at[row][column] = (matrix->at[row][column] + matrix->at[column][row]) / 2;
        }
    }
    if (LAPACKE_dsyev(LAPACK_ROW_MAJOR, 'V', 'U', (int)matrix->size, vectors->at[0],
                      REAL_MATRIX_MOST, values) != 0) {
        return error_set(error, LC_ERROR_DATA,
                         "the eigenmodes of this cross-section cannot be found");
    }
    for (size_t i = 0; i < matrix->size; i++) {
        values[i] = fmax(values[i], 0);
    }
    return LC_OK;
}

lc_status real_matrix_raise(real_matrix *matrix, double power, lc_error *error)
{
    double values[REAL_MATRIX_MOST];
    real_matrix vectors;
    TRY(real_matrix_eigen(matrix, values, &vectors, error));
    for (size_t column = 0; column < matrix->size; column++) {
        const double root = pow(values[column], power / 2);
        for (size_t row = 0; row < matrix->size; row++) {
            vectors.at[row][column] *= root;
        }
    }
    *matrix = product(&vectors, &vectors, CblasTrans);
    return LC_OK;
}

/* Eigenmodes of a multiconductor line: the eigenvectors V of its transfer matrix,
 * T = V diag(exp(-+ gamma l)) V^-1, with gamma l in nepers and radians. Paul, "Analysis of
 * Multiconductor Transmission Lines", 2008. */
#ifndef NETWORK_RESAMPLE_EIGENMODES_H
#define NETWORK_RESAMPLE_EIGENMODES_H

#include "network/network.h"

typedef struct eigenmode {
    bool forward;
    double loss, phase; /* nepers and radians over the line, with the whole turns */
    double mismatch;    /* the share of its power that a port sees going the other way */
} eigenmode;

/* Follows the modes up the band. Matrices are square, of the line's ports, and stored by columns;
 * a column holds the forward waves on each wire and then the backward ones. */
typedef struct eigenmodes {
    const lc_network *network;
    const double *delays;
    double complex *transfer; /* from the waves at the near end to those at the far end */
    double complex *vectors;
    eigenmode *modes;
    double noise; /* rms, in a term of the network */
    bool found;   /* at some frequency so far, which is `found_hz` */
    double found_hz;
    double complex *inverse, *earlier_vectors, *correction, *spare, *values, *lapack_work;
    eigenmode *earlier_modes;
    double *lapack_real;
    int *pivots;
} eigenmodes;

lc_status eigenmodes_start(arena *memory, const lc_network *network, const double *delays,
                           eigenmodes *tracker, lc_error *error);

/* Sets `transfer`. False if the line passes nothing there. */
bool eigenmodes_set_transfer(eigenmodes *tracker, size_t point);
/* Then sets `vectors` and `modes`. Points must come in rising order. */
bool eigenmodes_find(eigenmodes *tracker, size_t point);

/* b = a^-1 b, by columns, which spoils `a`. False if the result is not finite. */
bool eigenmodes_solve(eigenmodes *tracker, double complex *a, double complex *b);

/* out = a b, by columns. */
void eigenmodes_multiply(size_t size, const double complex *a, const double complex *b,
                         double complex *out);

#endif

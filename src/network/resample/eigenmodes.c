#include "network/resample/eigenmodes.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

/* The last eigenvectors are kept while they leave no more than this off the diagonal. */
#define SAME_VECTORS 2e-6

/* A larger change than this is no longer a correction. */
#define MOST_CORRECTION 0.2

/* Eigenvalues of a forward and a backward mode that are this near belong to a half-wave line. */
#define HALF_WAVE_GAP 0.7
#define NOISE_DEVIATIONS 4

enum {
    MOST_ROUNDS = 4,
    LAPACK_WORK_PER_PORT = 4
};

/* A line is reciprocal, so Sij - Sji is noise. Of the noisiest term. */
static double find_noise(const lc_network *network)
{
    double most = 0;
    for (size_t row = 0; row < network->ports; row++) {
        for (size_t column = 0; column < row; column++) {
            double sum = 0;
            for (size_t point = 0; point < network->points; point++) {
                sum += complex_power(network_at(network, point, row, column) -
                                     network_at(network, point, column, row));
            }
            most = fmax(most, sum);
        }
    }
    return sqrt(most / (2 * (double)network->points));
}

lc_status eigenmodes_start(arena *memory, const lc_network *network, const double *delays,
                           eigenmodes *tracker, lc_error *error)
{
    const size_t ports = network->ports;
    *tracker = (eigenmodes){.network = network, .delays = delays, .noise = find_noise(network)};
    double complex **matrices[] = {&tracker->transfer,   &tracker->vectors,
                                   &tracker->inverse,    &tracker->earlier_vectors,
                                   &tracker->correction, &tracker->spare};
    /* Each has a spare column, which OpenBLAS 0.3.21 may read. */
    for (size_t i = 0; i < COUNT_OF(matrices); i++) {
        *matrices[i] = arena_array(memory, ports * (ports + 1), sizeof(double complex));
    }
    tracker->values = arena_array(memory, ports, sizeof *tracker->values);
    tracker->lapack_work =
        arena_array(memory, LAPACK_WORK_PER_PORT * ports, sizeof(double complex));
    tracker->lapack_real = arena_array(memory, 2 * ports, sizeof *tracker->lapack_real);
    tracker->modes = arena_array(memory, ports, sizeof *tracker->modes);
    tracker->earlier_modes = arena_array(memory, ports, sizeof *tracker->modes);
    tracker->pivots = arena_array(memory, ports, sizeof *tracker->pivots);
    return arena_status(memory, error);
}

void eigenmodes_multiply(size_t size, const double complex *a, const double complex *b,
                         double complex *out)
{
    const double complex one = 1;
    const double complex zero = 0;
    const int n = (int)size;
    cblas_zgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, &one, a, n, b, n, &zero, out,
                n);
}

/* LAPACK reports only a pivot that is exactly zero, and a tiny one overflows. */
bool eigenmodes_solve(eigenmodes *tracker, double complex *a, double complex *b)
{
    const size_t ports = tracker->network->ports;
    const int size = (int)ports;
    bool finite =
        LAPACKE_zgesv_work(LAPACK_COL_MAJOR, size, size, a, size, tracker->pivots, b, size) == 0;
    for (size_t i = 0; i < ports * ports; i++) {
        finite = finite && isfinite(creal(b[i]) + cimag(b[i]));
    }
    return finite;
}

/* b = S a, rearranged:  [I, -S22; 0, S12] [b2; a2] = [S21, 0; -S11, I] [a1; b1]. */
bool eigenmodes_set_transfer(eigenmodes *tracker, size_t point)
{
    const lc_network *network = tracker->network;
    const size_t ports = network->ports;
    const size_t wires = ports / 2;
    double complex *left = tracker->spare;
    for (size_t column = 0; column < ports; column++) {
        for (size_t row = 0; row < ports; row++) {
            const double complex s = network_at(network, point, (row + wires) % ports, column);
            const double complex term = row < wires ? s : -s;
            left[column * ports + row] = column < wires ? row == column : -term;
            tracker->transfer[column * ports + row] = column < wires ? term : row == column;
        }
    }
    return eigenmodes_solve(tracker, left, tracker->transfer);
}

static bool invert_vectors(eigenmodes *tracker)
{
    const size_t ports = tracker->network->ports;
    memcpy(tracker->spare, tracker->vectors, ports * ports * sizeof *tracker->spare);
    memset(tracker->inverse, 0, ports * ports * sizeof *tracker->inverse);
    for (size_t port = 0; port < ports; port++) {
        tracker->inverse[port * ports + port] = 1;
    }
    return eigenmodes_solve(tracker, tracker->spare, tracker->inverse);
}

/* With D = V^-1 M V nearly diagonal, V (I + X) is nearer still, for Xij = Dij / (Djj - Dii). Leaves
 * I + X in `correction`, and returns the largest |Xij|^2: 0 if the vectors are good as they are. */
static double find_correction(eigenmodes *tracker)
{
    const size_t ports = tracker->network->ports;
    double complex *terms = tracker->correction;
    eigenmodes_multiply(ports, tracker->transfer, tracker->vectors, tracker->spare);
    eigenmodes_multiply(ports, tracker->inverse, tracker->spare, terms);
    for (size_t mode = 0; mode < ports; mode++) {
        tracker->values[mode] = terms[mode * ports + mode];
    }
    double largest = 0;
    for (size_t column = 0; column < ports; column++) {
        for (size_t row = 0; row < ports; row++) {
            double complex *term = &terms[column * ports + row];
            if (row == column || complex_power(*term) < SAME_VECTORS * SAME_VECTORS) {
                *term = row == column;
                continue;
            }
            *term /= tracker->values[column] - tracker->values[row];
            const double power = complex_power(*term);
            largest = power <= largest ? largest : isnan(power) ? INFINITY : power;
        }
    }
    return largest;
}

/* Starts from the vectors of the frequency before. That is quicker than solving afresh, and it is
 * the only way where a lossless line is a whole number of half waves and hides its impedance. */
static bool follow_vectors(eigenmodes *tracker)
{
    const size_t ports = tracker->network->ports;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        const double size = find_correction(tracker);
        if (size == 0 || size > MOST_CORRECTION * MOST_CORRECTION) {
            return size == 0;
        }
        eigenmodes_multiply(ports, tracker->vectors, tracker->correction, tracker->spare);
        for (size_t first = 0; first < ports * ports; first += ports) {
            const double scale = 1 / cblas_dznrm2((int)ports, tracker->spare + first, 1);
            for (size_t i = first; i < first + ports; i++) {
                tracker->vectors[i] = scale * tracker->spare[i];
            }
        }
        if (!invert_vectors(tracker)) {
            return false;
        }
    }
    return false;
}

/* A line of whole half waves hardly reflects, whatever its impedance, so noise there would pass for
 * a large mismatch or NEXT. Between such modes, terms of V^-1 M V that noise explains are dropped,
 * which keeps the impedance of the frequencies before. */
static void drop_half_wave_noise(eigenmodes *tracker)
{
    const size_t ports = tracker->network->ports;
    const eigenmode *modes = tracker->modes;
    double complex *terms = tracker->correction;
    eigenmodes_multiply(ports, tracker->transfer, tracker->vectors, tracker->spare);
    eigenmodes_multiply(ports, tracker->inverse, tracker->spare, terms);
    bool is_changed = false;
    for (size_t i = 0; i < ports * ports; i++) {
        const size_t row = i % ports;
        const size_t column = i / ports;
        if (modes[row].forward != modes[column].forward && modes[row].phase > PI / 2 &&
            cabs(terms[row * (ports + 1)] - terms[column * (ports + 1)]) < HALF_WAVE_GAP &&
            cabs(terms[i]) < NOISE_DEVIATIONS * tracker->noise) {
            terms[i] = 0;
            is_changed = true;
        }
    }
    if (is_changed) {
        eigenmodes_multiply(ports, terms, tracker->inverse, tracker->spare);
        eigenmodes_multiply(ports, tracker->vectors, tracker->spare, tracker->transfer);
    }
}

static bool solve_vectors(eigenmodes *tracker)
{
    const size_t ports = tracker->network->ports;
    const int size = (int)ports;
    memcpy(tracker->spare, tracker->transfer, ports * ports * sizeof *tracker->spare);
    return LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'V', size, tracker->spare, size,
                              tracker->values, NULL, 1, tracker->vectors, size,
                              tracker->lapack_work, LAPACK_WORK_PER_PORT * size,
                              tracker->lapack_real) == 0 &&
           invert_vectors(tracker);
}

/* The phase at the last frequency of the mode that looked most like this one. */
static double earlier_phase(const eigenmodes *tracker, const double complex *vector)
{
    const size_t ports = tracker->network->ports;
    double best = -1;
    double phase = 0;
    for (size_t mode = 0; tracker->found && mode < ports; mode++) {
        double complex overlap = 0;
        for (size_t row = 0; row < ports; row++) {
            overlap += vector[row] * conj(tracker->earlier_vectors[mode * ports + row]);
        }
        if (complex_power(overlap) > best) {
            best = complex_power(overlap);
            phase = tracker->earlier_modes[mode].phase;
        }
    }
    return phase;
}

/* Eigenvectors have unit length. A mode goes the way that it carries power, or else the way it
 * decays. */
static eigenmode describe_mode(const eigenmodes *tracker, size_t mode, double hz, bool followed)
{
    const size_t ports = tracker->network->ports;
    const double complex *vector = tracker->vectors + mode * ports;
    const double complex exponent = clog(tracker->values[mode]);
    double forward_power = 0;
    double delay = 0;
    for (size_t wire = 0; wire < ports / 2; wire++) {
        forward_power += complex_power(vector[wire]);
        delay += (complex_power(vector[wire]) + complex_power(vector[ports / 2 + wire])) *
                 tracker->delays[wire];
    }
    const bool forward = 2 * forward_power - 1 - creal(exponent) > 0;
    const double complex travel = forward ? -exponent : exponent;
    const double earlier =
        followed ? tracker->earlier_modes[mode].phase : earlier_phase(tracker, vector);
    const double expected = earlier + 2 * PI * (hz - tracker->found_hz) * delay;
    return (eigenmode){forward, creal(travel),
                       expected + remainder(cimag(travel) - expected, 2 * PI),
                       forward ? 1 - forward_power : forward_power};
}

bool eigenmodes_find(eigenmodes *tracker, size_t point)
{
    const size_t ports = tracker->network->ports;
    const double hz = tracker->network->frequency[point];
    memcpy(tracker->earlier_vectors, tracker->vectors, ports * ports * sizeof *tracker->vectors);
    memcpy(tracker->earlier_modes, tracker->modes, ports * sizeof *tracker->modes);
    if (tracker->found && tracker->noise > SAME_VECTORS) {
        drop_half_wave_noise(tracker);
    }
    const bool followed = tracker->found && follow_vectors(tracker);
    if (!followed && !solve_vectors(tracker)) {
        return false;
    }
    for (size_t mode = 0; mode < ports; mode++) {
        tracker->modes[mode] = describe_mode(tracker, mode, hz, followed);
    }
    tracker->found = true;
    tracker->found_hz = hz;
    return true;
}

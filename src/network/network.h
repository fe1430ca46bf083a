/* The N-port: S-parameters over frequency.
 *
 * Most functions take a network in wire order. Of its 2W ports, port w is the near end of wire w
 * and port W + w is the far end, and all are at REFERENCE_OHM. Its near-to-near terms are then
 * return loss and NEXT, and its near-to-far terms are insertion loss and FEXT. */
#ifndef NETWORK_NETWORK_H
#define NETWORK_NETWORK_H

#include <complex.h>
#include <math.h>

#include "base/notes.h"
#include "lanecheck/network.h"
#include "network/doubts.h"
#include "network/grid.h"

#define REFERENCE_OHM 50.0

/* How far a loss can be trusted. All zeros for one that was measured or computed. */
typedef struct loss_basis {
    bool invented;          /* none was given, and a placeholder stands in */
    const char *assumption; /* static text, if it rests on an assumed default */
    double from_hz, to_hz;  /* it is extrapolated outside these; 0 for no such bound */
} loss_basis;

/* What a network's numbers do not know; see unknown.h. All zeros if they know everything. */
typedef struct network_gaps {
    bool *unmeasured;    /* NULL, or [row][column], in the network's `memory` */
    unsigned unmodelled; /* a bit for each modelled_effect that none of its segments had */
    unsigned omitted;    /* and for each that some segment left out */
    loss_basis loss;
    bool blocks_dc;
    source_doubts doubts;
} network_gaps;

/* What each thru is, where the numbers cannot show it. */
typedef enum thru_kind {
    THRU_UNSTATED,
    THRU_WIRE,
    THRU_DIFFERENTIAL /* a pair's differential mode */
} thru_kind;

struct lc_network {
    size_t ports, points;
    double *frequency;       /* Hz, strictly rising */
    double complex *s;       /* [point][row][column] */
    double *reference;       /* ohm, one for each port */
    const char **port_names; /* NULL, or one for each port, which may be NULL; in `memory` */
    network_gaps gaps;
    thru_kind thrus;
    double native_ohm; /* the mean of complex or varying references that it was renormalised from,
                          or 0 */
    arena memory;
    notes warnings; /* what reading or assembling it had to repair or assume */
    notes remarks;  /* what is worth knowing besides */
    notes sources;  /* the paths it was made from, which must not be written over */
};

/* All zeros, at REFERENCE_OHM. `frequency`, `s` and `reference` are released with free(). */
lc_status network_new(size_t ports, size_t points, lc_network **network, lc_error *error);
lc_status network_new_on(size_t ports, frequency_grid grid, lc_network **network, lc_error *error);
/* Keeps the points from `first` up to `end`, which is left out. */
void network_keep_points(lc_network *network, size_t first, size_t end);
/* Exchanges the frequencies and matrices of two networks with the same ports. */
void network_swap_samples(lc_network *one, lc_network *other);
/* The numbers and references alone. */
lc_status network_copy(const lc_network *original, lc_network **copy, lc_error *error);

static inline double complex *network_matrix(const lc_network *network, size_t point)
{
    return network->s + point * network->ports * network->ports;
}

static inline double complex network_at(const lc_network *network, size_t point, size_t row,
                                        size_t column)
{
    return network_matrix(network, point)[row * network->ports + column];
}

static inline frequency_grid network_grid(const lc_network *network)
{
    return (frequency_grid){network->frequency, network->points};
}

/* The points from `first` up to `end`, which is left out. It owns nothing, so is not freed. */
static inline lc_network network_slice(const lc_network *network, size_t first, size_t end)
{
    return (lc_network){.ports = network->ports,
                        .points = end - first,
                        .frequency = network->frequency + first,
                        .s = network_matrix(network, first),
                        .reference = network->reference};
}

static inline double complex_power(double complex wave)
{
    return creal(wave) * creal(wave) + cimag(wave) * cimag(wave);
}

/* The power that leaves all the ports, for a unit wave into one. */
static inline double network_power_from(const lc_network *network, size_t point, size_t port)
{
    double power = 0;
    for (size_t row = 0; row < network->ports; row++) {
        power += complex_power(network_at(network, point, row, port));
    }
    return power;
}

/* What a delay multiplies a wave by. */
static inline double complex delay_phasor(double hz, double delay)
{
    const double angle = -2 * PI * hz * delay;
    return cos(angle) + I * sin(angle);
}

static inline bool network_is_unmeasured(const lc_network *network, size_t row, size_t column)
{
    return network->gaps.unmeasured && network->gaps.unmeasured[row * network->ports + column];
}

static inline size_t network_wires(const lc_network *network)
{
    return network->ports / 2;
}

#endif

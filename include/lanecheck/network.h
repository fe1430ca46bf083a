/* S-parameters of an N-port over frequency. Ports and points count from 0. */
#ifndef LANECHECK_NETWORK_H
#define LANECHECK_NETWORK_H

#include "lanecheck/status.h"

typedef struct lc_network lc_network;

typedef struct lc_complex {
    double re, im;
} lc_complex;

/* Copies `points` rising frequencies in Hz and as many row-major matrices of `ports` by `ports`,
 * all at one reference. The caller frees `*network`. */
LC_API lc_status lc_network_create(size_t ports, size_t points, const double *frequency_hz,
                                   const lc_complex *s, double reference_ohm, lc_network **network,
                                   lc_error *error);

/* How S-parameters are defined. At a real reference all three agree. */
typedef enum lc_waves {
    LC_WAVES_POWER = 0,     /* Kurokawa's */
    LC_WAVES_PSEUDO = 1,    /* Marks and Williams's */
    LC_WAVES_TRAVELLING = 2 /* (V + Z I) / (2 sqrt Z), as field solvers give them */
} lc_waves;

/* The same with a reference for each point and port, `reference_ohm[point * ports + port]`. They
 * are kept if all are real and constant over frequency; otherwise it is renormalised to 50 ohm. */
LC_API lc_status lc_network_create_referred(size_t ports, size_t points, const double *frequency_hz,
                                            const lc_complex *s, const lc_complex *reference_ohm,
                                            lc_waves waves, lc_network **network, lc_error *error);
LC_API void lc_network_free(lc_network *network);

/* An index out of range gives NAN. */
LC_API size_t lc_network_ports(const lc_network *network);
LC_API size_t lc_network_points(const lc_network *network);
LC_API double lc_network_frequency_hz(const lc_network *network, size_t point);
LC_API double lc_network_reference_ohm(const lc_network *network, size_t port);
LC_API lc_complex lc_network_s(const lc_network *network, size_t point, size_t row, size_t column);
/* Fills arrays laid out as lc_network_create() takes them. Either may be NULL. */
LC_API void lc_network_samples(const lc_network *network, double *frequency_hz, lc_complex *s);

/* What had to be repaired or assumed to make the network; NULL past the last. */
LC_API const char *lc_network_warning(const lc_network *network, size_t index);
/* Likewise, what is worth knowing but no cause for doubt, such as a cascade's port maps. */
LC_API const char *lc_network_remark(const lc_network *network, size_t index);

/* Changes the reference of every port. */
LC_API lc_status lc_network_renormalise(lc_network *network, double reference_ohm, lc_error *error);

/* Joins the far end of `first` to the near end of `second`. In both, the first half of the ports
 * are near and the rest far, in the same wire order; both have the same grid and one reference.
 * The caller frees `*joined`. (A channel joins networks that differ in any of these.) */
LC_API lc_status lc_network_cascade(const lc_network *first, const lc_network *second,
                                    lc_network **joined, lc_error *error);

#endif

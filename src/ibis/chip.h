/* One end of a link from an IBIS file: a buffer's linear equivalent and its package. */
#ifndef IBIS_CHIP_H
#define IBIS_CHIP_H

#include "ibis/equivalent.h"
#include "ibis/package_model.h"

/* What a fit can be poor in. A key set by hand makes the caveats on its aspect moot. */
typedef enum ibis_aspect {
    IBIS_GENERAL,
    IBIS_IMPEDANCE,
    IBIS_EDGE,
    IBIS_TERMINATION,
    IBIS_PACKAGE,
    IBIS_ASPECTS
} ibis_aspect;

typedef struct ibis_chip {
    const char *path;
    checksum sum;
    const char *model, *type;
    const char *component, *pins[2], *series; /* any may be NULL */
    ibis_equivalent corners[IBIS_CORNERS];
    ibis_package package;
    ibis_criteria criteria;
    notes caveats[IBIS_ASPECTS]; /* those that hold at every corner */
    arena memory;
} ibis_chip;

/* `source` is the common mode that drives a receiver; NULL lets its clamps find their own. `chip`
 * does not point into the index, and is left fit for ibis_chip_free() whatever is returned. */
lc_status ibis_chip_load(const ibis_index *index, const ibis_request *request,
                         const thevenin *source, ibis_chip *chip, lc_error *error);
void ibis_chip_free(ibis_chip *chip);

/* Adds what is in doubt about one aspect at one corner. */
void ibis_chip_caveats(const ibis_chip *chip, ibis_corner corner, ibis_aspect aspect,
                       notes *caveats);

/* Whether the two corners give the link anything different. */
bool ibis_corners_differ(const ibis_chip *chip, ibis_corner first, ibis_corner second);

#endif

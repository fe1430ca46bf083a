/* The package of a pair of pins: a [Package Model], else the [Pin] columns, else [Package]. */
#ifndef IBIS_PACKAGE_MODEL_H
#define IBIS_PACKAGE_MODEL_H

#include "ibis/choice.h"

/* For one wire: the mean of the two pins, in the odd mode if the file couples them. */
typedef struct ibis_package {
    ibis_value elements[IBIS_ELEMENTS]; /* 0 where the file has none */
    const char *keyword;                /* that it comes from; NULL if the file has no package */
    const char *path;                   /* of a .pkg file that was read, or NULL */
    checksum sum;                       /* of that file */
} ibis_package;

/* Its texts live in `memory`. */
lc_status ibis_read_package(arena *memory, const ibis_index *index, const ibis_choice *choice,
                            ibis_package *package, notes *caveats, lc_error *error);

#endif

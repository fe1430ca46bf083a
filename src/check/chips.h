/* The two chips of a link, from the IBIS files that its keys name. */
#ifndef CHECK_CHIPS_H
#define CHECK_CHIPS_H

#include "check/result.h"
#include "ibis/chip_cache.h"

typedef enum link_end {
    END_TX,
    END_RX,
    LINK_ENDS
} link_end;

typedef struct link_chips {
    const settings *typed;            /* the user's own keys */
    const ibis_chip *chip[LINK_ENDS]; /* NULL at an end that has no IBIS file */
    ibis_corner corner[LINK_ENDS];
} link_chips;

/* Whether any key of ibis_link_keys is set. */
bool chips_are_named(const settings *typed);

/* At typ. `chips` points into `typed` and `cache`. */
lc_status chips_load(const settings *typed, chip_cache *cache, link_chips *chips, lc_error *error);

/* A copy of the typed keys, with the chips' values for those that are not among them. The caller
 * frees it whatever this returns. */
lc_status chips_settings(const link_chips *chips, settings *values, lc_error *error);

bool chips_want_worst(const link_chips *chips);

/* These two take NULL for a link with no chips. The first says which models were used; the second
 * adds what is in doubt about them to a simulated row. */
void chips_add_remarks(const link_chips *chips, notes *remarks);
void chips_add_caveats(const link_chips *chips, lc_result *result, check_row *row);

#endif

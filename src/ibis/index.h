/* What an IBIS file holds, without its tables: components, pins, and the names of models. */
#ifndef IBIS_INDEX_H
#define IBIS_INDEX_H

#include "base/arena.h"
#include "ibis/lines.h"

/* The R, L and C of a package. */
typedef enum ibis_element {
    IBIS_R,
    IBIS_L,
    IBIS_C,
    IBIS_ELEMENTS
} ibis_element;

/* The rows of several keywords. The `owner` of each is the section that it stands in. */
typedef enum ibis_entry_kind {
    IBIS_COMPONENT,   /* `other` is its [Package Model], or NULL */
    IBIS_PIN,         /* `other` is its signal; supply and unused pins are left out */
    IBIS_DIFF_PIN,    /* `other` is the inverting pin */
    IBIS_SERIES_PINS, /* `other` is the second pin */
    IBIS_MODEL,       /* `other` is its Model_type, or NULL */
    IBIS_SUBMODEL,
    IBIS_ADDED_SUBMODEL, /* `other` is its mode */
    IBIS_SELECTOR,
    IBIS_SELECTED,
    IBIS_PACKAGE_MODEL,
    IBIS_ENTRY_KINDS
} ibis_entry_kind;

typedef struct ibis_entry {
    const char *name, *other;
    const char *model; /* of a pin, or between series pins */
    const struct ibis_entry *owner;
    const struct ibis_entry *next; /* of its kind, in the file's order */
    size_t line;
    bool needs_ami;              /* a model */
    bool has_launch_delay;       /* a differential pair */
    bool has_interconnect_model; /* a component */
    ibis_value *package;         /* IBIS_ELEMENTS of them, each NAN if not given; or NULL */
} ibis_entry;

typedef struct ibis_index {
    ibis_source source;
    checksum sum;
    const char *version; /* or NULL */
    const ibis_entry *first[IBIS_ENTRY_KINDS];
    arena memory;
} ibis_index;

/* Leaves `index` fit for ibis_index_free(), whatever it returns. */
lc_status ibis_index_read(const ibis_source *source, ibis_index *index, lc_error *error);
void ibis_index_free(ibis_index *index);

/* By its exact name, else by one that differs in letter case; NULL if there is none. With an
 * `owner`, only among its entries. */
const ibis_entry *ibis_find(const ibis_index *index, ibis_entry_kind kind, const ibis_entry *owner,
                            const char *name);

/* What a model's type lets it do. */
bool ibis_can_drive(const ibis_entry *model);
bool ibis_can_receive(const ibis_entry *model);
/* Whether the type holds `part`, which is in lower case: "ecl", "open", "series". */
bool ibis_type_has(const ibis_entry *model, const char *part);

#endif

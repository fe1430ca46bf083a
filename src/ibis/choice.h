/* From the names that a user gives to the component, pins and model that they mean. */
#ifndef IBIS_CHOICE_H
#define IBIS_CHOICE_H

#include "base/notes.h"
#include "ibis/index.h"

typedef enum ibis_use {
    IBIS_AS_DRIVER,
    IBIS_AS_RECEIVER,
    IBIS_AS_IT_CAN /* for `info` */
} ibis_use;

typedef struct ibis_request {
    ibis_use use;
    const char *component, *pin, *model; /* any may be NULL */
} ibis_request;

typedef struct ibis_choice {
    const ibis_entry *model;
    const ibis_entry *component; /* NULL if the file has none */
    const ibis_entry *pins[2];   /* the pair; either is NULL if it is not known */
    const ibis_entry *series;    /* the model between the pins, or NULL */
} ibis_choice;

/* What had to be chosen for the user goes in `caveats`. An error lists what would do. */
lc_status ibis_choose(const ibis_index *index, const ibis_request *request, ibis_choice *choice,
                      notes *caveats, lc_error *error);

#endif

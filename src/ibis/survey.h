/* What `info` tells of an IBIS file: its index, and one buffer if a pin or model is named. */
#ifndef IBIS_SURVEY_H
#define IBIS_SURVEY_H

#include "base/config/settings.h"
#include "ibis/chip.h"

typedef struct ibis_survey {
    ibis_index index;
    const ibis_entry *component; /* the one that was named, or NULL for all */
    bool has_chip;
    ibis_chip chip;
    notes caveats; /* at typ */
} ibis_survey;

/* `values` has the keys of ibis_file_keys. `*survey` is for ibis_survey_free(), even on failure. */
lc_status ibis_survey_read(const char *path, const settings *values, ibis_survey **survey,
                           lc_error *error);
void ibis_survey_free(ibis_survey *survey);

/* A row of [Diff Pin] with what [Pin] says of it. */
typedef struct ibis_pair {
    const char *component, *pin, *inverting_pin;
    const char *signal, *model; /* NULL if [Pin] lacks the pin */
} ibis_pair;

/* The pair after `*row`, which starts as NULL. False at the end. */
bool ibis_survey_next_pair(const ibis_survey *survey, const ibis_entry **row, ibis_pair *pair);

#endif

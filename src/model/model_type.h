/* The interface that each kind of model implements, and the helpers that read its defaults. */
#ifndef MODEL_MODEL_TYPE_H
#define MODEL_MODEL_TYPE_H

#include "model/model.h"
#include "network/mixed_mode.h"

enum {
    MODEL_MOST_LANES = 64
};

#define LENGTH_KEY(key, least, most, value, text)                                             \
    {                                                                                         \
        .name = (key), .type = KEY_QUANTITY, .ranges = {{DIMENSION_LENGTH, (least), (most)}}, \
        .fallback = (value), .help = (text)                                                   \
    }
#define LANES_KEY(most, value)                                                         \
    {                                                                                  \
        .name = "lanes", .type = KEY_COUNT, .ranges = {{DIMENSION_NUMBER, 1, (most)}}, \
        .fallback = (value), .help = "pairs or trios side by side"                     \
    }

struct model {
    const struct model_type *type;
    model_facts facts;
    lane_layout layout;
    union {
        const struct cable *cable;
        const struct coupled_line *line;
        const struct shunt *shunt;
        const struct series *series;
        const struct stub *stub;
        const struct choke *choke;
        const struct via *via;
        const double *wire_delays;
    } as; /* in `memory` */
    arena memory;
};

/* The arguments of model_create(). */
typedef struct model_job {
    const model_request *request;
    settings *values;
    notes *warnings, *remarks;
    lc_error *error;
    const char *data_file; /* of the model's type */
} model_job;

typedef struct model_type {
    model_kind kind;
    const char *data_file; /* has its defaults, under its name; NULL for data/models.yaml */
    /* May be NULL. The lanes that keys other than `lanes` imply, or 0. */
    size_t (*count_lanes)(const settings *values, size_t wires_per_lane);
    /* `made` comes with its layout, and with facts that say nothing. */
    lc_status (*create)(const model_job *job, model *made);
    /* `network` comes as zeros, on its grid. */
    lc_status (*fill)(const model *source, lc_network *network, lc_error *error);
} model_type;

extern const model_type trace_type, via_type, cable_type, skew_type, reference_type;

/* As model_count_lanes(). */
size_t model_type_lanes(const model_type *type, const settings *values, size_t wires_per_lane);

/* Gives the key `name` a default, which does not replace the user's value. */
lc_status job_default_text(const model_job *job, const char *name, const char *text);
/* The same for a number, in the key's first dimension. */
lc_status job_default(const model_job *job, const char *name, double value);
/* The same for the value under `name` in the model's part of its data file. An entry there is a
 * quantity, or a map with the quantity as `value` beside its `basis` and `source`. */
lc_status job_default_from_data(const model_job *job, const char *name);
/* The same for each of a NULL-ended list. */
lc_status job_defaults_from_data(const model_job *job, const char *const *names);
/* The same from an entry of another name. */
lc_status job_default_from_entry(const model_job *job, const char *name, const char *entry);

/* Refuses a value outside a range that other keys set, and names the range, narrowed to the key's
 * own. `when` is a phrase such as "at this pitch". */
lc_status job_check_range(const model_job *job, const char *name, double least, double most,
                          const char *when);

/* A quantity from the model's part of its data file. */
lc_status job_data(const model_job *job, const char *name, dimension kind, double *value);

static inline short_text show_length(double metres)
{
    return quantity_show(metres, DIMENSION_LENGTH);
}

#endif

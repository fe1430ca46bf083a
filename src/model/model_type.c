#include "model/model_type.h"

#include <math.h>

#include "model/data_file.h"

/* A limit that was computed still lets through the value that it shows. */
#define ROUNDING 1e-9

size_t model_type_lanes(const model_type *type, const settings *values, size_t wires_per_lane)
{
    if (settings_given(values, "lanes")) {
        return (size_t)settings_number(values, "lanes");
    }
    return type->count_lanes != NULL ? type->count_lanes(values, wires_per_lane) : 0;
}

lc_status job_default_text(const model_job *job, const char *name, const char *text)
{
    return settings_default(job->values, key_find(&job->request->kind->keys, name), text,
                            job->error);
}

lc_status job_default(const model_job *job, const char *name, double value)
{
    if (settings_given(job->values, name)) {
        return LC_OK;
    }
    const key_range *range = &key_find(&job->request->kind->keys, name)->ranges[0];
    const double allowed = fmin(fmax(value, range->least), range->most);
    return job_default_text(job, name, quantity_serialise(allowed, range->dimension).text);
}

lc_status job_data(const model_job *job, const char *name, dimension kind, double *value)
{
    return data_constant(job->data_file, job->request->kind->name, name, kind, value, job->error);
}

lc_status job_default_from_entry(const model_job *job, const char *name, const char *entry)
{
    double value = 0;
    TRY(job_data(job, entry, key_find(&job->request->kind->keys, name)->ranges[0].dimension,
                 &value));
    return job_default(job, name, value);
}

lc_status job_default_from_data(const model_job *job, const char *name)
{
    return job_default_from_entry(job, name, name);
}

lc_status job_defaults_from_data(const model_job *job, const char *const *names)
{
    for (; *names != NULL; names++) {
        TRY(job_default_from_data(job, *names));
    }
    return LC_OK;
}

lc_status job_check_range(const model_job *job, const char *name, double least, double most,
                          const char *when)
{
    const key_range *own = &key_find(&job->request->kind->keys, name)->ranges[0];
    const double value = settings_number(job->values, name);
    if (value >= least * (1 - ROUNDING) && value <= most * (1 + ROUNDING)) {
        return LC_OK;
    }
    return error_set(job->error, LC_ERROR_USAGE, "%s cannot be %s; %s it takes %s to %s", name,
                     quantity_show(value, own->dimension).text, when,
                     quantity_show(fmax(least, own->least), own->dimension).text,
                     quantity_show(fmin(most, own->most), own->dimension).text);
}

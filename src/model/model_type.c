#include "model/model_type.h"

#include <math.h>

#include "model/data_file.h"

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

lc_status job_default_from_data(const model_job *job, const char *name)
{
    double value = 0;
    TRY(job_data(job, name, key_find(&job->request->kind->keys, name)->ranges[0].dimension,
                 &value));
    return job_default(job, name, value);
}

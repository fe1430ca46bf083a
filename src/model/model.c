#include "model/model.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text/words.h"
#include "model/data_file.h"
#include "model/model_type.h"

static const model_type *const types[] = {&trace_type, &via_type, &cable_type, &skew_type,
                                          &reference_type};

static const model_facts no_facts = {
    .length = NAN,
    .dk = NAN,
    .differential_ohm = NAN,
    .common_ohm = NAN,
    .single_ended_ohm = NAN,
    .geometry = {.width = NAN,
                 .spacing = NAN,
                 .lane_spacing = NAN,
                 .clearance = NAN,
                 .ground_gap = NAN,
                 .height = NAN,
                 .stub = NAN,
                 .stub_resonance_hz = NAN},
};

static const model_type *type_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (words_equal(types[i]->kind.name, name)) {
            return types[i];
        }
    }
    return NULL;
}

const model_kind *model_kind_at(size_t index)
{
    return index < COUNT_OF(types) ? &types[index]->kind : NULL;
}

const model_kind *model_kind_named(const char *name)
{
    const model_type *type = type_named(name);
    return type != NULL ? &type->kind : NULL;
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
    return data_constant(job->request->kind->name, name, kind, value, job->error);
}

lc_status job_default_from_data(const model_job *job, const char *name)
{
    double value = 0;
    TRY(job_data(job, name, key_find(&job->request->kind->keys, name)->ranges[0].dimension,
                 &value));
    return job_default(job, name, value);
}

static lc_status build(const model_job *job, model *made)
{
    TRY(settings_add_fallbacks(job->values, &job->request->kind->keys, job->error));
    if (key_find(&job->request->kind->keys, "lanes")->fallback == NULL) {
        TRY(job_default(job, "lanes", (double)job->request->channel_lanes));
    }
    made->layout = (lane_layout){.lanes = (size_t)settings_number(job->values, "lanes"),
                                 .wires_per_lane = job->request->wires_per_lane};
    made->facts = no_facts;
    made->facts.lanes = made->layout.lanes;
    TRY(made->type->create(job, made));
    return arena_status(&made->memory, job->error);
}

lc_status model_create(const model_request *request, settings *values, model **made,
                       notes *warnings, notes *remarks, lc_error *error)
{
    *made = NULL;
    const model_type *type = type_named(request->kind->name);
    if (type == NULL || request->wires_per_lane < 2 || request->wires_per_lane > 3) {
        return error_set(error, LC_ERROR_USAGE, "there is no %s model with %zu wires in a lane",
                         request->kind->name, request->wires_per_lane);
    }
    model *fresh = memory_array(1, sizeof *fresh, error);
    if (fresh == NULL) {
        return LC_ERROR_MEMORY;
    }
    fresh->type = type;
    const model_job job = {request, values, warnings, remarks, error};
    const lc_status status = build(&job, fresh);
    if (status != LC_OK) {
        model_free(fresh);
        return status;
    }
    *made = fresh;
    return LC_OK;
}

const model_facts *model_describe(const model *source)
{
    return &source->facts;
}

lc_status model_network(const model *source, frequency_grid grid, lc_network **network,
                        lc_error *error)
{
    TRY(network_new_on(2 * source->layout.lanes * source->layout.wires_per_lane, grid, network,
                       error));
    const lc_status status = source->type->fill(source, *network, error);
    if (status != LC_OK) {
        lc_network_free(*network);
        *network = NULL;
    }
    return status;
}

void model_free(model *source)
{
    if (source != NULL) {
        arena_free(&source->memory);
        free(source);
    }
}

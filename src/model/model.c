#include "model/model.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text/words.h"
#include "model/data_file.h"
#include "model/model_type.h"

#if __has_include("model/lumped/lumped_types.h")
#include "model/lumped/lumped_types.h"
#else
#define LUMPED_TYPES
#endif

static const model_type *const types[] = {&trace_type, &via_type,       &cable_type,
                                          &skew_type,  &reference_type, LUMPED_TYPES};

static const model_facts no_facts = {
    .length = NAN,
    .differential_delay = NAN,
    .dk = NAN,
    .f_max = INFINITY,
    .loss_stated_hz = INFINITY,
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
    if (isnan(made->facts.differential_delay)) {
        made->facts.differential_delay = made->facts.delay;
    }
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
    const model_job job = {request, values, warnings,
                           remarks, error,  type->data_file ? type->data_file : MODELS_DATA_FILE};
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

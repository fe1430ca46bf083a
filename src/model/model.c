#include "model/model.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text/words.h"
#include "model/cable/cable_types.h"
#include "model/data_file.h"
#include "model/lumped/lumped_types.h"
#include "model/model_type.h"

static const model_type *const types[] = {&trace_type,     &ffc_type,   &fpc_type,   &coax_type,
                                          &catalogue_type, &via_type,   &cable_type, &skew_type,
                                          &reference_type, LUMPED_TYPES};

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

static const char *data_file_of(const model_type *type)
{
    return type->data_file != NULL ? type->data_file : MODELS_DATA_FILE;
}

const char *model_default_text(arena *memory, const model_kind *kind, const key_spec *key)
{
    if (key->fallback != NULL) {
        return key->fallback;
    }
    return data_default_text(memory, data_file_of(type_named(kind->name)), kind->name, key->name);
}

size_t model_count_lanes(const model_kind *kind, const settings *values, size_t wires_per_lane)
{
    return model_type_lanes(type_named(kind->name), values, wires_per_lane);
}

/* A model whose `lanes` has no fixed default is as wide as the channel, if it can be. If not, it
 * is one lane, which the channel repeats. */
static lc_status default_lanes(const model_job *job)
{
    const model_request *request = job->request;
    const key_spec *key = key_find(&request->kind->keys, "lanes");
    const size_t implied = model_count_lanes(request->kind, job->values, request->wires_per_lane);
    const double wide = (double)request->channel_lanes;
    if (key->fallback != NULL) {
        return LC_OK;
    }
    return job_default(job, "lanes",
                       implied > 0                  ? (double)implied
                       : wide > key->ranges[0].most ? 1
                                                    : wide);
}

static lc_status build(const model_job *job, model *made)
{
    TRY(settings_add_fallbacks(job->values, &job->request->kind->keys, job->error));
    TRY(default_lanes(job));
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
    const model_job job = {request, values, warnings, remarks, error, data_file_of(type)};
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

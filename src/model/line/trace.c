/* The `trace` model: coupled microstrip, stripline or coplanar lanes on a board. */
#include <math.h>

#include "model/laminate.h"
#include "model/line/line_model.h"
#include "model/line/trace_layers.h"

enum {
    WIDEST_IN_HEIGHTS = 100
};

#define THINNEST_LAYER 0.1e-6

static const key_spec keys[] = {
    {.name = "type",
     .type = KEY_WORD,
     .words = trace_style_names,
     .fallback = "microstrip",
     .help = "on an outer layer, between two planes, or outer with ground beside each lane"},
    STACKUP_KEY,
    LAYER_KEY("layer", "its layer in the stack-up, from 1 at the top"),
    {.name = "reference",
     .type = KEY_TEXT,
     .validate = trace_reference_validate,
     .help = "the layers that are its planes, as in 3 or 1+4; by default those next to it"},
    LENGTH_KEY("length", 1e-5, 10, "100mm", "length"),
    LENGTH_KEY("width", 5e-6, 10e-3, NULL, "width of each trace"),
    LENGTH_KEY("spacing", 5e-6, 50e-3, NULL, "edge to edge within a lane"),
    LENGTH_KEY("lane_spacing", 5e-6, 100e-3, NULL, "edge to edge between lanes"),
    LENGTH_KEY("height", 5e-6, 10e-3, NULL,
               "thickness of the dielectric between the trace and its plane"),
    LENGTH_KEY("height2", 5e-6, 10e-3, NULL, "the same to a stripline's other plane"),
    LENGTH_KEY("thickness", 0, 500e-6, NULL, "thickness of the copper; 0 is thin and lossless"),
    LENGTH_KEY("mask", 0, 500e-6, NULL, "thickness of the solder mask on an outer layer"),
    ROUGHNESS_KEY,
    LENGTH_KEY("ground_gap", 5e-6, 50e-3, NULL, "gap to ground copper on the same layer"),
    LENGTH_KEY("clearance", 0, 1, NULL, "distance to other signals; for the spacing rules only"),
    MATERIAL_KEY,
    DK_KEY,
    DF_KEY,
    LANES_KEY(LINE_MOST_LANES, "1"),
};

/* 0 for a key that has no value. */
static double length_or_none(const model_job *job, const char *name)
{
    return fmax(settings_number(job->values, name), 0);
}

static lc_status check_layer(const model_job *job, const char *name)
{
    const double thickness = length_or_none(job, name);
    if (thickness > 0 && thickness < THINNEST_LAYER) {
        return error_set(job->error, LC_ERROR_USAGE, "%s cannot be %s; it takes 0, or %s to %s",
                         name, show_length(thickness).text, show_length(THINNEST_LAYER).text,
                         show_length(settings_find(job->values, name)->key->ranges[0].most).text);
    }
    return LC_OK;
}

static lc_status read_lane(const model_job *job, double height, lane_row *row)
{
    TRY(job_default_from_data(job, "width"));
    TRY(job_default_from_data(job, "spacing"));
    row->width = settings_number(job->values, "width");
    row->spacing = settings_number(job->values, "spacing");
    if (row->width > WIDEST_IN_HEIGHTS * height) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "width cannot be %s; it takes up to %d times the height, which is %s",
                         show_length(row->width).text, WIDEST_IN_HEIGHTS,
                         show_length(WIDEST_IN_HEIGHTS * height).text);
    }
    TRY(check_layer(job, "mask"));
    return check_layer(job, "thickness");
}

static lc_status read_neighbours(const model_job *job, double height, lane_row *row)
{
    const bool coplanar = settings_word(job->values, "type") == TRACE_COPLANAR;
    if (coplanar) {
        TRY(job_default_from_data(job, "ground_gap"));
    }
    row->ground_gap = length_or_none(job, "ground_gap");
    if (row->layout.lanes == 1) {
        return LC_OK;
    }
    double heights = 0;
    TRY(job_data(job, "lane_spacing_heights", DIMENSION_NUMBER, &heights));
    const double with_ground = coplanar ? 2 * row->ground_gap + row->width : 0;
    TRY(job_default(job, "lane_spacing",
                    fmax(fmax(heights * height, 2 * row->spacing), with_ground)));
    row->lane_spacing = settings_number(job->values, "lane_spacing");
    if (coplanar) {
        lane_row_fit_ground(row, row->width, job->warnings);
    }
    return LC_OK;
}

static lc_status create_trace(const model_job *job, model *made)
{
    cross_section section;
    section_strip level;
    TRY(trace_layers_read(job, made, &section, &level));
    model_geometry *geometry = &made->facts.geometry;
    geometry->height =
        fmin(settings_number(job->values, "height"), settings_number(job->values, "height2"));
    lane_row row = {.layout = made->layout, .ground_width = INFINITY};
    TRY(read_lane(job, geometry->height, &row));
    TRY(read_neighbours(job, geometry->height, &row));
    lane_row_add(&row, level, &section);
    geometry->width = row.width;
    geometry->spacing = row.spacing;
    geometry->lane_spacing = settings_number(job->values, "lane_spacing");
    geometry->clearance = settings_number(job->values, "clearance");
    geometry->ground_gap = settings_number(job->values, "ground_gap");

    metal copper = {0};
    if (level.top > level.bottom) {
        TRY(line_model_copper(job, &copper));
    } else {
        notes_add(job->remarks, "with a thickness of 0 the copper has no loss");
    }
    rlgc_matrices per_metre;
    TRY(section_cache_solve(job->request->cache, &section, &per_metre, job->error));
    return line_model_create(job, &per_metre, copper, made);
}

const model_type trace_type = {
    .kind = {.name = "trace",
             .help = "coupled traces on a board, solved from the stack-up",
             .role = ROLE_BOARD,
             .keys = {keys, COUNT_OF(keys)}},
    .create = create_trace,
    .fill = line_model_fill,
};

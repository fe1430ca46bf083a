/* The `trace` model: from a stack-up's keys to a cross-section and its line. */
#include <math.h>

#include "model/line/coupled_line.h"
#include "model/line/laminate.h"

enum {
    TRACE_MOST_LANES = REAL_MATRIX_MOST / 3,
    WIDEST_IN_HEIGHTS = 100
};

#define THINNEST_LAYER 0.1e-6

typedef enum trace_type_word {
    TRACE_MICROSTRIP,
    TRACE_STRIPLINE,
    TRACE_COPLANAR
} trace_type_word;

static const char *const type_words[] = {"microstrip", "stripline", "coplanar", NULL};

static const key_spec keys[] = {
    {.name = "type",
     .type = KEY_WORD,
     .words = type_words,
     .fallback = "microstrip",
     .help = "on an outer layer, between two planes, or outer with ground beside each lane"},
    LENGTH_KEY("length", 1e-5, 10, "100mm", "length"),
    LENGTH_KEY("width", 5e-6, 10e-3, "130um", "width of each trace"),
    LENGTH_KEY("spacing", 5e-6, 50e-3, "180um", "edge to edge within a lane"),
    LENGTH_KEY("lane_spacing", 5e-6, 100e-3, NULL, "edge to edge between lanes"),
    LENGTH_KEY("height", 5e-6, 10e-3, "100um", "dielectric between the trace and its plane"),
    LENGTH_KEY("height2", 5e-6, 10e-3, NULL, "the same to a stripline's other plane"),
    LENGTH_KEY("thickness", 0, 500e-6, "18um", "of the copper; 0 is thin and lossless"),
    LENGTH_KEY("mask", 0, 500e-6, NULL, "thickness of the solder mask on an outer layer"),
    LENGTH_KEY("roughness", 0, 10e-6, NULL, "of the copper, rms"),
    LENGTH_KEY("ground_gap", 5e-6, 50e-3, NULL, "to ground copper on the same layer"),
    LENGTH_KEY("clearance", 0, 1, NULL, "to other signals; for the spacing rules only"),
    MATERIAL_KEY,
    DK_KEY,
    DF_KEY,
    LANES_KEY(TRACE_MOST_LANES, "1"),
};

/* 0 for a key that has no value. */
static double length_or_none(const model_job *job, const char *name)
{
    return fmax(settings_number(job->values, name), 0);
}

static lc_status check_layer(const model_job *job, const char *name, double thickness)
{
    if (thickness > 0 && thickness < THINNEST_LAYER) {
        return error_set(job->error, LC_ERROR_USAGE, "%s cannot be %s; it takes 0, or %s to %s",
                         name, show_length(thickness).text, show_length(THINNEST_LAYER).text,
                         show_length(settings_find(job->values, name)->key->ranges[0].most).text);
    }
    return LC_OK;
}

static double nearest_plane(const section_shape *shape)
{
    return shape->height2 > 0 ? fmin(shape->height, shape->height2) : shape->height;
}

static lc_status read_layers(const model_job *job, trace_type_word type, section_shape *shape)
{
    if (type == TRACE_STRIPLINE) {
        TRY(job_default(job, "height2", shape->height));
        shape->height2 = settings_number(job->values, "height2");
        if (settings_given(job->values, "mask") && length_or_none(job, "mask") > 0) {
            notes_add(job->warnings, "mask has no effect on a stripline");
        }
    } else if (settings_given(job->values, "height2")) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "height2 is the distance to a second plane, which a %s has not; add "
                         "type=stripline or leave it out",
                         type_words[type]);
    } else {
        TRY(job_default_from_data(job, "mask"));
        TRY(job_data(job, "mask_dk", DIMENSION_NUMBER, &shape->mask_dk));
        shape->mask = settings_number(job->values, "mask");
    }
    const double widest = WIDEST_IN_HEIGHTS * nearest_plane(shape);
    if (shape->width > widest) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "width cannot be %s; it takes up to %d times the height, which is %s",
                         show_length(shape->width).text, WIDEST_IN_HEIGHTS,
                         show_length(widest).text);
    }
    TRY(check_layer(job, "mask", shape->mask));
    return check_layer(job, "thickness", shape->thickness);
}

static lc_status read_neighbours(const model_job *job, trace_type_word type, section_shape *shape)
{
    if (type == TRACE_COPLANAR) {
        TRY(job_default_from_data(job, "ground_gap"));
    }
    shape->ground_gap = length_or_none(job, "ground_gap");
    if (shape->layout.lanes == 1) {
        return LC_OK;
    }
    double heights = 0;
    TRY(job_data(job, "lane_spacing_heights", DIMENSION_NUMBER, &heights));
    const double with_ground = type == TRACE_COPLANAR ? 2 * shape->ground_gap + shape->width : 0;
    TRY(job_default(job, "lane_spacing",
                    fmax(fmax(heights * nearest_plane(shape), 2 * shape->spacing), with_ground)));
    shape->lane_spacing = settings_number(job->values, "lane_spacing");
    if (type == TRACE_COPLANAR) {
        const double least = with_ground - shape->width / 2;
        shape->ground_between = shape->lane_spacing >= least;
        if (!shape->ground_between) {
            notes_add(job->warnings,
                      "ground between the lanes needs a lane_spacing of %s or more, so there is "
                      "ground only outside them",
                      show_length(least).text);
        }
    }
    return LC_OK;
}

static lc_status read_shape(const model_job *job, lane_layout layout, double dk,
                            section_shape *shape)
{
    const trace_type_word type = (trace_type_word)settings_word(job->values, "type");
    *shape = (section_shape){.layout = layout,
                             .width = settings_number(job->values, "width"),
                             .thickness = settings_number(job->values, "thickness"),
                             .spacing = settings_number(job->values, "spacing"),
                             .height = settings_number(job->values, "height"),
                             .dk = dk,
                             .fineness = 1};
    TRY(read_layers(job, type, shape));
    return read_neighbours(job, type, shape);
}

static lc_status read_losses(const model_job *job, const section_shape *shape, line_losses *losses)
{
    TRY(job_data(job, "mask_df", DIMENSION_NUMBER, &losses->mask_df));
    TRY(job_data(job, "resistivity", DIMENSION_NUMBER, &losses->conductor.resistivity));
    if (shape->thickness == 0) {
        notes_add(job->remarks, "with a thickness of 0 the copper has no loss");
        return LC_OK;
    }
    TRY(job_default_from_data(job, "roughness"));
    losses->conductor.roughness = settings_number(job->values, "roughness");
    losses->resistance = losses->conductor.resistivity / (shape->width * shape->thickness);
    return LC_OK;
}

static double between(const real_matrix *matrix, size_t first, size_t second)
{
    return matrix->at[first][first] + matrix->at[second][second] - 2 * matrix->at[first][second];
}

/* Of the middle lane, and in a trio of neighbouring wires. */
static lc_status describe_section(const model_job *job, const rlgc_matrices *section, model *made)
{
    model_facts *facts = &made->facts;
    const size_t n = made->layout.wires_per_lane;
    const size_t first = made->layout.lanes / 2 * n;
    real_matrix ohms;
    double slowest = 0;
    TRY(section_impedance(section, &ohms, &slowest, job->error));
    facts->delay = slowest * facts->length;
    facts->differential_ohm = between(&ohms, first, first + 1);
    facts->common_ohm = 0;
    facts->single_ended_ohm = 0;
    for (size_t i = first; i < first + n; i++) {
        facts->single_ended_ohm += ohms.at[i][i] / (double)n;
        for (size_t j = first; j < first + n; j++) {
            facts->common_ohm += ohms.at[i][j] / (double)(n * n);
        }
    }
    const double slowness =
        SPEED_OF_LIGHT * between(&section->inductance, first, first + 1) / facts->differential_ohm;
    facts->dk = slowness * slowness;
    facts->differential_delay = slowness / SPEED_OF_LIGHT * facts->length;
    if (n == 3) {
        notes_add(job->remarks, "the outer wires of a trio have %s ohm between them, against %s",
                  number_fixed(between(&ohms, first, first + 2), 1).text,
                  number_fixed(facts->differential_ohm, 1).text);
    }
    return LC_OK;
}

static void describe_geometry(const model_job *job, const section_shape *shape, model_facts *facts)
{
    model_geometry *geometry = &facts->geometry;
    geometry->microstrip = shape->height2 == 0;
    geometry->width = shape->width;
    geometry->spacing = shape->spacing;
    geometry->height = nearest_plane(shape);
    geometry->lane_spacing = settings_number(job->values, "lane_spacing");
    geometry->clearance = settings_number(job->values, "clearance");
    geometry->ground_gap = settings_number(job->values, "ground_gap");
    /* A lone pair is balanced by construction, and all lanes are as long as one another. */
    facts->known =
        (known_effects){.reflection = true,
                        .crosstalk = shape->layout.lanes > 1,
                        .intra_coupling = true,
                        .mode_conversion = shape->layout.lanes * shape->layout.wires_per_lane > 2};
}

static lc_status create_trace(const model_job *job, model *made)
{
    dielectric substrate;
    section_shape shape;
    TRY(laminate_choose(job, &substrate));
    TRY(read_shape(job, made->layout, substrate.dk, &shape));
    line_losses losses = {.substrate_df = substrate.df};
    TRY(read_losses(job, &shape, &losses));

    rlgc_matrices section;
    TRY(section_cache_solve(job->request->cache, &shape, &section, job->error));
    made->facts.length = settings_number(job->values, "length");
    describe_geometry(job, &shape, &made->facts);
    TRY(describe_section(job, &section, made));

    coupled_line *line = arena_array(&made->memory, 1, sizeof *line);
    if (line == NULL) {
        return error_no_memory(job->error);
    }
    made->as.line = line;
    return coupled_line_init(&section, losses, made->facts.length, line, job->error);
}

static lc_status fill_trace(const model *source, lc_network *network, lc_error *error)
{
    return coupled_line_fill(source->as.line, network, error);
}

const model_type trace_type = {
    .kind = {.name = "trace",
             .help = "coupled traces on a board, solved from the stack-up",
             .role = ROLE_BOARD,
             .keys = {keys, COUNT_OF(keys)}},
    .create = create_trace,
    .fill = fill_trace,
};

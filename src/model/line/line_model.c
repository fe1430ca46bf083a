#include "model/line/line_model.h"

#include <math.h>

#include "model/data_file.h"

/* The least difference of impedance that a remark would show. */
#define SHOWN_OHM 0.05

static void add_strip(cross_section *section, section_strip level, double left, double right,
                      bool ground)
{
    section_add_strip(section, (section_strip){left, right, level.bottom, level.top, ground});
}

void lane_row_add(const lane_row *row, section_strip level, cross_section *section)
{
    const lane_layout layout = row->layout;
    const double pitch = row->width + row->spacing;
    const double lane_pitch =
        (double)layout.wires_per_lane * pitch - row->spacing + row->lane_spacing;
    const double gap = row->ground_gap;
    const double outer = ((double)layout.lanes * lane_pitch - row->lane_spacing) / 2 + gap;
    if (gap > 0) {
        add_strip(section, level, -outer - row->ground_width, -outer, true);
    }
    for (size_t lane = 0; lane < layout.lanes; lane++) {
        const double start = (double)lane * lane_pitch - outer + gap;
        if (lane > 0 && row->ground_between) {
            add_strip(section, level, start - row->lane_spacing + gap, start - gap, true);
        }
        for (size_t i = 0; i < layout.wires_per_lane; i++) {
            const double left = start + (double)i * pitch;
            add_strip(section, level, left, left + row->width, false);
        }
    }
    if (gap > 0) {
        add_strip(section, level, outer, outer + row->ground_width, true);
    }
}

void lane_row_fit_ground(lane_row *row, double usual, notes *warnings)
{
    const double least = 2 * row->ground_gap + usual / 2;
    row->ground_between = row->lane_spacing >= least;
    if (!row->ground_between) {
        notes_add(warnings,
                  "ground between the lanes needs a lane_spacing of %s or more, so there is "
                  "ground only outside them",
                  show_length(least).text);
    }
}

lc_status line_model_smooth_copper(metal *copper, lc_error *error)
{
    copper->roughness = 0;
    return data_constant(MODELS_DATA_FILE, "trace", "resistivity", DIMENSION_NUMBER,
                         &copper->resistivity, error);
}

lc_status line_model_copper(const model_job *job, metal *copper)
{
    TRY(line_model_smooth_copper(copper, job->error));
    TRY(job_default_from_data(job, "roughness"));
    copper->roughness = settings_number(job->values, "roughness");
    return LC_OK;
}

static double between(const real_matrix *matrix, size_t first, size_t second)
{
    return matrix->at[first][first] + matrix->at[second][second] - 2 * matrix->at[first][second];
}

/* Of the middle lane, and in a trio of neighbouring wires. */
static lc_status describe(const model_job *job, const rlgc_matrices *per_metre, model *made)
{
    model_facts *facts = &made->facts;
    const size_t n = made->layout.wires_per_lane;
    const size_t first = made->layout.lanes / 2 * n;
    real_matrix ohms;
    double slowest = 0;
    TRY(rlgc_impedance(per_metre, &ohms, &slowest, job->error));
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
    const double delay =
        between(&per_metre->inductance, first, first + 1) / facts->differential_ohm;
    facts->differential_delay = delay * facts->length;
    facts->dk = pow(delay * SPEED_OF_LIGHT, 2);
    if (n == 3 && fabs(between(&ohms, first, first + 2) - facts->differential_ohm) > SHOWN_OHM) {
        notes_add(job->remarks, "the outer wires of a trio have %s ohm between them, against %s",
                  number_fixed(between(&ohms, first, first + 2), 1).text,
                  number_fixed(facts->differential_ohm, 1).text);
    }
    return LC_OK;
}

lc_status line_model_create(const model_job *job, const rlgc_matrices *per_metre, metal conductor,
                            model *made)
{
    coupled_line *line = arena_array(&made->memory, 1, sizeof *line);
    if (line == NULL) {
        return error_no_memory(job->error);
    }
    made->as.line = line;
    made->facts.length = settings_number(job->values, "length");
    TRY(coupled_line_init(per_metre, conductor, made->facts.length, line, job->error));
    /* A lone symmetric pair is balanced by construction, and all wires are of one length. */
    made->facts.known = (known_effects){.reflection = true,
                                        .crosstalk = made->layout.lanes > 1,
                                        .intra_coupling = true,
                                        .mode_conversion = per_metre->inductance.size > 2 ||
                                                           line->family_count == 1};
    return describe(job, per_metre, made);
}

lc_status line_model_fill(const model *source, lc_network *network, lc_error *error)
{
    return coupled_line_fill(source->as.line, network, error);
}

/* The `fpc` model: a flexible printed circuit, which is etched copper on a polyimide base under an
 * adhesive and a coverlay, with a solid or cross-hatched plane on its other side, or none. */
#include <math.h>

#include "model/cable/cable_types.h"
#include "model/laminate.h"
#include "model/line/line_model.h"

/* The section over a lowered plane is only a correction, so a coarser mesh will do. */
#define LOWERED_FINENESS 0.75

typedef enum fpc_plane {
    PLANE_SOLID,
    PLANE_HATCHED,
    PLANE_NONE
} fpc_plane;

static const char *const plane_words[] = {"solid", "hatched", "none", NULL};
static const char *const off_words[] = {"off", NULL};
/* The data's entries for the default width over each plane. */
static const char *const usual_width[] = {"width_solid", "width_hatched", "width_none"};

static const key_spec keys[] = {
    CABLE_LENGTH_KEY,
    {.name = "layers",
     .type = KEY_COUNT,
     .ranges = {{DIMENSION_NUMBER, 1, 2}},
     .help = "copper layers: 2 (the default) has a plane, and 1 has none"},
    {.name = "plane",
     .type = KEY_WORD,
     .words = plane_words,
     .help = "the ground on the second layer; by default solid"},
    LENGTH_KEY("width", 10e-6, 2e-3, NULL,
               "width of each trace; by default it gives about 100 ohm"),
    LENGTH_KEY("spacing", 10e-6, 5e-3, NULL, "edge to edge within a lane"),
    LENGTH_KEY("lane_spacing", 10e-6, 20e-3, NULL, "edge to edge between lanes"),
    {.name = "ground_gap",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_LENGTH, 10e-6, 5e-3}},
     .words = off_words,
     .help = "gap to the ground traces between the lanes and outside them"},
    LENGTH_KEY("thickness", 1e-6, 105e-6, NULL, "thickness of the copper"),
    LENGTH_KEY("height", 10e-6, 500e-6, NULL,
               "thickness of the base, between the traces and the plane"),
    LENGTH_KEY("coverlay", 5e-6, 200e-6, NULL,
               "thickness of the coverlay's film, without the adhesive"),
    LENGTH_KEY("adhesive", 2e-6, 200e-6, NULL,
               "thickness of the coverlay's adhesive, over the copper"),
    LENGTH_KEY("hatch_pitch", 50e-6, 3e-3, NULL, "centre to centre of the hatch's strips"),
    LENGTH_KEY("hatch_width", 20e-6, 3e-3, NULL, "width of the hatch's strips"),
    DK_KEY_OF("dk", "dielectric constant of the base and the coverlay at 1 GHz"),
    DF_KEY_OF("df", "loss tangent of the base and the coverlay at 1 GHz"),
    DK_KEY_OF("adhesive_dk", "dielectric constant of the adhesive at 1 GHz"),
    DF_KEY_OF("adhesive_df", "loss tangent of the adhesive at 1 GHz"),
    ROUGHNESS_KEY,
    LANES_KEY(LINE_MOST_LANES, NULL),
};

static lc_status read_plane(const model_job *job, fpc_plane *plane)
{
    const bool single = settings_number(job->values, "layers") == 1;
    const bool has_hatch =
        settings_given(job->values, "hatch_pitch") || settings_given(job->values, "hatch_width");
    const fpc_plane usual = has_hatch ? PLANE_HATCHED : PLANE_SOLID;
    TRY(job_default_text(job, "plane", plane_words[single ? PLANE_NONE : usual]));
    *plane = (fpc_plane)settings_word(job->values, "plane");
    TRY(job_default(job, "layers", *plane == PLANE_NONE ? 1 : 2));
    if (single != (*plane == PLANE_NONE) && settings_given(job->values, "layers")) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "plane cannot be %s with layers=%d; it takes %s", plane_words[*plane],
                         single ? 1 : 2, single ? "none" : "solid or hatched");
    }
    if (has_hatch && *plane != PLANE_HATCHED) {
        notes_add(job->warnings, "hatch_pitch and hatch_width have no effect with plane=%s",
                  plane_words[*plane]);
    }
    return LC_OK;
}

static lc_status read_row(const model_job *job, fpc_plane plane, lane_row *row)
{
    TRY(job_default_from_entry(job, "width", usual_width[plane]));
    TRY(job_defaults_from_data(job, (const char *const[]){"spacing", "ground_gap", NULL}));
    TRY(job_data(job, "ground_width", DIMENSION_LENGTH, &row->ground_width));
    row->width = settings_number(job->values, "width");
    row->spacing = settings_number(job->values, "spacing");
    row->ground_gap = fmax(settings_number(job->values, "ground_gap"), 0);
    if (plane == PLANE_NONE && row->ground_gap == 0) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "ground_gap cannot be off with no plane, since nothing would return the "
                         "common-mode current; give a length");
    }
    if (row->layout.lanes == 1) {
        return LC_OK;
    }
    const double clear = row->ground_gap > 0 ? row->ground_gap : row->spacing;
    TRY(job_default(job, "lane_spacing", 2 * clear + row->ground_width));
    row->lane_spacing = settings_number(job->values, "lane_spacing");
    if (row->ground_gap > 0) {
        lane_row_fit_ground(row, fmin(row->width, row->ground_width), job->warnings);
    }
    return LC_OK;
}

/* With the plane, if there is one, `depth` below the base. What lies between is the underside's
 * adhesive and coverlay, and then air. */
static lc_status solve(const model_job *job, const lane_row *row, cross_section section,
                       double depth, rlgc_matrices *per_metre)
{
    const settings *values = job->values;
    const dielectric film = {settings_number(values, "dk"), settings_number(values, "df")};
    const dielectric glue = {settings_number(values, "adhesive_dk"),
                             settings_number(values, "adhesive_df")};
    const double adhesive = settings_number(values, "adhesive");
    const double coverlay = settings_number(values, "coverlay");
    const double thickness = settings_number(values, "thickness");
    /* The two covers under an opening count as one, which saves a face. */
    const double cover = fmin(depth, adhesive + coverlay);
    section_add_layer(&section, depth - cover, (dielectric){1, 0});
    section_add_layer(&section, cover + settings_number(values, "height"), film);
    const double bottom = section_top(&section);
    section_add_layer(&section, thickness + adhesive, glue);
    section_add_layer(&section, coverlay, film);
    lane_row_add(row, (section_strip){.bottom = bottom, .top = bottom + thickness}, &section);
    return section_cache_solve(job->request->cache, &section, per_metre, job->error);
}

/* A wire passes over metal and over openings in turn. Over an opening of side a, its field reaches
 * as deep as it would to a solid plane k a lower. So each matrix is
 *     M = M(solid) + g (M(lowered) - M(solid)),    g = weight (a / pitch)^2,
 * with one weight for the magnetic field and one for the electric. For small openings this grows as
 * a^3 / pitch^2, as the polarisability of an aperture does. k and the weights are fitted. */
static lc_status solve_hatched(const model_job *job, const lane_row *row, rlgc_matrices *per_metre)
{
    TRY(job_default_from_data(job, "hatch_pitch"));
    TRY(job_default_from_data(job, "hatch_width"));
    const double pitch = settings_number(job->values, "hatch_pitch");
    TRY(job_check_range(job, "hatch_width", pitch / 10, pitch, "at this hatch_pitch"));
    const double opening = pitch - settings_number(job->values, "hatch_width");
    double depth = 0;
    double magnetic = 0;
    double electric = 0;
    TRY(job_data(job, "hatch_depth", DIMENSION_NUMBER, &depth));
    TRY(job_data(job, "hatch_magnetic_weight", DIMENSION_NUMBER, &magnetic));
    TRY(job_data(job, "hatch_electric_weight", DIMENSION_NUMBER, &electric));
    /* An estimate: the return current crowds into the strips, but also spreads along them. */
    cross_section planes = {.lower_plane = true,
                            .plane_excess = sqrt(pitch / (pitch - opening)) - 1};
    rlgc_matrices solid;
    rlgc_matrices lowered;
    TRY(solve(job, row, planes, 0, &solid));
    planes.fineness = LOWERED_FINENESS;
    TRY(solve(job, row, planes, depth * opening, &lowered));
    const double open = pow(opening / pitch, 2);
    const double share = fmin(electric * open, 1);
    *per_metre = rlgc_sum(1 - share, &solid, share, &lowered);
    per_metre->inductance = real_matrix_sum(1 - magnetic * open, &solid.inductance, magnetic * open,
                                            &lowered.inductance);
    return LC_OK;
}

static lc_status warn_of_wide_openings(const model_job *job)
{
    double heights = 0;
    TRY(job_data(job, "hatch_widest_opening", DIMENSION_NUMBER, &heights));
    if (settings_number(job->values, "hatch_pitch") - settings_number(job->values, "hatch_width") >
        heights * settings_number(job->values, "height")) {
        notes_add(job->warnings,
                  "the hatch's openings are over %s times the height, which is beyond the model's "
                  "range; get a 3-D solver's file",
                  number_format(heights, 3).text);
    }
    return LC_OK;
}

static lc_status create_fpc(const model_job *job, model *made)
{
    static const char *const defaults[] = {"thickness",   "height",      "coverlay",
                                           "adhesive",    "dk",          "df",
                                           "adhesive_dk", "adhesive_df", NULL};
    fpc_plane plane = PLANE_SOLID;
    lane_row row = {.layout = made->layout};
    metal copper;
    rlgc_matrices per_metre;
    TRY(read_plane(job, &plane));
    TRY(read_row(job, plane, &row));
    TRY(job_defaults_from_data(job, defaults));
    TRY(line_model_copper(job, &copper));
    TRY(plane == PLANE_HATCHED
            ? solve_hatched(job, &row, &per_metre)
            : solve(job, &row, (cross_section){.lower_plane = plane == PLANE_SOLID}, 0,
                    &per_metre));
    if (plane == PLANE_HATCHED) {
        TRY(warn_of_wide_openings(job));
    }
    if (!settings_given(job->values, "width")) {
        made->facts.assumption = "its traces' width is assumed";
    } else if (!settings_given(job->values, "df") || !settings_given(job->values, "adhesive_df")) {
        made->facts.assumption = "a loss tangent (df or adhesive_df) is assumed";
    }
    return line_model_create(job, &per_metre, copper, made);
}

const model_type fpc_type = {
    .kind = {.name = "fpc",
             .help = "a flexible printed circuit, solved from its construction",
             .role = ROLE_CABLE,
             .keys = {keys, COUNT_OF(keys)}},
    .data_file = CABLES_DATA_FILE,
    .create = create_fpc,
    .fill = line_model_fill,
};

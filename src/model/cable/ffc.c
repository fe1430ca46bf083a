/* The `ffc` model: a flat flexible cable, which is a row of flat conductors at one pitch between
 * two films, in free air or under foil shields. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "model/cable/cable_types.h"
#include "model/laminate.h"
#include "model/line/line_model.h"

enum {
    MOST_PINS = 80
};

/* The least gap between conductors, as a share of the pitch. */
#define NARROWEST_GAP 0.02
#define THINNEST_SPACER 0.1e-6

typedef enum ffc_shield {
    SHIELD_NONE,
    SHIELD_ONE,
    SHIELD_BOTH
} ffc_shield;

static const char *const shield_words[] = {"none", "one", "both", NULL};
/* The data's entry for the default film's thickness under each shield. */
static const char *const film_over_pitch[] = {
    [SHIELD_ONE] = "film_over_pitch_one", [SHIELD_BOTH] = "film_over_pitch_both"};

static size_t count_pins(const char *pins, char letter)
{
    size_t count = 0;
    for (; *pins != '\0'; pins++) {
        count += toupper((unsigned char)*pins) == letter;
    }
    return count;
}

static lc_status validate_pins(const char *pins, lc_error *error)
{
    const size_t signals = count_pins(pins, 'S');
    if (pins[strspn(pins, "GSXgsx")] != '\0' || signals < 2) {
        return error_set(error, LC_ERROR_USAGE,
                         "'%.*s' is not a pin pattern; write S for each wire of a lane, G for "
                         "ground and X for an empty position, as in GSSGSSG",
                         MOST_PINS, pins);
    }
    if (signals > REAL_MATRIX_MOST || signals + count_pins(pins, 'G') > SECTION_MOST_STRIPS ||
        strlen(pins) > MOST_PINS) {
        return error_set(error, LC_ERROR_USAGE,
                         "the pattern takes up to %d S, %d conductors and %d positions; leave out "
                         "the pins that are far from the lanes",
                         REAL_MATRIX_MOST, SECTION_MOST_STRIPS, MOST_PINS);
    }
    return LC_OK;
}

static const key_spec keys[] = {
    CABLE_LENGTH_KEY,
    LENGTH_KEY("pitch", 0.2e-3, 3e-3, NULL, "centre to centre of the conductors"),
    LENGTH_KEY("width", 20e-6, 3e-3, NULL,
               "width of each conductor; by default it follows the pitch"),
    LENGTH_KEY("thickness", 5e-6, 300e-6, NULL, "thickness of each conductor"),
    LENGTH_KEY("insulation", 5e-6, 2e-3, NULL, "film and adhesive on each side of the conductors"),
    {.name = "shield",
     .type = KEY_WORD,
     .words = shield_words,
     .fallback = "none",
     .help = "grounded foil on neither, one or both sides"},
    {.name = "pins",
     .type = KEY_TEXT,
     .validate = validate_pins,
     .help = "S (signal), G (ground) or X (empty) for each position; by default GSSGSSG and so on"},
    DK_KEY_OF("dk", "dielectric constant of the insulation at 1 GHz"),
    DF_KEY_OF("df", "loss tangent of the insulation at 1 GHz"),
    DK_KEY_OF("spacer_dk", "dk of a shielded cable's spacer; with dk alone given, there is none"),
    DF_KEY_OF("spacer_df", "loss tangent of that spacer"),
    ROUGHNESS_KEY,
    LANES_KEY(LINE_MOST_LANES, NULL),
};

static size_t count_lanes(const settings *values, size_t wires_per_lane)
{
    return settings_given(values, "pins")
               ? count_pins(settings_text(values, "pins"), 'S') / wires_per_lane
               : 0;
}

static lc_status read_pins(const model_job *job, lane_layout layout)
{
    char usual[MOST_PINS + 1] = "G";
    for (size_t i = 1; i <= layout.lanes * (layout.wires_per_lane + 1); i++) {
        usual[i] = i % (layout.wires_per_lane + 1) == 0 ? 'G' : 'S';
    }
    TRY(job_default_text(job, "pins", usual));
    const char *pins = settings_text(job->values, "pins");
    if (count_pins(pins, 'S') != layout.lanes * layout.wires_per_lane) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "pins cannot be %s; it takes %zu S for each of up to %d lanes, and lanes "
                         "is %zu",
                         pins, layout.wires_per_lane, LINE_MOST_LANES, layout.lanes);
    }
    if (count_pins(pins, 'G') == 0 && settings_word(job->values, "shield") == SHIELD_NONE) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "pins cannot be %s; with no shield it takes at least one G, to return the "
                         "common-mode current",
                         pins);
    }
    return LC_OK;
}

static lc_status read_conductors(const model_job *job)
{
    double gap = 0;
    double share = 0;
    TRY(job_default_from_data(job, "pitch"));
    TRY(job_data(job, "gap", DIMENSION_LENGTH, &gap));
    TRY(job_data(job, "gap_over_pitch", DIMENSION_NUMBER, &share));
    const double pitch = settings_number(job->values, "pitch");
    TRY(job_default(job, "width", pitch - gap - share * pitch));
    TRY(job_check_range(job, "width", 0, (1 - NARROWEST_GAP) * pitch, "at this pitch"));
    TRY(job_default_from_data(job, "thickness"));
    return job_check_range(job, "thickness", 0, pitch, "at this pitch");
}

/* A shield on ordinary film would halve the impedance, so a shielded cable has a spacer of low dk
 * outside that film. `*spacer` is its thickness. A given dk holds for all the insulation. */
static lc_status read_insulation(const model_job *job, ffc_shield shield, double *spacer)
{
    TRY(job_defaults_from_data(job, (const char *const[]){"dk", "df", NULL}));
    if (shield == SHIELD_NONE) {
        return job_default_from_data(job, "insulation");
    }
    double share = 0;
    double film = 0;
    TRY(job_data(job, film_over_pitch[shield], DIMENSION_NUMBER, &share));
    TRY(job_data(job, "film_under_spacer", DIMENSION_LENGTH, &film));
    TRY(job_default(job, "insulation", share * settings_number(job->values, "pitch")));
    const double beyond = settings_number(job->values, "insulation") - film;
    if (beyond < THINNEST_SPACER ||
        (settings_given(job->values, "dk") && !settings_given(job->values, "spacer_dk"))) {
        return LC_OK;
    }
    *spacer = beyond;
    return job_defaults_from_data(job, (const char *const[]){"spacer_dk", "spacer_df", NULL});
}

static void draw(const settings *values, double spacer, cross_section *section)
{
    const double pitch = settings_number(values, "pitch");
    const double width = settings_number(values, "width");
    const double bottom = settings_number(values, "insulation");
    const double top = bottom + settings_number(values, "thickness");
    const dielectric film = {settings_number(values, "dk"), settings_number(values, "df")};
    const dielectric foam = {settings_number(values, "spacer_dk"),
                             settings_number(values, "spacer_df")};
    section_add_layer(section, spacer, foam);
    section_add_layer(section, top + bottom - 2 * spacer, film);
    section_add_layer(section, spacer, foam);
    const char *pins = settings_text(values, "pins");
    for (size_t i = 0; pins[i] != '\0'; i++) {
        const int pin = toupper((unsigned char)pins[i]);
        const double left = (double)i * pitch;
        if (pin != 'X') {
            section_add_strip(section,
                              (section_strip){left, left + width, bottom, top, pin == 'G'});
        }
    }
}

static lc_status create_ffc(const model_job *job, model *made)
{
    const ffc_shield shield = (ffc_shield)settings_word(job->values, "shield");
    cross_section section = {.lower_plane = shield != SHIELD_NONE,
                             .upper_plane = shield == SHIELD_BOTH};
    double spacer = 0;
    metal copper;
    TRY(read_conductors(job));
    TRY(read_insulation(job, shield, &spacer));
    TRY(read_pins(job, made->layout));
    TRY(line_model_copper(job, &copper));
    if (shield != SHIELD_NONE) {
        double resistivity = 0;
        TRY(job_data(job, "shield_resistivity", DIMENSION_NUMBER, &resistivity));
        section.plane_excess = sqrt(resistivity / copper.resistivity) - 1;
    }
    if (spacer == 0 &&
        (settings_given(job->values, "spacer_dk") || settings_given(job->values, "spacer_df"))) {
        notes_add(job->warnings,
                  "this cable has no spacer, so spacer_dk and spacer_df have no effect");
    }
    draw(job->values, spacer, &section);
    if (!settings_given(job->values, "df")) {
        made->facts.assumption = "its film's loss tangent (df) is assumed";
    } else if (spacer > 0 && !settings_given(job->values, "spacer_df")) {
        made->facts.assumption = "its spacer's loss tangent (spacer_df) is assumed";
    }
    rlgc_matrices per_metre;
    TRY(section_cache_solve(job->request->cache, &section, &per_metre, job->error));
    return line_model_create(job, &per_metre, copper, made);
}

const model_type ffc_type = {
    .kind = {.name = "ffc",
             .help = "a flat flexible cable, solved from its construction",
             .role = ROLE_CABLE,
             .keys = {keys, COUNT_OF(keys)}},
    .data_file = CABLES_DATA_FILE,
    .count_lanes = count_lanes,
    .create = create_ffc,
    .fill = line_model_fill,
};

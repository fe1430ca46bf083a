/* The `via` model: its keys, their defaults and its range of validity. The physics is in
 * via_circuit.h. */
#include <math.h>
#include <string.h>

#include "model/laminate.h"
#include "model/lumped/lumped_types.h"
#include "model/lumped/via_circuit.h"
#include "model/lumped/via_depths.h"
#include "model/stackup/stackup_file.h"

/* Where the gain from back-drilling is quoted: the higher of the reference channels' points. */
#define QUOTED_HZ 5e9

/* The range of validity. */
#define LEAST_ANTIPAD_IN_DRILLS 1.5
#define MOST_ANTIPAD_IN_DRILLS 8.0
#define MOST_PITCH_IN_ANTIPADS 2.5
#define MOST_DEPTH_IN_DRILLS 40.0
#define MOST_ANTIPAD_IN_WAVELENGTHS 0.1

typedef struct via {
    via_circuit odd, even;
} via;

/* A bare 0 is a word, lest it be taken for a stub drilled down to nothing. */
static const char *const backdrill_words[] = {"off", "0", "on", "yes", "true", NULL};

enum {
    FIRST_WORD_FOR_ON = 2
};

static const key_spec keys[] = {
    LENGTH_KEY("length", 1e-5, 20e-3, NULL, "the part of the barrel that carries the signal"),
    LENGTH_KEY("stub", 0, 20e-3, NULL, "the part beyond it, before any back-drilling"),
    LENGTH_KEY("drill", 25e-6, 3e-3, "0.2mm", "diameter of the barrel"),
    LENGTH_KEY("pad", 25e-6, 5e-3, NULL, "diameter of the pads"),
    LENGTH_KEY("antipad", 50e-6, 10e-3, NULL, "diameter of the holes in the planes"),
    LENGTH_KEY("pitch", 50e-6, 20e-3, NULL, "centre to centre within a lane"),
    {.name = "planes",
     .type = KEY_TEXT,
     .validate = via_planes_validate,
     .help = "depths of the planes below the entry layer, such as 0.1mm+1.5mm, or none"},
    STACKUP_KEY,
    LAYER_KEY("entry_layer", "the stack-up's layer on which the signal enters; by default the top"),
    LAYER_KEY("layer", "the stack-up's layer on which it leaves; by default the bottom"),
    {.name = "blind",
     .type = KEY_FLAG,
     .help = "whether the barrel ends inside the board, over solid planes"},
    {.name = "backdrill",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_LENGTH, 0, 20e-3}},
     .words = backdrill_words,
     .fallback = "off",
     .help = "whether the stub is drilled out, or the length of it that is left"},
    MATERIAL_KEY,
    DK_KEY,
    DF_KEY,
    LANES_KEY(MODEL_MOST_LANES, "1"),
};

/* Reads the size `name`, which must exceed the size `inner`. */
static lc_status read_size(const model_job *job, const char *name, double usual, const char *inner,
                           double *size)
{
    TRY(job_default(job, name, usual));
    *size = settings_number(job->values, name);
    const double least = settings_number(job->values, inner);
    const bool padless = strcmp(name, "pad") == 0 && *size == least;
    if (!(*size > least || padless)) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "%s cannot be %s; it takes more than the %s (%s), up to %s", name,
                         show_length(*size).text, inner, show_length(least).text,
                         show_length(settings_find(job->values, name)->key->ranges[0].most).text);
    }
    return LC_OK;
}

static double given_or_endless(const model_job *job, const char *name)
{
    return settings_given(job->values, name) ? settings_number(job->values, name) : INFINITY;
}

static lc_status read_sizes(const model_job *job, via_geometry *sizes)
{
    via_geometry over;
    TRY(job_data(job, "pad_over_drill", DIMENSION_LENGTH, &over.pad));
    TRY(job_data(job, "antipad_over_pad", DIMENSION_LENGTH, &over.antipad));
    TRY(job_data(job, "pitch_over_antipad", DIMENSION_LENGTH, &over.pitch));
    sizes->drill = settings_number(job->values, "drill");
    /* A pad that is left out shrinks to fit what is given. */
    const double room = fmin(given_or_endless(job, "antipad"), given_or_endless(job, "pitch"));
    const double ring = fmin(over.pad, fmax(room - sizes->drill, 0) / 2);
    TRY(read_size(job, "pad", sizes->drill + ring, "drill", &sizes->pad));
    const char *inner = sizes->pad > sizes->drill ? "pad" : "drill";
    TRY(read_size(job, "antipad", sizes->pad + over.antipad, inner, &sizes->antipad));
    return read_size(job, "pitch", sizes->antipad + over.pitch, inner, &sizes->pitch);
}

static void check_ratio(const model_job *job, const char *what, double ratio, double least,
                        double most)
{
    if (ratio < least || ratio > most) {
        notes_add(job->warnings,
                  "%s is %s, outside the via model's range of validity, %s to %s; use a field "
                  "solver's file for this via",
                  what, number_format(ratio, 3).text, number_format(least, 3).text,
                  number_format(most, 3).text);
    }
}

static void check_validity(const model_job *job, const via_geometry *sizes)
{
    const double depth =
        sizes->length + sizes->stubs[VIA_ENTRY].length + sizes->stubs[VIA_EXIT].length;
    check_ratio(job, "antipad over drill", sizes->antipad / sizes->drill, LEAST_ANTIPAD_IN_DRILLS,
                MOST_ANTIPAD_IN_DRILLS);
    check_ratio(job, "pitch over antipad", sizes->pitch / sizes->antipad, 0,
                MOST_PITCH_IN_ANTIPADS);
    check_ratio(job, "length and stub over drill", depth / sizes->drill, 0, MOST_DEPTH_IN_DRILLS);
    const double top_hz =
        MOST_ANTIPAD_IN_WAVELENGTHS * SPEED_OF_LIGHT / (sizes->antipad * sqrt(sizes->medium.dk));
    notes_add(top_hz < QUOTED_HZ ? job->warnings : job->remarks,
              "the model is valid up to about %s, where the antipad is a tenth of a wavelength",
              quantity_show_hz(1e8 * round(top_hz / 1e8)).text);
}

static short_text decibels(double complex term)
{
    return number_fixed(20 * log10(cabs(term)), 2);
}

static double longer_stub(const via_geometry *hole)
{
    return fmax(hole->stubs[VIA_ENTRY].length, hole->stubs[VIA_EXIT].length);
}

static void remark_on_drilling(const model_job *job, const via_circuit *whole,
                               const via_circuit *drilled, double left, bool done)
{
    const two_port before = via_circuit_at(whole, QUOTED_HZ);
    const two_port after = via_circuit_at(drilled, QUOTED_HZ);
    const double resonance = via_circuit_resonance(drilled);
    const char *verb = done ? "moves" : "would move";
    notes_add(job->remarks,
              "back-drilling to %s %s the resonance%s%s; at %s the via's return loss goes from %s "
              "to %s dB, and its insertion loss from %s to %s dB",
              show_length(left).text, isnan(resonance) ? "removes" : verb,
              isnan(resonance) ? "" : " to ",
              isnan(resonance) ? "" : quantity_show_hz(resonance).text,
              quantity_show_hz(QUOTED_HZ).text, decibels(before.near).text,
              decibels(after.near).text, decibels(before.thru).text, decibels(after.thru).text);
}

/* Says what back-drilling gains, and does it to `hole` and `odd` if it is asked for. */
static lc_status back_drill(const model_job *job, via_geometry *hole, via_circuit *odd)
{
    const int word = settings_word(job->values, "backdrill");
    const bool wanted = word < 0 || word >= FIRST_WORD_FOR_ON;
    double left = settings_number(job->values, "backdrill");
    if (word >= 0) {
        TRY(job_data(job, "backdrilled_stub", DIMENSION_LENGTH, &left));
    }
    const double stub = longer_stub(hole);
    const bool done = wanted && left < stub;
    if (wanted && !done) {
        notes_add(job->warnings, "backdrill has no effect: it leaves %s, and the stub is %s",
                  show_length(left).text, show_length(stub).text);
    }
    if (!isnan(via_circuit_resonance(odd))) {
        notes_add(job->remarks, "%s stub of %s %s at %s", done ? "undrilled, the" : "the",
                  show_length(stub).text, done ? "would resonate" : "resonates",
                  quantity_show_hz(via_circuit_resonance(odd)).text);
    }
    if (!done && !(2 * left < stub)) {
        return LC_OK;
    }
    via_geometry drilled = *hole;
    for (via_stub *end = drilled.stubs; end < drilled.stubs + COUNT_OF(drilled.stubs); end++) {
        end->backdrilled = left < end->length;
        end->length = fmin(left, end->length);
    }
    via_circuit after;
    TRY(via_circuit_solve(&drilled, MODE_DIFFERENTIAL, &after, job->error));
    remark_on_drilling(job, odd, &after, left, done);
    if (done) {
        *hole = drilled;
        *odd = after;
    }
    return LC_OK;
}

static void describe_via(const via_geometry *hole, const via *modes, model *made)
{
    model_facts *facts = &made->facts;
    facts->length = hole->length;
    facts->differential_delay = via_circuit_delay(&modes->odd);
    facts->delay = fmax(facts->differential_delay, via_circuit_delay(&modes->even));
    facts_set_impedances(facts, made->layout.wires_per_lane, via_circuit_ohm(&modes->odd),
                         via_circuit_ohm(&modes->even));
    facts->dk = hole->medium.dk;
    facts->geometry.stub = longer_stub(hole);
    facts->geometry.stub_resonance_hz = via_circuit_resonance(&modes->odd);
    facts->known = (known_effects){.reflection = true, .intra_coupling = true};
}

static lc_status create_via(const model_job *job, model *made)
{
    via_geometry hole = {0};
    via modes;
    TRY(via_read_depths(job, made, &hole));
    TRY(read_sizes(job, &hole));
    check_validity(job, &hole);
    TRY(via_circuit_solve(&hole, MODE_DIFFERENTIAL, &modes.odd, job->error));
    TRY(back_drill(job, &hole, &modes.odd));
    TRY(via_circuit_solve(&hole, MODE_COMMON, &modes.even, job->error));
    describe_via(&hole, &modes, made);
    if (!settings_given(job->values, "planes") && !settings_given(job->values, "stackup")) {
        made->facts.reflection_assumption = "its planes are assumed; give planes= or stackup=";
    }
    made->as.via = arena_copy(&made->memory, &modes, 1, sizeof modes);
    return LC_OK;
}

static lc_status fill_via(const model *source, lc_network *network, lc_error *error)
{
    (void)error;
    const via *modes = source->as.via;
    for (size_t point = 0; point < network->points; point++) {
        const double hz = network->frequency[point];
        lanes_write(network, point, source->layout, via_circuit_at(&modes->odd, hz),
                    via_circuit_at(&modes->even, hz));
    }
    return LC_OK;
}

const model_type via_type = {
    .kind = {.name = "via",
             .help = "a lane's vias, with pads and stub",
             .role = ROLE_VIA,
             .keys = {keys, COUNT_OF(keys)}},
    .data_file = PARTS_DATA_FILE,
    .create = create_via,
    .fill = fill_via,
};

/* The `via` model: a lane's barrels as short lines, with their pads and open stubs. */
#include <math.h>
#include <string.h>

#include "model/line/laminate.h"
#include "model/modal_lanes.h"

/* Where the gain from back-drilling is quoted: the higher of the reference channels' points. */
#define QUOTED_HZ 5e9

/* The range of validity. */
#define LEAST_ANTIPAD_IN_DRILLS 1.5
#define MOST_ANTIPAD_IN_DRILLS 8.0
#define MOST_PITCH_IN_ANTIPADS 2.5
#define MOST_DEPTH_IN_DRILLS 40.0
#define MOST_ANTIPAD_IN_WAVELENGTHS 0.1

/* For one barrel, at the dielectric's stated dk. */
typedef struct via {
    double length, stub;
    bool stub_has_pad;
    double odd_inductance, even_inductance; /* H/m */
    double capacitance;                     /* F/m */
    double pad_capacitance;                 /* F */
    double df;
} via;

typedef struct via_sizes {
    double drill, pad, antipad, pitch;
} via_sizes;

/* A bare 0 is a word, lest it be taken for a stub drilled down to nothing. */
static const char *const backdrill_words[] = {"off", "0", "on", "yes", "true", NULL};

enum {
    FIRST_WORD_FOR_ON = 2
};

static const key_spec keys[] = {
    LENGTH_KEY("length", 1e-5, 20e-3, "1mm", "the part of the barrel that carries the signal"),
    LENGTH_KEY("stub", 0, 20e-3, "0mm", "the part beyond it, before any back-drilling"),
    LENGTH_KEY("drill", 25e-6, 3e-3, "0.2mm", "diameter of the barrel"),
    LENGTH_KEY("pad", 25e-6, 5e-3, NULL, "diameter of the pads"),
    LENGTH_KEY("antipad", 50e-6, 10e-3, NULL, "diameter of the holes in the planes"),
    LENGTH_KEY("pitch", 50e-6, 20e-3, NULL, "centre to centre within a lane"),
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

/* A chain matrix [a b; c a], in units of the reference. */
typedef struct barrel {
    double complex a, b, c;
} barrel;

static barrel barrel_of(double complex z, double complex y)
{
    const double complex angle = csqrt(z * y);
    const double complex shape = angle == 0 ? 1 : csinh(angle) / angle;
    return (barrel){ccosh(angle), z * shape, y * shape};
}

/* A pad, the barrel, then another pad with the stub hanging from it. */
static two_port via_mode(const via *hole, double inductance, double hz)
{
    const double complex s = I * 2 * PI * hz;
    const double complex per_farad = s * REFERENCE_OHM * (1 + hole->df * dielectric_dispersion(hz));
    const double complex z = s * inductance / REFERENCE_OHM;
    const double complex y = per_farad * hole->capacitance;
    const double complex pad = per_farad * hole->pad_capacitance;

    const barrel stub = barrel_of(z * hole->stub, y * hole->stub);
    const double complex end = hole->stub_has_pad ? pad : 0;
    const double complex exit = pad + (stub.c + stub.a * end) / (stub.a + stub.b * end);

    const barrel path = barrel_of(z * hole->length, y * hole->length);
    const double complex a = path.a + path.b * exit;
    const double complex c = pad * a + path.c + path.a * exit;
    const double complex d = pad * path.b + path.a;
    const double complex sum = a + path.b + c + d;
    return (two_port){(a + path.b - c - d) / sum, (d + path.b - c - a) / sum, 2 / sum};
}

/* Where the stub shorts the differential mode: a quarter wave, less what the pad at its end adds.
 * That is the angle x at which x tan x = the stub's capacitance over the pad's. */
static double stub_resonance(const via *hole)
{
    const double pad_share =
        hole->stub_has_pad ? hole->pad_capacitance / (hole->capacitance * hole->stub) : 0;
    double low = 0;
    double high = PI / 2;
    while (high - low > 1e-12) {
        const double angle = (low + high) / 2;
        *(pad_share * angle * tan(angle) < 1 ? &low : &high) = angle;
    }
    return low / (2 * PI * hole->stub * sqrt(hole->odd_inductance * hole->capacitance));
}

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

static lc_status read_sizes(const model_job *job, via_sizes *sizes)
{
    via_sizes over;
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

static void check_validity(const model_job *job, const via_sizes *sizes, double depth, double dk)
{
    check_ratio(job, "antipad over drill", sizes->antipad / sizes->drill, LEAST_ANTIPAD_IN_DRILLS,
                MOST_ANTIPAD_IN_DRILLS);
    check_ratio(job, "pitch over antipad", sizes->pitch / sizes->antipad, 0,
                MOST_PITCH_IN_ANTIPADS);
    check_ratio(job, "length and stub over drill", depth / sizes->drill, 0, MOST_DEPTH_IN_DRILLS);
    const double top_hz =
        MOST_ANTIPAD_IN_WAVELENGTHS * SPEED_OF_LIGHT / (sizes->antipad * sqrt(dk));
    notes_add(top_hz < QUOTED_HZ ? job->warnings : job->remarks,
              "the model is valid up to about %s, where the antipad is a tenth of a wavelength",
              quantity_show_hz(1e8 * round(top_hz / 1e8)).text);
}

/* The inductance is that of twin rods, and the capacitance that of a coaxial line in the antipad:
 * Simonovich, Bogatin and Cao, "Differential via modeling methodology", 2011.
 * In the common mode each barrel returns through a ground via one pitch away. */
static via via_of(const via_sizes *sizes, dielectric board)
{
    const double permittivity = VACUUM_PERMITTIVITY * board.dk;
    const double rods = acosh(sizes->pitch / sizes->drill);
    /* Barrels closer than their antipad's wall see each other first. */
    const double coaxial = fmin(log(sizes->antipad / sizes->drill), rods);
    return (via){.odd_inductance = VACUUM_PERMEABILITY / (2 * PI) * rods,
                 .even_inductance = VACUUM_PERMEABILITY / PI * rods,
                 .capacitance = 2 * PI * permittivity / coaxial,
                 /* A disc has 4 eps times its diameter, and the barrel's share is counted. */
                 .pad_capacitance = 4 * permittivity * (sizes->pad - sizes->drill),
                 .df = board.df};
}

static short_text decibels(double complex term)
{
    return number_fixed(20 * log10(cabs(term)), 2);
}

static void remark_on_stub(const model_job *job, const via *whole, const via *drilled, bool done)
{
    notes_add(job->remarks, "%s stub of %s %s at %s", done ? "undrilled, the" : "the",
              show_length(whole->stub).text, done ? "would resonate" : "resonates",
              quantity_show_hz(stub_resonance(whole)).text);
    if (!(drilled->stub < whole->stub)) {
        return;
    }
    const two_port before = via_mode(whole, whole->odd_inductance, QUOTED_HZ);
    const two_port after = via_mode(drilled, drilled->odd_inductance, QUOTED_HZ);
    notes_add(job->remarks,
              "back-drilling to %s %s the resonance%s%s; at %s the via's return loss goes from %s "
              "to %s dB, and its insertion loss from %s to %s dB",
              show_length(drilled->stub).text,
              drilled->stub > 0 ? (done ? "moves" : "would move") : "removes",
              drilled->stub > 0 ? " to " : "",
              drilled->stub > 0 ? quantity_show_hz(stub_resonance(drilled)).text : "",
              quantity_show_hz(QUOTED_HZ).text, decibels(before.near).text,
              decibels(after.near).text, decibels(before.thru).text, decibels(after.thru).text);
}

static lc_status back_drill(const model_job *job, via *hole)
{
    const int word = settings_word(job->values, "backdrill");
    const bool wanted = word < 0 || word >= FIRST_WORD_FOR_ON;
    via drilled = *hole;
    drilled.stub_has_pad = false;
    drilled.stub = settings_number(job->values, "backdrill");
    if (word >= 0) {
        TRY(job_data(job, "backdrilled_stub", DIMENSION_LENGTH, &drilled.stub));
    }
    const bool done = wanted && drilled.stub < hole->stub;
    if (wanted && !done) {
        notes_add(job->warnings, "backdrill has no effect: it leaves %s, and the stub is %s",
                  show_length(drilled.stub).text, show_length(hole->stub).text);
    }
    if (hole->stub > 0) {
        remark_on_stub(job, hole, &drilled, done);
    }
    if (done) {
        *hole = drilled;
    }
    return LC_OK;
}

static void describe_via(const via *hole, model *made)
{
    model_facts *facts = &made->facts;
    facts->length = hole->length;
    facts->delay = hole->length * sqrt(hole->even_inductance * hole->capacitance);
    facts_set_impedances(facts, made->layout.wires_per_lane,
                         sqrt(hole->odd_inductance / hole->capacitance),
                         sqrt(hole->even_inductance / hole->capacitance));
    facts->dk = hole->odd_inductance * hole->capacitance * SPEED_OF_LIGHT * SPEED_OF_LIGHT;
    facts->geometry.stub = hole->stub;
    facts->geometry.stub_resonance_hz = hole->stub > 0 ? stub_resonance(hole) : NAN;
    facts->known = (known_effects){.reflection = true, .intra_coupling = true};
}

static lc_status create_via(const model_job *job, model *made)
{
    dielectric board;
    via_sizes sizes;
    TRY(laminate_choose(job, &board));
    TRY(read_sizes(job, &sizes));
    via *hole = arena_array(&made->memory, 1, sizeof *hole);
    if (hole == NULL) {
        return error_no_memory(job->error);
    }
    *hole = via_of(&sizes, board);
    hole->length = settings_number(job->values, "length");
    hole->stub = settings_number(job->values, "stub");
    hole->stub_has_pad = hole->stub > 0;
    const double depth = hole->length + hole->stub;
    TRY(back_drill(job, hole));
    check_validity(job, &sizes, depth, board.dk);
    describe_via(hole, made);
    made->as.via = hole;
    return LC_OK;
}

static lc_status fill_via(const model *source, lc_network *network, lc_error *error)
{
    (void)error;
    const via *hole = source->as.via;
    for (size_t point = 0; point < network->points; point++) {
        const double hz = network->frequency[point];
        lanes_write(network, point, source->layout, via_mode(hole, hole->odd_inductance, hz),
                    via_mode(hole, hole->even_inductance, hz));
    }
    return LC_OK;
}

const model_type via_type = {
    .kind = {.name = "via",
             .help = "a lane's vias, with pads and stub",
             .role = ROLE_VIA,
             .keys = {keys, COUNT_OF(keys)}},
    .create = create_via,
    .fill = fill_via,
};

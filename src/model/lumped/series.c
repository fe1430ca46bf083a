/* The `series` model: Z = R + jwL in each wire, so that S21 = 100 / (100 + Z), with Z in ohm. */
#include "model/lumped/abcd.h"
#include "model/lumped/lumped_types.h"

typedef struct series {
    double ohm, henry;
} series;

static const key_spec keys[] = {
    {.name = "r",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_RESISTANCE, 0, 10e3}},
     .fallback = "0ohm",
     .help = "resistance in each wire"},
    {.name = "l",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_INDUCTANCE, 0, 10e-6}},
     .fallback = "0nH",
     .help = "inductance in each wire"},
    LANES_KEY(MODEL_MOST_LANES, "1"),
};

static lc_status create_series(const model_job *job, model *made)
{
    const series part = {settings_number(job->values, "r"), settings_number(job->values, "l")};
    if (!settings_given(job->values, "r") && !settings_given(job->values, "l")) {
        notes_add(job->warnings, "it has no effect without r or l; write series:r=2ohm,l=0.5nH");
    }
    made->as.series = arena_copy(&made->memory, &part, 1, sizeof part);
    made->facts.delay = part.henry / (2 * REFERENCE_OHM + part.ohm);
    made->facts.known.reflection = true;
    made->facts.is_ideal = true;
    return LC_OK;
}

static lc_status fill_series(const model *source, lc_network *network, lc_error *error)
{
    (void)error;
    const series *part = source->as.series;
    for (size_t point = 0; point < network->points; point++) {
        const double reactance = 2 * PI * network->frequency[point] * part->henry;
        const two_port wire = abcd_to_s(abcd_series(part->ohm + I * reactance));
        lanes_write(network, point, source->layout, wire, wire);
    }
    return LC_OK;
}

const model_type series_type = {
    .kind = {.name = "series",
             .help = "a resistor or inductance in each wire",
             .role = ROLE_NONE,
             .keys = {keys, COUNT_OF(keys)}},
    .create = create_series,
    .fill = fill_series,
};

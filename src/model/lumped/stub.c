/* The `stub` model: a lossless, open-ended branch on each wire, such as the trace to a test point.
 * Its admittance is Y = j tan(w delay) / Z, which shorts the wire at f = 1 / (4 delay). */
#include <math.h>

#include "model/lumped/abcd.h"
#include "model/lumped/length_to_delay.h"
#include "model/lumped/lumped_types.h"

typedef struct stub {
    double ohm;
    double delay; /* s, one way */
} stub;

static const key_spec keys[] = {
    {.name = "z",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_RESISTANCE, 5, 500}},
     .help = "impedance of each wire's branch, single-ended"},
    {.name = "delay",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_TIME, 0, 10e-9}},
     .help = "delay of the branch, one way"},
    LENGTH_KEY("length", 0, 1, NULL, "length of the branch, in place of its delay"),
    {.name = "dk",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_NUMBER, 1, 30}},
     .help = "dielectric constant that converts the length to a delay; by default the channel's, "
             "or its longest trace's"},
    LANES_KEY(MODEL_MOST_LANES, "1"),
};

static lc_status read_delay(const model_job *job, double *delay, double *length)
{
    *delay = settings_number(job->values, "delay");
    *length = NAN;
    if (settings_given(job->values, "delay")) {
        return settings_given(job->values, "length")
                   ? error_set(job->error, LC_ERROR_USAGE,
                               "delay and length both give the stub's size; keep one of them")
                   : LC_OK;
    }
    TRY(job_default_from_data(job, "length"));
    *length = settings_number(job->values, "length");
    return length_to_delay(job, *length, delay);
}

static lc_status create_stub(const model_job *job, model *made)
{
    TRY(job_default_from_data(job, "z"));
    stub part = {.ohm = settings_number(job->values, "z")};
    model_facts *facts = &made->facts;
    TRY(read_delay(job, &part.delay, &facts->geometry.stub));
    if (part.delay > 0) {
        facts->geometry.stub_resonance_hz = 1 / (4 * part.delay);
        const double length = facts->geometry.stub;
        notes_add(job->remarks, "the stub of %s resonates at %s",
                  isnan(length) ? quantity_show(part.delay, DIMENSION_TIME).text
                                : show_length(length).text,
                  quantity_show_hz(facts->geometry.stub_resonance_hz).text);
    }
    made->as.stub = arena_copy(&made->memory, &part, 1, sizeof part);
    facts->delay = REFERENCE_OHM / 2 * part.delay / part.ohm; /* of its capacitance */
    facts->known.reflection = true;
    facts->is_ideal = true;
    if (!settings_given(job->values, "length") && !settings_given(job->values, "delay")) {
        facts->reflection_assumption = "its length is assumed; give length= or delay=";
    }
    return LC_OK;
}

static lc_status fill_stub(const model *source, lc_network *network, lc_error *error)
{
    (void)error;
    const stub *part = source->as.stub;
    for (size_t point = 0; point < network->points; point++) {
        const double angle = 2 * PI * network->frequency[point] * part->delay;
        const two_port wire = abcd_to_s(abcd_shunt(I * tan(angle) / part->ohm));
        lanes_write(network, point, source->layout, wire, wire);
    }
    return LC_OK;
}

const model_type stub_type = {
    .kind = {.name = "stub",
             .help = "an open branch on each wire, such as a test point's",
             .role = ROLE_NONE,
             .keys = {keys, COUNT_OF(keys)}},
    .data_file = PARTS_DATA_FILE,
    .create = create_stub,
    .fill = fill_stub,
};

/* The `cable`, `connector` and `reference` models: uniform, balanced lanes with a stated loss.
 *
 * Each mode is a line of real impedance Z (ohm) and matched transmission P = exp(-gamma length),
 * from datasheet/attenuation.h. With G = (Z - 50) / (Z + 50),
 *
 *     S11 = G (1 - P^2) / (1 - G^2 P^2),   S21 = P (1 - G^2) / (1 - G^2 P^2). */
#include <math.h>

#include "model/datasheet/loss_sheet.h"
#include "model/modal_lanes.h"
#include "model/model_type.h"

/* Loss makes the delay vary with frequency; a stated one is the phase delay here. */
#define DELAY_HZ 1e9

typedef struct cable {
    attenuation loss;
    double time_of_flight;    /* s; nothing arrives before it */
    double odd_ohm, even_ohm; /* of one wire */
    double *skews;            /* the added delay of each wire */
} cable;

/* What each model asks for, at its final length. */
typedef struct cable_parameters {
    const loss_point *points;
    size_t count;
    double delay, skew, differential_ohm, coupling;
} cable_parameters;

#define COLUMN_KEY                                                                            \
    {                                                                                         \
        .name = "column", .type = KEY_TEXT,                                                   \
        .help = "which column of the table is the loss: its number, or a part of its heading" \
    }
#define COUPLING_KEY                                                                           \
    {                                                                                          \
        .name = "coupling", .type = KEY_QUANTITY,                                              \
        .ranges = {{DIMENSION_NUMBER, 0, 0.9}, {DIMENSION_FRACTION, 0, 0.9}}, .fallback = "0", \
        .help = "coupling between the wires of a lane: mutual over self impedance"             \
    }

static const key_spec cable_keys[] = {
    LENGTH_KEY("length", 1e-4, 100, "100mm", "length that the loss, delay and skew belong to"),
    {.name = "loss",
     .type = KEY_FILE,
     .validate = loss_sheet_validate,
     .fallback = "15dB/m@1.05GHz",
     .help = "points such as 2.3dB@1.05GHz or 20dB/m@1.25GHz+55dB/m@5GHz, or a CSV table"},
    COLUMN_KEY,
    {.name = "z",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_RESISTANCE, 10, 500}},
     .fallback = "100ohm",
     .help = "differential impedance"},
    {.name = "delay",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_TIME, 0, 1e-6}, {DIMENSION_TIME_PER_LENGTH, 3.3e-9, 20e-9}},
     .fallback = "5.5ns/m",
     .help = "delay at 1 GHz"},
    {.name = "skew",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_TIME, -10e-9, 10e-9}, {DIMENSION_TIME_PER_LENGTH, -1e-9, 1e-9}},
     .fallback = "0ps",
     .help = "extra delay of each lane's last wire; if negative, of its first"},
    COUPLING_KEY,
    LANES_KEY(MODEL_MOST_LANES, "1"),
};

static const key_spec connector_keys[] = {
    {.name = "z",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_RESISTANCE, 10, 500}},
     .help = "differential impedance of the mated connector"},
    {.name = "delay",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_TIME, 0, 10e-9}},
     .help = "delay through it"},
    {.name = "loss",
     .type = KEY_FILE,
     .validate = loss_sheet_validate,
     .fallback = "0dB",
     .help = "loss besides the mismatch: points such as 0.2dB@2.5GHz, or a CSV table"},
    COLUMN_KEY,
    {.name = "skew",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_TIME, -1e-9, 1e-9}},
     .fallback = "0ps",
     .help = "extra delay of each lane's last wire; if negative, of its first"},
    COUPLING_KEY,
    LANES_KEY(MODEL_MOST_LANES, "1"),
};

static const key_spec reference_keys[] = {
    {.name = "class",
     .type = KEY_WORD,
     .words = reference_class_names,
     .fallback = "standard",
     .help = "which of MIPI's reference channels"},
    {.name = "delay",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_TIME, 0, 1e-6}},
     .help = "delay at 1 GHz"},
    LANES_KEY(MODEL_MOST_LANES, "1"),
};

static void set_delay(const model_job *job, const cable_parameters *plan, cable *line, model *made)
{
    const double mean_skew = fabs(plan->skew) / (double)made->layout.wires_per_lane;
    const double least =
        cimag(attenuation_exponent(&line->loss, DELAY_HZ)) / (2 * PI * DELAY_HZ) + mean_skew;
    if (plan->delay < least) {
        notes_add(job->warnings,
                  "no causal line has this loss and skew with a delay of %s; %s is used, so check "
                  "the loss and delay",
                  quantity_show(plan->delay, DIMENSION_TIME).text,
                  quantity_show(least, DIMENSION_TIME).text);
    }
    line->time_of_flight = fmax(plan->delay - least, 0);
    lanes_add_skew(made->layout, plan->skew, line->skews);
    made->facts.delay = fmax(plan->delay, least) - mean_skew + fabs(plan->skew);
}

static lc_status build_cable(const model_job *job, const cable_parameters *plan, loss_curve shape,
                             model *made)
{
    const size_t per_lane = made->layout.wires_per_lane;
    cable *line = arena_array(&made->memory, 1, sizeof *line);
    double *skews = arena_array(&made->memory, made->layout.lanes * per_lane, sizeof *skews);
    if (line == NULL || skews == NULL) {
        return error_no_memory(job->error);
    }
    line->skews = skews;
    TRY(attenuation_fit(&made->memory, plan->points, plan->count, shape, &line->loss, job->error));
    set_delay(job, plan, line, made);
    line->odd_ohm = plan->differential_ohm / 2;
    line->even_ohm =
        line->odd_ohm * (1 + (double)(per_lane - 1) * plan->coupling) / (1 - plan->coupling);
    facts_set_impedances(&made->facts, per_lane, line->odd_ohm, line->even_ohm);
    made->facts.known = (known_effects){.reflection = line->odd_ohm != REFERENCE_OHM,
                                        .intra_coupling = plan->coupling != 0,
                                        .mode_conversion = plan->skew != 0,
                                        .wire_skew = plan->skew != 0};
    made->as.cable = line;
    return LC_OK;
}

/* A time per length, or a time for the stated length. */
static double scaled_time(const settings *values, const char *name, double length, double scale)
{
    const quantity amount = settings_find(values, name)->value.amount;
    return amount.value * (amount.dimension == DIMENSION_TIME ? scale : length);
}

static void describe_loss(const model_job *job, const cable_parameters *plan, model_facts *facts)
{
    const loss_point last = plan->points[plan->count - 1];
    facts->loss_invented = !settings_given(job->values, "loss") && last.db > 0;
    if (facts->loss_invented || last.db == 0) {
        return;
    }
    facts->loss_stated_from_hz = plan->points[plan->points[0].hz == 0].hz;
    facts->loss_stated_hz = last.hz;
    if (facts->loss_stated_from_hz == last.hz) {
        notes_add(job->remarks,
                  "the loss is known at %s only; elsewhere it has the shape of the Standard "
                  "reference channel's",
                  quantity_show_hz(last.hz).text);
    }
}

/* A cable with no length given has its data sheet's. The length that was first written chooses
 * among a table's columns, so that the loss varies smoothly in a sweep or a search. */
static lc_status read_loss(const model_job *job, double scale, cable_parameters *plan, model *made)
{
    loss_sheet sheet;
    loss_point *points = NULL;
    model_facts *facts = &made->facts;
    const sheet_request request = {
        .text = arena_text(&made->memory, settings_text(job->values, "loss")),
        .column = settings_text(job->values, "column"),
        .length = facts->length / scale,
        .warnings = job->warnings,
        .remarks = job->remarks};
    TRY(loss_sheet_read(&made->memory, &request, &sheet, job->error));
    if (job->request->lacks_stated_length && !(sheet.length > 0) &&
        sheet.entries[0].loss.dimension == DIMENSION_DECIBEL) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "the catalogue does not say which length has this loss; add `length` to "
                         "its entry, or give the loss in dB/m");
    }
    const bool lacks_length = !isnan(facts->length) && !settings_given(job->values, "length");
    if (lacks_length && sheet.length > 0) {
        TRY(job_default(job, "length", sheet.length));
        facts->length = settings_number(job->values, "length");
    } else if (lacks_length && sheet.entries[0].loss.dimension != DIMENSION_DECIBEL) {
        notes_add(job->warnings, "no length is given, so %s is assumed",
                  show_length(facts->length).text);
    }
    TRY(loss_sheet_points(&made->memory, &sheet, facts->length, scale, &points, &plan->count,
                          job->warnings, job->error));
    plan->points = points;
    facts->table_path = sheet.path;
    facts->table_sum = sheet.sum;
    describe_loss(job, plan, facts);
    return LC_OK;
}

/* One point of loss takes the shape of the Standard reference channel's. */
static lc_status build_from_points(const model_job *job, const cable_parameters *plan, model *made)
{
    reference_channel standard;
    TRY(reference_channel_load(REFERENCE_STANDARD, &standard, job->error));
    return build_cable(job, plan, standard.nominal, made);
}

static lc_status create_cable(const model_job *job, model *made)
{
    made->facts.length = settings_number(job->values, "length");
    const double stated = job->request->stated_length;
    const double scale = stated > 0 ? made->facts.length / stated : 1;
    cable_parameters plan = {.differential_ohm = settings_number(job->values, "z"),
                             .coupling = settings_number(job->values, "coupling")};
    TRY(error_within(read_loss(job, scale, &plan, made), job->error, "loss"));
    const double length = made->facts.length;
    plan.delay = scaled_time(job->values, "delay", length, scale);
    plan.skew = scaled_time(job->values, "skew", length, scale);
    const double refractive_index = plan.delay * SPEED_OF_LIGHT / length;
    if (refractive_index >= 1) {
        made->facts.dk = refractive_index * refractive_index;
    } else if (settings_given(job->values, "length")) {
        notes_add(job->warnings, "a delay of %s over %s is faster than light; check both",
                  quantity_show(plan.delay, DIMENSION_TIME).text, show_length(length).text);
    }
    return build_from_points(job, &plan, made);
}

static lc_status create_connector(const model_job *job, model *made)
{
    TRY(job_default_from_data(job, "z"));
    TRY(job_default_from_data(job, "delay"));
    cable_parameters plan = {.delay = settings_number(job->values, "delay"),
                             .skew = settings_number(job->values, "skew"),
                             .differential_ohm = settings_number(job->values, "z"),
                             .coupling = settings_number(job->values, "coupling")};
    TRY(error_within(read_loss(job, 1, &plan, made), job->error, "loss"));
    TRY(build_from_points(job, &plan, made));
    made->facts.known.reflection = true;
    if (!settings_given(job->values, "z") || !settings_given(job->values, "delay")) {
        made->facts.reflection_assumption = settings_given(job->values, "z")
                                                ? "its delay is assumed; give delay="
                                                : "its impedance is assumed; give z=";
    }
    return LC_OK;
}

static lc_status create_reference(const model_job *job, model *made)
{
    reference_channel channel;
    TRY(reference_channel_load((reference_class)settings_word(job->values, "class"), &channel,
                               job->error));
    TRY(job_default(job, "delay", channel.delay));
    loss_point points[REFERENCE_POINTS];
    for (size_t i = 0; i < REFERENCE_POINTS; i++) {
        points[i] = (loss_point){channel.hz[i], -loss_curve_db(channel.nominal, channel.hz[i])};
    }
    const cable_parameters plan = {.points = points,
                                   .count = REFERENCE_POINTS,
                                   .delay = settings_number(job->values, "delay"),
                                   .differential_ohm = 2 * REFERENCE_OHM};
    return build_cable(job, &plan, channel.nominal, made);
}

/* A line of real impedance that passes `thru` when matched. */
static two_port mismatched(double ohm, double complex thru)
{
    const double gamma = (ohm - REFERENCE_OHM) / (ohm + REFERENCE_OHM);
    const double complex multiple_reflections = 1 / (1 - gamma * gamma * thru * thru);
    const double complex reflection = gamma * (1 - thru * thru) * multiple_reflections;
    return (two_port){reflection, reflection, (1 - gamma * gamma) * thru * multiple_reflections};
}

static lc_status fill_cable(const model *source, lc_network *network, lc_error *error)
{
    (void)error;
    const cable *made = source->as.cable;
    for (size_t point = 0; point < network->points; point++) {
        const double hz = network->frequency[point];
        const double complex thru =
            cexp(-attenuation_exponent(&made->loss, hz) - I * 2 * PI * hz * made->time_of_flight);
        lanes_write(network, point, source->layout, mismatched(made->odd_ohm, thru),
                    mismatched(made->even_ohm, thru));
        network_delay_wires(network, point, made->skews);
    }
    return LC_OK;
}

const model_type cable_type = {
    .kind = {.name = "cable",
             .help = "a cable or flex, from its data sheet",
             .role = ROLE_CABLE,
             .keys = {cable_keys, COUNT_OF(cable_keys)}},
    .create = create_cable,
    .fill = fill_cable,
};

const model_type connector_type = {
    .kind = {.name = "connector",
             .help = "a mated connector, as a short line",
             .role = ROLE_CONNECTOR,
             .keys = {connector_keys, COUNT_OF(connector_keys)}},
    .data_file = "data/parts.yaml",
    .create = create_connector,
    .fill = fill_cable,
};

const model_type reference_type = {
    .kind = {.name = "reference",
             .help = "a matched line with the nominal loss of a MIPI reference channel",
             .role = ROLE_NONE,
             .keys = {reference_keys, COUNT_OF(reference_keys)}},
    .create = create_reference,
    .fill = fill_cable,
};

/* The `choke` model: a common-mode choke, from the three figures that every data sheet gives.
 *
 * Each wire has the winding's resistance r. In the common mode it also has n Zcm, since a data
 * sheet measures Zcm with all n windings in parallel. Zcm is the magnetising inductance in parallel
 * with the core's loss:
 *
 *     1 / Zcm = 1 / (jwL) + 1 / Rcore,   |Zcm| = z at 100 MHz, in ohm.
 *
 * Both modes then pass a matched first-order low-pass, 1 / (1 + jf / cutoff). The cut-off does not
 * tell how much of that loss is reflected, so the reflections are marked as unknown. */
#include <math.h>

#include "model/lumped/abcd.h"
#include "model/lumped/lumped_types.h"

#define RATED_HZ 100e6

typedef struct choke {
    double winding_ohm, cutoff_hz;
    double henry, core_ohm; /* of the common mode, for one wire */
} choke;

static const key_spec keys[] = {
    {.name = "z",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_RESISTANCE, 1, 10e3}},
     .help = "common-mode impedance at 100 MHz"},
    {.name = "r",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_RESISTANCE, 0, 100}},
     .help = "DC resistance of each winding"},
    {.name = "cutoff",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_FREQUENCY, 100e6, 100e9}},
     .help = "where the differential signal has fallen by 3 dB"},
    LANES_KEY(MODEL_MOST_LANES, "1"),
};

static lc_status create_choke(const model_job *job, model *made)
{
    double core_over_z = 0;
    TRY(job_data(job, "core_over_z", DIMENSION_NUMBER, &core_over_z));
    TRY(job_default_from_data(job, "z"));
    TRY(job_default_from_data(job, "r"));
    TRY(job_default_from_data(job, "cutoff"));
    const double rated = settings_number(job->values, "z") * (double)made->layout.wires_per_lane;
    const double reactance = rated / sqrt(1 - 1 / (core_over_z * core_over_z));
    const choke part = {.winding_ohm = settings_number(job->values, "r"),
                        .cutoff_hz = settings_number(job->values, "cutoff"),
                        .henry = reactance / (2 * PI * RATED_HZ),
                        .core_ohm = core_over_z * rated};
    made->as.choke = arena_copy(&made->memory, &part, 1, sizeof part);
    made->facts.delay = 1 / (2 * PI * part.cutoff_hz);
    made->facts.known.intra_coupling = true;
    if (!settings_given(job->values, "cutoff")) {
        made->facts.assumption = "its cutoff is assumed";
    }
    return LC_OK;
}

/* Half of the series impedance lies on each side of the low-pass, so that both ends are alike. */
static two_port choke_mode(const choke *part, double complex ohm, double hz)
{
    const double complex loss = 1 + I * hz / part->cutoff_hz; /* exp(gamma) of a matched line */
    const double complex cosh_gamma = (loss + 1 / loss) / 2;
    const double complex sinh_gamma = (loss - 1 / loss) / 2;
    const abcd low_pass = {cosh_gamma, sinh_gamma * REFERENCE_OHM, sinh_gamma / REFERENCE_OHM,
                           cosh_gamma};
    const abcd half = abcd_series(ohm / 2);
    return abcd_to_s(abcd_cascade(abcd_cascade(half, low_pass), half));
}

static lc_status fill_choke(const model *source, lc_network *network, lc_error *error)
{
    (void)error;
    const choke *part = source->as.choke;
    for (size_t point = 0; point < network->points; point++) {
        const double hz = network->frequency[point];
        const double complex coil = I * 2 * PI * hz * part->henry;
        const double complex common = coil * part->core_ohm / (coil + part->core_ohm);
        lanes_write(network, point, source->layout, choke_mode(part, part->winding_ohm, hz),
                    choke_mode(part, part->winding_ohm + common, hz));
    }
    return LC_OK;
}

const model_type choke_type = {
    .kind = {.name = "choke",
             .help = "a common-mode choke, from its data sheet",
             .role = ROLE_NONE,
             .keys = {keys, COUNT_OF(keys)}},
    .data_file = PARTS_DATA_FILE,
    .create = create_choke,
    .fill = fill_choke,
};

/* The `coax` model: a micro-coaxial cable for each wire. With a centre conductor of diameter d in a
 * shield of inner diameter D, both in m,
 *     z = (eta0 / 2 pi sqrt(dk)) ln(D / d)            (ohm)
 *     R = (Rs / pi) (stranding / d + braid / D)       (ohm/m, at high frequencies)
 * where the two factors are 1 for smooth, solid metal. */
#include <math.h>

#include "model/cable/cable_types.h"
#include "model/laminate.h"
#include "model/line/line_model.h"

static const key_spec keys[] = {
    CABLE_LENGTH_KEY,
    {.name = "awg",
     .type = KEY_COUNT,
     .ranges = {{DIMENSION_NUMBER, 30, 46}},
     .help = "gauge of the centre conductor"},
    {.name = "z",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_RESISTANCE, 25, 80}},
     .help = "impedance of one coax, which is half the differential impedance"},
    DK_KEY_OF("dk", "dielectric constant of the insulation at 1 GHz"),
    DF_KEY_OF("df", "loss tangent of the insulation at 1 GHz"),
    LANES_KEY(LINE_MOST_LANES, NULL),
};

/* The definition of the American wire gauge: a solid wire's diameter, in m. */
static double gauge_diameter(double awg)
{
    return 0.127e-3 * pow(92, (36 - awg) / 39);
}

typedef struct coax_factors {
    double overall_diameter, effective_diameter, stranding, braid, shield_resistance, measured_awg;
} coax_factors;

static lc_status read_factors(const model_job *job, coax_factors *factors)
{
    TRY(job_data(job, "overall_diameter", DIMENSION_NUMBER, &factors->overall_diameter));
    TRY(job_data(job, "effective_diameter", DIMENSION_NUMBER, &factors->effective_diameter));
    TRY(job_data(job, "stranding", DIMENSION_NUMBER, &factors->stranding));
    TRY(job_data(job, "braid", DIMENSION_NUMBER, &factors->braid));
    TRY(job_data(job, "shield_resistance", DIMENSION_NUMBER, &factors->shield_resistance));
    return job_data(job, "thinnest_published_awg", DIMENSION_NUMBER, &factors->measured_awg);
}

static rlgc_matrices solve(const settings *values, const coax_factors *factors, size_t wires)
{
    const double ohm = settings_number(values, "z");
    const double delay = sqrt(settings_number(values, "dk")) / SPEED_OF_LIGHT;
    const double solid = gauge_diameter(settings_number(values, "awg"));
    const double inner = solid * factors->overall_diameter;
    const double outer =
        inner * factors->effective_diameter * exp(2 * PI * ohm * delay / VACUUM_PERMEABILITY);
    real_matrix unit = {.size = wires};
    for (size_t i = 0; i < wires; i++) {
        unit.at[i][i] = 1;
    }
    return (rlgc_matrices){
        .inductance = real_matrix_scaled(ohm * delay, &unit),
        .capacitance = real_matrix_scaled(delay / ohm, &unit),
        .dielectric_loss = real_matrix_scaled(settings_number(values, "df") * delay / ohm, &unit),
        .dc_resistance =
            real_matrix_scaled((1 + factors->shield_resistance) * 4 / (PI * solid * solid), &unit),
        .skin_resistance =
            real_matrix_scaled((factors->stranding / inner + factors->braid / outer) / PI, &unit),
    };
}

static lc_status create_coax(const model_job *job, model *made)
{
    static const char *const defaults[] = {"awg", "z", "dk", "df", NULL};
    coax_factors factors;
    metal copper;
    TRY(job_defaults_from_data(job, defaults));
    TRY(read_factors(job, &factors));
    TRY(line_model_smooth_copper(&copper, job->error));
    const rlgc_matrices per_metre =
        solve(job->values, &factors, made->layout.lanes * made->layout.wires_per_lane);
    TRY(line_model_create(job, &per_metre, copper, made));
    /* It would come from unequal lengths, which the construction does not give. */
    made->facts.known.mode_conversion = false;
    if (settings_number(job->values, "awg") > factors.measured_awg) {
        made->facts.assumption = "its loss is scaled from that of thicker cables";
    }
    return LC_OK;
}

const model_type coax_type = {
    .kind = {.name = "coax",
             .help = "a micro-coaxial cable for each wire, from its gauge",
             .role = ROLE_CABLE,
             .keys = {keys, COUNT_OF(keys)}},
    .data_file = CABLES_DATA_FILE,
    .create = create_coax,
    .fill = line_model_fill,
};

/* The `skew` model: matched, lossless delays that differ between wires and between lanes. */
#include <math.h>

#include "model/lumped/length_to_delay.h"
#include "model/lumped/lumped_types.h"
#include "model/modal_lanes.h"

static const key_spec keys[] = {
    {.name = "intra",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_TIME, -10e-9, 10e-9}, {DIMENSION_LENGTH, -1, 1}},
     .fallback = "0ps",
     .help = "extra delay of each lane's last wire; if negative, of its first"},
    {.name = "inter",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_TIME, -10e-9, 10e-9}, {DIMENSION_LENGTH, -1, 1}},
     .fallback = "0ps",
     .help = "extra delay of lanes 2, 4 ...; if negative, of lanes 1, 3 ..."},
    {.name = "dk",
     .type = KEY_QUANTITY,
     .ranges = {{DIMENSION_NUMBER, 1, 30}},
     .help = "dielectric constant that converts a length to a time; by default the channel's, or "
             "its longest trace's"},
    LANES_KEY(MODEL_MOST_LANES, NULL),
};

static lc_status skew_in_seconds(const model_job *job, const char *name, model *made,
                                 double *seconds)
{
    const quantity amount = settings_find(job->values, name)->value.amount;
    *seconds = amount.value;
    if (amount.dimension == DIMENSION_LENGTH) {
        TRY(length_to_delay(job, amount.value, seconds));
        made->facts.dk = settings_number(job->values, "dk");
    }
    return LC_OK;
}

static lc_status create_skew(const model_job *job, model *made)
{
    double intra = 0;
    double inter = 0;
    TRY(skew_in_seconds(job, "intra", made, &intra));
    TRY(skew_in_seconds(job, "inter", made, &inter));
    const lane_layout layout = made->layout;
    if (inter != 0 && layout.lanes == 1) {
        notes_add(job->warnings, "inter has no effect on a single lane; add lanes=2 or more");
        inter = 0;
    }
    const size_t wires = layout.lanes * layout.wires_per_lane;
    double *delays = arena_array(&made->memory, wires, sizeof *delays);
    if (delays == NULL) {
        return error_no_memory(job->error);
    }
    /* Lanes alternate, so that whichever is the clock has a neighbour the whole skew away. */
    for (size_t wire = 0; wire < wires; wire++) {
        const bool second = wire / layout.wires_per_lane % 2 == 1;
        delays[wire] = second == (inter > 0) ? fabs(inter) : 0;
    }
    lanes_add_skew(layout, intra, delays);
    made->as.wire_delays = delays;
    made->facts.delay = fabs(intra) + fabs(inter);
    made->facts.is_ideal = true;
    made->facts.known = (known_effects){
        .mode_conversion = intra != 0, .wire_skew = intra != 0, .lane_skew = inter != 0};
    return LC_OK;
}

static lc_status fill_skew(const model *source, lc_network *network, lc_error *error)
{
    (void)error;
    const two_port thru = {.thru = 1};
    for (size_t point = 0; point < network->points; point++) {
        lanes_write(network, point, source->layout, thru, thru);
        network_delay_wires(network, point, source->as.wire_delays);
    }
    return LC_OK;
}

const model_type skew_type = {
    .kind = {.name = "skew",
             .help = "a mismatch of length within each lane, or between lanes",
             .role = ROLE_NONE,
             .keys = {keys, COUNT_OF(keys)}},
    .data_file = PARTS_DATA_FILE,
    .create = create_skew,
    .fill = fill_skew,
};

#include "support/sample_result.h"

#include <math.h>

#include "support/testing.h"

#define KEEP(result, items) arena_copy(&(result)->memory, (items), 1, sizeof(items))

typedef double shape(double x);

static xy_series sampled(lc_result *result, shape *of, double first, double last, size_t count)
{
    double *x = arena_array(&result->memory, 2 * count, sizeof *x);
    assert_non_null(x);
    for (size_t i = 0; i < count; i++) {
        x[i] = first + (last - first) * (double)i / (double)(count - 1);
        x[count + i] = of(x[i]);
    }
    return (xy_series){count, x, x + count};
}

static double loss(double hz)
{
    return -2.48e-9 * hz;
}

static double reflection(double hz)
{
    return -30 + 20 * sin(hz / 1e9) * fabs(cos(hz / 1e8));
}

static double reflection_limit(double hz)
{
    return -12 + 0 * hz;
}

static double pulse(double ui)
{
    return 0.17 * exp(-2 * ui * ui) + 0.03 * exp(-fabs(ui - 1));
}

static double bathtub(double ui)
{
    return fabs(ui) < 0.2 ? 0 : erfc((0.45 - fabs(ui)) / 0.025) / 4;
}

static double impedance(double seconds)
{
    return 100 - 15 * exp(-pow((seconds - 0.5e-9) / 5e-11, 2));
}

static const eye_picture *sample_picture(lc_result *result)
{
    enum {
        ROWS = 20,
        COLUMNS = 30
    };
    double density[ROWS * COLUMNS];
    for (size_t i = 0; i < COUNT_OF(density); i++) {
        density[i] = i / COLUMNS > 14 ? (double)(i % COLUMNS) : 0;
    }
    const double *hits = KEEP(result, density);
    static const double times[] = {-0.33, 0, 0.33, 0, -0.33};
    static const double volts[] = {0, 0.106, 0, -0.106, 0};
    static const eye_contour contours[] = {{1e-12, {5, times, volts}}};
    const eye_picture picture[] = {{.columns = COLUMNS,
                                    .rows = ROWS,
                                    .first_ui = -1,
                                    .last_ui = 1,
                                    .bottom_v = -0.25,
                                    .top_v = 0.25,
                                    .density = hits,
                                    .density_after = hits + 1,
                                    .threshold_count = 1,
                                    .contour_count = 1,
                                    .contours = contours,
                                    .bathtub = sampled(result, bathtub, -0.5, 0.5, 65),
                                    .pulse = sampled(result, pulse, -4, 12, 200),
                                    .cursors = sampled(result, pulse, -2, 8, 11),
                                    .dfe_taps = sampled(result, pulse, 1, 2, 2),
                                    .response = sampled(result, loss, 0, 5e9, 50)}};
    return KEEP(result, picture);
}

static void add_eye(lc_result *result)
{
    static const eye_metrics lanes[] = {{.mask_ratio = 1.25,
                                         .height_v = 0.212,
                                         .width_ui = 0.66,
                                         .worst_height_v = 0.22,
                                         .worst_width_ui = 0.85,
                                         .simulated_height_v = 0.23,
                                         .simulated_width_ui = 0.74,
                                         .simulated_symbols = 1e5,
                                         .clock_height_v = 0.3,
                                         .clock_skew_ui = 0.012,
                                         .ssc_penalty_ui = NAN,
                                         .switching_jitter_ui = {NAN, NAN, NAN},
                                         .closure = {0.11, 0.04, 0.02, 0.018, 0}}};
    eye_metrics bare = lanes[0];
    bare.height_v = -0.012;
    bare.mask_ratio = bare.width_ui = 0;
    const eye_result eye[] = {{.lanes = lanes,
                               .ber = 1e-12,
                               .equaliser = {.deemphasis_db = 7, .dfe_taps = 2},
                               .searched = true,
                               .unequalised = bare,
                               .has_least_passing = true,
                               .least_passing = {.deemphasis_db = 3.5},
                               .picture = sample_picture(result)}};
    result->eye = KEEP(result, eye);
    result->mask = (eye_mask){MASK_DIAMOND, 0.08, 0.5, true};
    result->lanes[0].eye = lanes;
}

static void add_checks(lc_result *result, const char *cable_name)
{
    const curve curves[] = {{"lane 1", sampled(result, reflection, 0, 3e9, 3001)}};
    const sweep_picture picture[] = {{"Return loss", KEEP(result, curves), 1,
                                      sampled(result, reflection_limit, 0, 1.875e9, 2), true}};
    const check_row rows[] = {
        {.check = {"insertion-loss", "agilex3", LC_CHECK_PASS, -3.1, -6.8, 3.7, "dB", 1.25e9,
                   "lane 1", "published", "a guide", NULL, NULL},
         .is_loss = true},
        {.check = {"return-loss", "agilex3", LC_CHECK_FAIL, -10, -12, -2, "dB", 1.571e9,
                   "lane 1, far end", "published", "a guide", NULL, cable_name},
         .picture = KEEP(result, picture)},
        {.check = {"insertion-loss-5ghz", "agilex3", LC_CHECK_INCOMPLETE, NAN, -20.8, NAN, "dB",
                   5e9, NULL, "published", "a guide", "the data stops at 3 GHz", NULL}},
        {.check = {"mode-conversion", "agilex3", LC_CHECK_SKIPPED, NAN, NAN, NAN, "dB", NAN, NULL,
                   "published", "a guide", "no segment tells of it", NULL}},
        {.check = {"eye", "agilex3", LC_CHECK_PASS, 1.25, 1, 0.25, "ratio", NAN, "lane 1",
                   "assumed", "a data sheet", NULL, NULL},
         .is_waveform = true}};
    result->checks = KEEP(result, rows);
    result->check_count = COUNT_OF(rows);
}

static void add_segments(lc_result *result, const char *cable_name)
{
    const segment_result segments[] = {{.name = "board",
                                        .path = "board.s8p",
                                        .role = "board",
                                        .ports = "1-5+2-6+3-7+4-8",
                                        .lanes = 2,
                                        .length_m = 0.08,
                                        .delay_s = 0.5e-9,
                                        .nyquist_loss_db = -1,
                                        .differential_ohm = NAN,
                                        .f_min_hz = 1e7,
                                        .f_max_hz = 3e9},
                                       {.name = cable_name,
                                        .model = "cable",
                                        .role = "cable",
                                        .lanes = 1,
                                        .length_m = 0.1524,
                                        .delay_s = 0.7e-9,
                                        .nyquist_loss_db = -2.1,
                                        .differential_ohm = 100,
                                        .f_max_hz = INFINITY}};
    result->segments = KEEP(result, segments);
    result->segment_count = COUNT_OF(segments);

    static const key_spec loss_key = {.name = "loss", .type = KEY_TEXT};
    static const key_spec rate_key = {.name = "rate", .type = KEY_TEXT};
    lc_error error;
    assert_ok(settings_set(&result->segments[1].values, &loss_key, "2.1dB@1.25GHz", &error));
    assert_ok(settings_set(&result->values, &rate_key, "2.5Gbps", &error));
}

lc_result *sample_result(const char *name, const char *cable_name)
{
    lc_error error;
    lc_result *result = NULL;
    assert_ok(result_create(name, &result, &error));
    result->verdict = LC_VERDICT_FAIL;
    result->symbol_rate = result->rate_bps = result->payload_bps = 2.5e9;
    result->loss_class = "standard";
    const lane_result lanes[] = {{false, -3.1, 1.2e-9, 4.8e-12, -0.0, NULL},
                                 {true, -3.0, 1.1952e-9, 0, NAN, NULL}};
    result->lanes = KEEP(result, lanes);
    result->lane_count = COUNT_OF(lanes);
    add_segments(result, cable_name);
    add_checks(result, cable_name);
    add_eye(result);

    const curve losses[] = {{"lane 1", sampled(result, loss, 0, 3e9, 31)},
                            {"lane 2", sampled(result, loss, 0, 2e9, 21)}};
    result->loss_curves = KEEP(result, losses);
    const curve ohms[] = {{"lane 1", sampled(result, impedance, -1e-10, 1.3e-9, 200)}};
    const curve *kept = KEEP(result, ohms);
    const tdr_picture tdr[] = {{kept, NULL, kept, 1, 1e-10}};
    result->tdr = KEEP(result, tdr);
    const fix_result fixes[] = {
        {"back-drill via", "--set via.backdrill=0.2mm", LC_VERDICT_INCOMPLETE, "return-loss, eye"}};
    result->fixes = KEEP(result, fixes);
    result->fix_count = 1;
    notes_add(&result->warnings, "a warning");
    notes_add(&result->remarks, "a remark");
    assert_ok(arena_status(&result->memory, &error));
    return result;
}

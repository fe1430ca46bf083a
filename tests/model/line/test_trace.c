#include <math.h>

#include "support/models.h"
#include "support/networks.h"

#define DB_PER_NEPER 8.685889638065037

static void resistance_at_0_hz_is_ohms_law(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "trace", "width=100um,thickness=12um,length=2m,lanes=2");
    const double ohms = 1.7241e-8 * 2 / (100e-6 * 12e-6);
    lc_network *network = trial_line(&trial, 0, 10e9, 3);
    for (size_t port = 0; port < 8; port++) {
        const double want = port == 1 ? ohms / (ohms + 100) : port == 5 ? 100 / (ohms + 100) : 0;
        assert_near(network_at(network, 0, port, 1), want, 1e-12);
    }
    lc_network_free(network);
    trial_free(&trial);
}

static void a_lossless_stripline_is_its_two_modes(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "trace", "type=stripline,spacing=70um,thickness=0,dk=4,df=0,length=6in");
    const double delay = 0.1524 * 2 / SPEED_OF_LIGHT;
    assert_near(trial.facts->delay / delay, 1, 1e-9);
    assert_near(trial.facts->dk, 4, 1e-9);
    const uniform_wire odd = {.ohm = trial.facts->differential_ohm / 2, .delay = delay};
    const uniform_wire even = {.ohm = trial.facts->common_ohm * 2, .delay = delay};
    assert_near(trial.facts->single_ended_ohm, (odd.ohm + even.ohm) / 2, 1e-9);
    lc_network *want = coupled_pair(odd, even, (even_sweep){10e6, 130e6, 200});
    lc_network *got = trial_line(&trial, 10e6, 130e6, 200);
    assert_same_network(got, want, 1e-9);
    free_networks(got, want);
    trial_free(&trial);
}

/* Between two lengths, so that the loss of the mismatch drops out. */
static double loss_per_metre(const char *one_metre, const char *two_metres, double hz)
{
    model_trial trial = {0};
    trial_make(&trial, "trace", one_metre);
    const double first = trial_loss_db(&trial, hz);
    trial_make(&trial, "trace", two_metres);
    const double second = trial_loss_db(&trial, hz);
    trial_free(&trial);
    return first - second;
}

static void dielectric_loss_follows_the_loss_tangent(void **state)
{
    (void)state;
#define THIN "type=stripline,width=90um,thickness=0,dk=4,df=0.02,"
    assert_near(loss_per_metre(THIN "length=1m", THIN "length=2m", 1e9),
                DB_PER_NEPER * PI * 1e9 * 2 * 0.02 / SPEED_OF_LIGHT, 0.01);
}

/* Pozar, "Microwave engineering", example 3.5: 0.122 Np/m at 10 GHz, by a formula good to 3 %. */
static void copper_loss_meets_a_textbook_stripline(void **state)
{
    (void)state;
#define BOOK "type=stripline,width=2.66mm,height=1.595mm,thickness=10um,spacing=50mm,dk=2.2,df=0,"
    const double smooth =
        loss_per_metre(BOOK "roughness=0,length=1m", BOOK "roughness=0,length=2m", 10e9);
    assert_near(smooth / DB_PER_NEPER, 0.122, 0.004);
    const double rough =
        loss_per_metre(BOOK "roughness=5um,length=1m", BOOK "roughness=5um,length=2m", 10e9);
    assert_near(rough / smooth, 2, 0.03);
}

static double crosstalk(const char *keys, size_t lane, network_end end)
{
    model_trial trial = {0};
    trial_make(&trial, "trace", keys);
    assert_true(trial.facts->known.crosstalk);
    const double size = cabs(trial_term(&trial, 1e9, lane, end, MODE_COMMON, MODE_COMMON));
    trial_free(&trial);
    return size;
}

static void crosstalk_follows_from_the_geometry(void **state)
{
    (void)state;
    const double near = crosstalk("lanes=3,lane_spacing=300um", 1, END_FAR);
    const double apart = crosstalk("lanes=3,lane_spacing=800um", 1, END_FAR);
    assert_true(apart < near / 2);
    assert_true(crosstalk("lanes=3,lane_spacing=300um", 2, END_FAR) < near / 3);
    assert_true(crosstalk("lanes=3,lane_spacing=800um,type=coplanar", 1, END_FAR) < apart / 1.5);
    assert_true(crosstalk("lanes=3,lane_spacing=300um,type=stripline", 1, END_FAR) < near / 20);
}

static void a_stripline_is_the_same_upside_down(void **state)
{
    (void)state;
    model_trial up = {.request.wires_per_lane = 3};
    model_trial down = up;
    trial_make(&up, "trace", "type=stripline,height=80um,height2=300um,lanes=2");
    trial_make(&down, "trace", "type=stripline,height=300um,height2=80um,lanes=2");
    assert_near(down.facts->geometry.height, 80e-6, 1e-12);
    lc_network *one = trial_line(&up, 0, 1e9, 10);
    lc_network *other = trial_line(&down, 0, 1e9, 10);
    assert_same_network(one, other, 1e-6);
    free_networks(one, other);
    trial_free(&up);
    trial_free(&down);
}

static void every_default_that_is_used_is_shown(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "trace", "lanes=2,material=LCP,df=0.005");
    assert_near(settings_number(&trial.values, "dk"), 3, 0);
    assert_near(settings_number(&trial.values, "df"), 0.005, 0);
    assert_near(settings_number(&trial.values, "thickness"), 18e-6, 1e-15);
    assert_near(settings_number(&trial.values, "mask"), 20e-6, 1e-15);
    assert_near(settings_number(&trial.values, "lane_spacing"), 500e-6, 1e-15);
    assert_null(settings_find(&trial.values, "height2"));

    trial_make(&trial, "trace", "type=stripline,dk=3,df=0");
    assert_near(settings_number(&trial.values, "height2"), 100e-6, 1e-15);
    assert_null(settings_find(&trial.values, "mask"));
    assert_null(settings_find(&trial.values, "material"));
    assert_false(trial.facts->known.crosstalk || trial.facts->known.mode_conversion);
    assert_true(isnan(trial.facts->geometry.lane_spacing));
    trial_free(&trial);
}

static void what_has_no_effect_is_warned_of(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "trace", "type=stripline,mask=10um");
    assert_true(notes_mention(&trial.warnings, "mask has no effect"));
    trial_make(&trial, "trace", "type=coplanar,lanes=2,lane_spacing=300um");
    assert_true(notes_mention(&trial.warnings, "lane_spacing of 465 um"));
    trial_free(&trial);
}

static void impossible_traces_are_refused(void **state)
{
    (void)state;
    assert_model_refused("trace", "width=0", "width cannot be '0'; it takes 5 um to 10 mm");
    assert_model_refused("trace", "spacing=-1mil", "spacing cannot be");
    assert_model_refused("trace", "dk=0.9", "dk cannot be '0.9'; it takes 1 to 30");
    assert_model_refused("trace", "lanes=6", "1 to 5");
    assert_model_refused("trace", "width=5mm,height=20um", "width cannot be 5 mm");
    assert_model_refused("trace", "thickness=0.01um", "thickness cannot be");
    assert_model_refused("trace", "height2=1mm", "type=stripline");
    assert_model_refused("trace", "material=megtron", "did you mean megtron6");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(resistance_at_0_hz_is_ohms_law),
        cmocka_unit_test(a_lossless_stripline_is_its_two_modes),
        cmocka_unit_test(dielectric_loss_follows_the_loss_tangent),
        cmocka_unit_test(copper_loss_meets_a_textbook_stripline),
        cmocka_unit_test(crosstalk_follows_from_the_geometry),
        cmocka_unit_test(a_stripline_is_the_same_upside_down),
        cmocka_unit_test(every_default_that_is_used_is_shown),
        cmocka_unit_test(what_has_no_effect_is_warned_of),
        cmocka_unit_test(impossible_traces_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include <math.h>

#include "model/line/material.h"
#include "support/models.h"
#include "support/networks.h"

/* The barrels are nearer each other than the antipads' walls, so they are plain twin rods. */
#define TWIN_RODS "drill=0.2mm,pad=0.2mm,antipad=1.5mm,pitch=0.5mm,dk=4,df=0,"

static void bare_barrels_are_a_twin_rod_line(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "via", TWIN_RODS "length=3mm");
    const double ohms = 119.917 / 2 * acosh(2.5);
    assert_near(trial.facts->differential_ohm, ohms, 1e-3);
    const uniform_wire odd = {.ohm = ohms / 2, .delay = 3e-3 * 2 / SPEED_OF_LIGHT};
    lc_network *want = stepped_line(&odd, 1, (even_sweep){7e9, 1e9, 1});
    assert_near(trial_term(&trial, 7e9, 0, END_FAR, MODE_DIFFERENTIAL, MODE_DIFFERENTIAL),
                network_at(want, 0, 1, 0), 1e-5);
    assert_true(isnan(trial.facts->geometry.stub_resonance_hz));
    lc_network_free(want);
    trial_free(&trial);
}

static void a_bare_stub_resonates_at_a_quarter_wave(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "via", TWIN_RODS "stub=3mm");
    assert_near(trial.facts->geometry.stub_resonance_hz, SPEED_OF_LIGHT / (4 * 3e-3 * 2), 1);
    trial_free(&trial);
}

static void the_reported_resonance_is_the_notch(void **state)
{
    (void)state;
    model_trial trial = {.request.wires_per_lane = 3};
    trial_make(&trial, "via", "stub=2.5mm,pad=0.6mm,df=0");
    const double hz = trial.facts->geometry.stub_resonance_hz;
    assert_true(trial_loss_db(&trial, hz) < -120);
    assert_true(trial_loss_db(&trial, hz / 10) > -1);
    assert_true(notes_mention(&trial.remarks, quantity_show(hz, DIMENSION_FREQUENCY).text));
    assert_true(notes_mention(&trial.remarks, "back-drilling to 200 um would move"));
    trial_free(&trial);
}

/* At a low frequency S11 = jw (L / R - C R) / 2, whatever the order of the parts. */
static void pads_and_stub_add_their_capacitance(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "via",
               "length=1mm,stub=2mm,drill=0.25mm,pad=0.5mm,antipad=0.8mm,pitch=1mm,dk=4,df=0");
    const double permittivity = 4 * VACUUM_PERMITTIVITY;
    const double henries = 2e-7 * acosh(4) * 1e-3;
    const double farads = 2 * PI * permittivity / log(3.2) * 3e-3 + 3 * 4 * permittivity * 0.25e-3;
    const double complex got =
        trial_term(&trial, 1e5, 0, END_NEAR, MODE_DIFFERENTIAL, MODE_DIFFERENTIAL);
    assert_near(got / (I * PI * 1e5 * (henries / 50 - farads * 50)), 1, 1e-4);
    trial_free(&trial);
}

static double stub_left(const char *keys)
{
    model_trial trial = {0};
    trial_make(&trial, "via", keys);
    const double stub = trial.facts->geometry.stub;
    trial_free(&trial);
    return stub;
}

static void back_drilling_shortens_the_stub(void **state)
{
    (void)state;
    assert_near(stub_left("stub=2mm,backdrill=true"), 0.2e-3, 1e-12);
    assert_near(stub_left("stub=2mm,backdrill=Yes"), 0.2e-3, 1e-12);
    assert_near(stub_left("stub=2mm,backdrill=4mil"), 101.6e-6, 1e-12);
    assert_near(stub_left("stub=2mm,backdrill=0mm"), 0, 0);
    assert_near(stub_left("stub=2mm,backdrill=0"), 2e-3, 1e-12);
    assert_near(stub_left("stub=2mm,backdrill=no"), 2e-3, 1e-12);

    model_trial trial = {0};
    trial_make(&trial, "via", "stub=2mm");
    const double before = trial_loss_db(&trial, 5e9);
    trial_make(&trial, "via", "stub=2mm,backdrill=on");
    const double after = trial_loss_db(&trial, 5e9);
    assert_true(after > before + 0.5);
    assert_true(notes_mention(&trial.remarks, number_fixed(before, 2).text));
    assert_true(notes_mention(&trial.remarks, number_fixed(after, 2).text));
    trial_make(&trial, "via", "stub=0.1mm,backdrill=on");
    assert_true(notes_mention(&trial.warnings, "backdrill has no effect"));
    trial_free(&trial);
}

static void outside_its_range_it_warns(void **state)
{
    (void)state;
    static const char *const outside[] = {"antipad=2mm", "pitch=3mm", "length=5mm,stub=5mm",
                                          "drill=2mm,antipad=4mm"};
    model_trial trial = {0};
    for (size_t i = 0; i < COUNT_OF(outside); i++) {
        trial_make(&trial, "via", outside[i]);
        assert_true(notes_mention(&trial.warnings, "valid"));
    }
    trial_make(&trial, "via", "stub=0.8mm");
    assert_int_equal(trial.warnings.count, 0);
    trial_free(&trial);
}

static void the_default_pad_fits_what_is_given(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "via", "pitch=0.4mm");
    assert_near(settings_number(&trial.values, "pad"), 0.3e-3, 1e-12);
    trial_free(&trial);
}

static void impossible_vias_are_refused(void **state)
{
    (void)state;
    assert_model_refused("via", "drill=0.3mm,pad=0.2mm", "pad cannot be 200 um");
    assert_model_refused("via", "pad=0.5mm,antipad=0.5mm", "more than the pad (500 um)");
    assert_model_refused("via", "pitch=0.3mm,pad=0.4mm", "pitch cannot be 300 um");
    assert_model_refused("via", "antipad=0.1mm", "more than the drill (200 um)");
    assert_model_refused("via", "stub=-1mm", "stub cannot be");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bare_barrels_are_a_twin_rod_line),
        cmocka_unit_test(a_bare_stub_resonates_at_a_quarter_wave),
        cmocka_unit_test(the_reported_resonance_is_the_notch),
        cmocka_unit_test(pads_and_stub_add_their_capacitance),
        cmocka_unit_test(back_drilling_shortens_the_stub),
        cmocka_unit_test(outside_its_range_it_warns),
        cmocka_unit_test(the_default_pad_fits_what_is_given),
        cmocka_unit_test(impossible_vias_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include <math.h>
#include <stdio.h>

#include "model/lumped/via_circuit.h"
#include "support/models.h"
#include "support/networks.h"

#define BARE "drill=0.2mm,pad=0.2mm,antipad=1.5mm,pitch=0.5mm,dk=4,df=0,planes=none,"

typedef struct l_and_c {
    double henry, farad;
} l_and_c;

/* Of one wire in the differential mode, from S at a low frequency. */
static l_and_c totals(const char *keys)
{
    model_trial trial = {0};
    trial_make(&trial, "via", keys);
    const double complex near =
        trial_term(&trial, 1e6, 0, END_NEAR, MODE_DIFFERENTIAL, MODE_DIFFERENTIAL);
    const double complex far =
        trial_term(&trial, 1e6, 0, END_FAR, MODE_DIFFERENTIAL, MODE_DIFFERENTIAL);
    trial_free(&trial);
    return (l_and_c){50 * cimag(near - far) / (2 * PI * 1e6),
                     -cimag(near + far) / (50 * 2 * PI * 1e6)};
}

/* The ends are the same for both lengths, and cancel. */
static void bare_barrels_are_a_twin_rod_line(void **state)
{
    (void)state;
    const l_and_c shorter = totals(BARE "length=3mm");
    const l_and_c longer = totals(BARE "length=7mm");
    assert_near((longer.henry - shorter.henry) / 4e-3 / (2e-7 * acosh(2.5)), 1, 1e-4);
    assert_near((longer.farad - shorter.farad) / 4e-3 * acosh(2.5),
                2 * PI * 4 * VACUUM_PERMITTIVITY, 1e-3 * 2 * PI * 4 * VACUUM_PERMITTIVITY);
}

/* Planes that lie far closer together than the antipad is wide act as a solid wall. */
static void dense_planes_make_a_coaxial_line(void **state)
{
    (void)state;
    via_geometry via = {.length = 1.3e-3, .medium = {.dk = 3}};
    for (; via.plane_count < 64; via.plane_count++) {
        via.planes[via.plane_count] = 20e-6 * (double)(via.plane_count + 1);
    }
    const via_radii radii = {.barrel = 50e-6, .pad = 50e-6, .antipad = 150e-6, .outer = 1e-3};
    via_capacitance longer;
    via_capacitance shorter;
    lc_error error;
    assert_ok(via_field_solve(&via, radii, &longer, &error));
    via.length = 0.9e-3;
    via.plane_count = 44;
    assert_ok(via_field_solve(&via, radii, &shorter, &error));
    assert_near((longer.path - shorter.path) / 0.4e-3 * log(3) / (2 * PI * 3 * VACUUM_PERMITTIVITY),
                1, 0.03);
}

/* The open end's fringe makes it a little longer. */
static void a_bare_stub_resonates_near_a_quarter_wave(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "via", BARE "stub=6mm");
    assert_near(trial.facts->geometry.stub_resonance_hz / (SPEED_OF_LIGHT / (4 * 6e-3 * 2)), 0.99,
                0.01);
    trial_make(&trial, "via", BARE "stub=0mm");
    assert_true(isnan(trial.facts->geometry.stub_resonance_hz));
    trial_free(&trial);
}

static void a_via_turned_over_swaps_its_ends(void **state)
{
    (void)state;
    via_geometry down = {.drill = 0.25e-3,
                         .pad = 0.5e-3,
                         .antipad = 0.8e-3,
                         .pitch = 1e-3,
                         .length = 0.7e-3,
                         .stubs = {{.length = 0.3e-3}, {0.2e-3, 1.1e-3, true}},
                         .plane_count = 4,
                         .planes = {-0.15e-3, 0.2e-3, 0.8e-3, 1.5e-3},
                         .medium = {4, 0.02}};
    via_geometry up = down;
    up.stubs[VIA_ENTRY] = down.stubs[VIA_EXIT];
    up.stubs[VIA_EXIT] = down.stubs[VIA_ENTRY];
    for (size_t i = 0; i < down.plane_count; i++) {
        up.planes[i] = down.length - down.planes[i];
    }
    via_circuit forward;
    via_circuit backward;
    lc_error error;
    assert_ok(via_circuit_solve(&down, MODE_DIFFERENTIAL, &forward, &error));
    assert_ok(via_circuit_solve(&up, MODE_DIFFERENTIAL, &backward, &error));
    const two_port one = via_circuit_at(&forward, 9e9);
    assert_near(one.near, via_circuit_at(&backward, 9e9).far, 1e-6);
    assert_true(cabs(one.near - one.far) > 1e-3);
}

/* JLCPCB's board: 35 um, 0.2104 mm of dk 4.4, 15.2 um, 1.065 mm of dk 4.6, and the same again. */
static void a_stackup_gives_the_depths_planes_and_dielectric(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "via", "stackup=jlc04161h-7628,layer=3");
    const double second = 17.5e-6 + 210.4e-6 + 7.6e-6;
    assert_near(trial.facts->length, second + 1080.2e-6, 1e-9);
    assert_near(trial.facts->geometry.stub, second, 1e-9);
    assert_near(trial.facts->dk, (2 * 0.2104 * 4.4 + 1.065 * 4.6) / 1.4858, 1e-3);
    assert_string_equal(settings_text(&trial.values, "planes"), "0.2355mm+1.551mm");
    trial_free(&trial);

    const l_and_c down = totals("stackup=jlc04161h-7628,layer=3");
    const l_and_c typed =
        totals("length=1.3157mm,stub=0.2355mm,planes=0.2355mm+1.5512mm,dk=4.543,df=0.0168");
    assert_near(typed.farad / down.farad, 1, 0.02);
    assert_near(totals("stackup=jlc04161h-7628,entry_layer=4,layer=2").farad / down.farad, 1, 1e-6);
    assert_near(totals("stackup=jlc04161h-7628,entry_layer=3,layer=1").farad / down.farad, 1, 1e-6);
}

/* The pad of a blind via faces a solid plane, which adds at least a parallel-plate capacitor. */
static void a_blind_via_sees_the_plane_beneath_it(void **state)
{
    (void)state;
    const double far = totals("length=0.1mm,pad=0.6mm,dk=4,df=0,blind=true,planes=3mm").farad;
    const double near = totals("length=0.1mm,pad=0.6mm,dk=4,df=0,blind=true,planes=0.12mm").farad;
    assert_near((near - far) / (4 * VACUUM_PERMITTIVITY * PI * 0.3e-3 * 0.3e-3 / 20e-6), 1.15,
                0.15);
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

/* In micrometres, evenly in its logarithm. */
static double any_microns(random_stream *stream, double least, double most)
{
    return least * pow(most / least, random_uniform(stream));
}

static void any_via_is_passive_and_has_an_impedance(void **state)
{
    (void)state;
    random_stream stream = {11};
    for (size_t i = 0; i < 24; i++) {
        const double drill = any_microns(&stream, 50, 2000);
        const double pad = drill + any_microns(&stream, 0.02, 1000);
        const double antipad = pad + any_microns(&stream, 0.05, 5000);
        const double pitch = pad + any_microns(&stream, 0.05, 10000);
        const double length = any_microns(&stream, 10, 20000);
        const double stub = any_microns(&stream, 0.01, 20000);
        char keys[256];
        snprintf(keys, sizeof keys,
                 "drill=%.9gum,pad=%.9gum,antipad=%.9gum,pitch=%.9gum,length=%gum,stub=%gum,blind=%"
                 "d,backdrill=%s",
                 drill, pad, antipad, pitch, length, stub, i % 3 == 0, i % 4 == 0 ? "on" : "off");
        model_trial trial = {.request.wires_per_lane = 2 + i % 2};
        trial_make(&trial, "via", keys);
        assert_true(trial.facts->differential_ohm > 0 && trial.facts->differential_ohm < 1000);
        lc_network *network = trial_line(&trial, 0, 4e9, 8);
        for (size_t point = 0; point < network->points; point++) {
            assert_true(largest_gain(network, point) < 1 + 1e-9);
        }
        lc_network_free(network);
        trial_free(&trial);
    }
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
    assert_true(after > before + 0.3);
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
    assert_model_refused("via", "length=1mm,stub=0.6mm,planes=0.1mm+2mm", "from 0 mm to 1.6 mm");
    assert_model_refused("via", "length=1mm,stub=0.6mm,planes=1mm", "the signal's own layer");
    assert_model_refused("via", "planes=0.1mm+0.4", "needs a unit");
    assert_model_refused("via", "layer=3", "need a stackup");
    assert_model_refused("via", "stackup=oshpark-4,layer=1", "from 1 to 4");
    assert_model_refused("via", "stackup=oshpark-4,stub=1mm", "the stackup gives");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bare_barrels_are_a_twin_rod_line),
        cmocka_unit_test(a_bare_stub_resonates_near_a_quarter_wave),
        cmocka_unit_test(the_reported_resonance_is_the_notch),
        cmocka_unit_test(dense_planes_make_a_coaxial_line),
        cmocka_unit_test(a_via_turned_over_swaps_its_ends),
        cmocka_unit_test(a_stackup_gives_the_depths_planes_and_dielectric),
        cmocka_unit_test(a_blind_via_sees_the_plane_beneath_it),
        cmocka_unit_test(any_via_is_passive_and_has_an_impedance),
        cmocka_unit_test(back_drilling_shortens_the_stub),
        cmocka_unit_test(outside_its_range_it_warns),
        cmocka_unit_test(the_default_pad_fits_what_is_given),
        cmocka_unit_test(impossible_vias_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

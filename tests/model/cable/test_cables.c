/* FFC, FPC and micro-coax, against closed forms, published loss and a full-wave solver. */
#include <stdio.h>

#include "support/models.h"

static model_facts facts_of(const char *kind, const char *keys)
{
    model_trial trial = {0};
    trial_make(&trial, kind, keys);
    const model_facts facts = *trial.facts;
    trial_free(&trial);
    return facts;
}

static double loss_of(const char *kind, const char *keys, double hz)
{
    model_trial trial = {0};
    trial_make(&trial, kind, keys);
    const double db = -trial_loss_db(&trial, hz);
    trial_free(&trial);
    return db;
}

static void the_defaults_are_ordinary_cables(void **state)
{
    (void)state;
    assert_near(facts_of("ffc", "shield=one").differential_ohm, 100, 3);
    assert_near(facts_of("ffc", "shield=both").differential_ohm, 100, 3);
    assert_near(facts_of("ffc", "shield=one,pitch=1mm").differential_ohm, 100, 10);
    assert_near(facts_of("ffc", "shield=one,insulation=50um").differential_ohm, 44, 1);
    assert_near(facts_of("fpc", "plane=solid").differential_ohm, 100, 4);
    assert_near(facts_of("fpc", "plane=hatched").differential_ohm, 100, 4);
    assert_near(facts_of("fpc", "layers=1").differential_ohm, 100, 4);
}

/* A step would let a fix or a sweep pass by changing the material unseen. */
static void a_thicker_film_raises_the_impedance_without_a_step(void **state)
{
    (void)state;
    const double bare = facts_of("ffc", "shield=one,insulation=50um").differential_ohm;
    assert_near(facts_of("ffc", "shield=one,insulation=50.2um").differential_ohm / bare, 1.004,
                0.004);
    assert_near(facts_of("ffc", "shield=both,spacer_dk=3.2").differential_ohm /
                    facts_of("ffc", "shield=both,dk=3.2").differential_ohm,
                1, 0.002);
}

static void an_ffc_between_shields_is_a_stripline(void **state)
{
    (void)state;
    const model_facts cable =
        facts_of("ffc", "shield=both,pins=SS,width=250um,insulation=200um,dk=3");
    const model_facts board = facts_of(
        "trace", "type=stripline,width=250um,spacing=250um,height=200um,thickness=35um,dk=3");
    assert_near(cable.differential_ohm, board.differential_ohm, 1e-3);
    assert_near(cable.common_ohm, board.common_ohm, 1e-3);
    assert_near(cable.differential_delay, 0.1 * sqrt(3) / SPEED_OF_LIGHT, 1e-15);
}

/* Synthetic cables, solved by a second field solver of another method. */
static void an_ffc_meets_a_second_solver(void **state)
{
    (void)state;
    static const struct {
        const char *keys;
        double ohm;
    } cases[] = {{"pitch=1mm,width=711um,insulation=61.4um", 114.35},
                 {"width=296um,insulation=52.8um", 119.11},
                 {"width=281um,insulation=215um,shield=one,dk=3.2", 89.16},
                 {"width=247um,insulation=263um,shield=both,dk=3.2", 92.57}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_near(facts_of("ffc", cases[i].keys).differential_ohm / cases[i].ohm, 1, 0.002);
    }
}

static void an_ffc_has_the_resistance_of_its_conductors_and_grounds(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "ffc", "length=10m,width=300um,thickness=35um,pins=GSSGG");
    const double wire = 10 * 1.7241e-8 / (300e-6 * 35e-6);
    assert_near(trial_term(&trial, 0, 0, END_FAR, MODE_DIFFERENTIAL, MODE_DIFFERENTIAL),
                100 / (100 + wire), 1e-9);
    assert_near(trial_term(&trial, 0, 0, END_FAR, MODE_COMMON, MODE_COMMON),
                100 / (100 + wire + 2 * wire / 3), 1e-9);
    trial_free(&trial);
}

static double next_of(const char *keys)
{
    model_trial trial = {0};
    trial_make(&trial, "ffc", keys);
    assert_true(trial.facts->known.crosstalk);
    const double next =
        cabs(trial_term(&trial, 400e6, 1, END_NEAR, MODE_DIFFERENTIAL, MODE_DIFFERENTIAL));
    trial_free(&trial);
    return next;
}

static void ground_pins_and_shields_cut_crosstalk(void **state)
{
    (void)state;
    assert_near(next_of("lanes=2"), next_of("pins=gssgssg"), 1e-12);
    assert_true(next_of("pins=GSSSSG") > 2 * next_of("pins=GSSXSSG"));
    assert_true(next_of("pins=GSSXSSG") > next_of("pins=GSSGSSG"));
    assert_true(next_of("lanes=2") > 3 * next_of("lanes=2,shield=both"));
}

static void a_ground_on_one_side_converts_modes(void **state)
{
    (void)state;
    model_trial trial = {0};
    double complex converted[2];
    for (size_t i = 0; i < COUNT_OF(converted); i++) {
        trial_make(&trial, "ffc", i == 0 ? "pins=GSS" : "pins=SSG");
        assert_true(trial.facts->known.mode_conversion);
        converted[i] = trial_term(&trial, 500e6, 0, END_NEAR, MODE_COMMON, MODE_DIFFERENTIAL);
    }
    assert_true(cabs(converted[0]) > 0.02);
    assert_near(converted[0], -converted[1], 1e-6);
    trial_free(&trial);
}

static void a_cable_is_as_wide_as_its_channel_if_it_can_be(void **state)
{
    (void)state;
    model_trial trial = {.request = {.channel_lanes = 3, .wires_per_lane = 3}};
    trial_make(&trial, "ffc", "shield=one");
    assert_string_equal(settings_text(&trial.values, "pins"), "GSSSGSSSGSSSG");
    trial.request.channel_lanes = 8;
    trial_make(&trial, "coax", "awg=40");
    assert_int_equal(trial.facts->lanes, 1);
    trial_free(&trial);
}

static void an_fpc_of_one_dielectric_is_a_microstrip_under_a_deep_mask(void **state)
{
    (void)state;
    const model_facts flex =
        facts_of("fpc", "width=40um,spacing=40um,height=20um,thickness=5um,coverlay=200um,adhesive="
                        "200um,dk=3.8,adhesive_dk=3.8,ground_gap=off");
    const model_facts board =
        facts_of("trace", "width=40um,spacing=40um,height=20um,thickness=5um,mask=400um,dk=3.8");
    assert_near(flex.differential_ohm / board.differential_ohm, 1, 1e-3);
}

/* Hatched over solid, from the cases of scripts/peers/openems_hatch.py that were not fitted. */
static void the_hatch_meets_openems(void **state)
{
    (void)state;
    static const struct {
        int width, spacing, height, period, metal;
        double impedance, delay;
    } cases[] = {{75, 100, 50, 400, 150, 1.056, 1.024},
                 {100, 100, 25, 700, 150, 1.485, 1.122},
                 {125, 100, 50, 1000, 300, 1.214, 1.049},
                 {100, 150, 75, 600, 250, 1.040, 1.015}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char keys[300];
        const int length = snprintf(keys, sizeof keys,
                                    "width=%dum,spacing=%dum,height=%dum,thickness=1um,adhesive="
                                    "25um,dk=3.3,adhesive_dk=3.3,ground_gap=off",
                                    cases[i].width, cases[i].spacing, cases[i].height);
        const model_facts solid = facts_of("fpc", keys);
        snprintf(keys + length, sizeof keys - (size_t)length, ",hatch_pitch=%gum,hatch_width=%gum",
                 cases[i].period / sqrt(2), cases[i].metal / sqrt(2));
        const model_facts hatched = facts_of("fpc", keys);
        assert_near(hatched.differential_ohm / solid.differential_ohm / cases[i].impedance, 1,
                    0.03);
        assert_near(hatched.differential_delay / solid.differential_delay / cases[i].delay, 1,
                    0.02);
    }
}

static void a_hatch_with_no_openings_is_solid(void **state)
{
    (void)state;
    assert_near(loss_of("fpc", "width=80um,hatch_pitch=300um,hatch_width=300um", 3e9),
                loss_of("fpc", "width=80um", 3e9), 1e-9);
}

static void a_hatch_beyond_those_cases_gets_a_warning(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "fpc", "plane=hatched");
    assert_int_equal(trial.warnings.count, 0);
    trial_make(&trial, "fpc", "hatch_pitch=1mm,height=25um");
    assert_true(notes_mention(&trial.warnings, "beyond the model's range"));
    trial_free(&trial);
}

/* In dB/m: RG178 from two makers, and a 1.13 mm cable. */
static void coax_has_its_published_loss(void **state)
{
    (void)state;
    assert_near(loss_of("coax", "awg=30,length=1m", 1e9), (1.46 + 1.70) / 2, 0.12);
    assert_near(loss_of("coax", "awg=30,length=1m", 3e9), (2.57 + 3.08) / 2, 0.25);
    static const double points[][2] = {{1e9, 2.2}, {2e9, 3.1}, {2.4e9, 3.2}, {3e9, 3.9}, {5e9, 5}};
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        const double db = loss_of("coax", "awg=32,length=1m", points[i][0]);
        assert_near(db / points[i][1], 1, 0.09);
    }
}

/* Six gauges halve the diameter, which doubles the skin loss. */
static void coax_follows_its_gauge_and_impedance(void **state)
{
    (void)state;
    assert_near(loss_of("coax", "awg=42,df=0,length=1m", 5e9) /
                    loss_of("coax", "awg=36,df=0,length=1m", 5e9),
                2, 0.03);
    const model_facts facts = facts_of("coax", "z=45,dk=2.25,length=2m");
    assert_near(facts.differential_ohm, 90, 1e-9);
    assert_near(facts.common_ohm, 22.5, 1e-9);
    assert_near(facts.delay * SPEED_OF_LIGHT, 3, 1e-9);
}

static void an_assumed_loss_is_marked(void **state)
{
    (void)state;
    assert_contains(facts_of("ffc", "dk=3").assumption, "df");
    assert_null(facts_of("ffc", "df=0.01").assumption);
    assert_contains(facts_of("fpc", "df=0.01").assumption, "width");
    assert_null(facts_of("fpc", "width=80um,df=0.01,adhesive_df=0.02").assumption);
    assert_non_null(facts_of("coax", "awg=42").assumption);
    assert_null(facts_of("coax", "awg=32").assumption);
}

static void impossible_geometry_names_the_key_and_its_range(void **state)
{
    (void)state;
    assert_model_refused("ffc", "pitch=0.5mm,width=0.5mm",
                         "width cannot be 500 um; at this pitch it takes 20 um to 490 um");
    assert_model_refused("ffc", "pins=SS", "at least one G");
    assert_model_refused("ffc", "pins=GSSSG", "2 S for each");
    assert_model_refused("ffc", "pins=GSSG,lanes=2", "lanes is 2");
    assert_model_refused("ffc", "pins=GPNG", "not a pin pattern");
    assert_model_refused("fpc", "layers=1,plane=solid", "it takes none");
    assert_model_refused("fpc", "layers=1,ground_gap=off", "ground_gap cannot be off");
    assert_model_refused("fpc", "hatch_width=500um", "it takes 40 um to 400 um");
    assert_model_refused("coax", "awg=28", "30 to 46");
    assert_model_refused("coax", "z=100", "25 ohm to 80 ohm");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_defaults_are_ordinary_cables),
        cmocka_unit_test(a_thicker_film_raises_the_impedance_without_a_step),
        cmocka_unit_test(an_ffc_between_shields_is_a_stripline),
        cmocka_unit_test(an_ffc_meets_a_second_solver),
        cmocka_unit_test(an_ffc_has_the_resistance_of_its_conductors_and_grounds),
        cmocka_unit_test(ground_pins_and_shields_cut_crosstalk),
        cmocka_unit_test(a_ground_on_one_side_converts_modes),
        cmocka_unit_test(a_cable_is_as_wide_as_its_channel_if_it_can_be),
        cmocka_unit_test(an_fpc_of_one_dielectric_is_a_microstrip_under_a_deep_mask),
        cmocka_unit_test(the_hatch_meets_openems),
        cmocka_unit_test(a_hatch_with_no_openings_is_solid),
        cmocka_unit_test(a_hatch_beyond_those_cases_gets_a_warning),
        cmocka_unit_test(coax_has_its_published_loss),
        cmocka_unit_test(coax_follows_its_gauge_and_impedance),
        cmocka_unit_test(an_assumed_loss_is_marked),
        cmocka_unit_test(impossible_geometry_names_the_key_and_its_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Synthetic files whose tables are straight lines, so that every answer has a closed form. */
#include <stdio.h>
#include <string.h>

#include "base/buffer.h"
#include "ibis/chip_cache.h"
#include "ibis/edge.h"
#include "support/testing.h"

#define PINS "[Pin] signal_name model_name\n1 DP M\n2 DN M\n[Diff Pin] inv_pin\n1 2\n"
#define HEAD "[IBIS Ver] 5.0\n[Component] C\n" PINS
#define RAMP "[Ramp]\ndV/dt_r 0.5/100p NA NA\ndV/dt_f 0.5/140p NA NA\n"
/* 40 ohm up from 0.4 V and 60 ohm down, listed from a 1.2 V supply. */
#define TRANSISTORS \
    "[Voltage Range] 1.2 NA NA\n[Pullup]\n0 20mA\n1.2 -10mA\n[Pulldown]\n0 0\n1.2 20mA\n"
#define DRIVER "[Model] M\nModel_type Output\nC_comp 1pF NA NA\n" TRANSISTORS
#define INPUT "[Model] M\nModel_type Input\nC_comp 1pF NA NA\n[Voltage Range] 1.2 1.1 1.3\n"
#define END "[End]\n"

static lc_error error;
static ibis_chip chip;
static const ibis_equivalent *const typ = &chip.corners[IBIS_TYP];

static lc_status load_from(const ibis_source *source, ibis_request request, const thevenin *drive)
{
    ibis_index index;
    ibis_chip_free(&chip);
    lc_status status = ibis_index_read(source, &index, &error);
    status = status == LC_OK ? ibis_chip_load(&index, &request, drive, &chip, &error) : status;
    ibis_index_free(&index);
    return status;
}

static lc_status ask(const char *text, ibis_request request)
{
    return load_from(&(ibis_source){"t.ibs", text, strlen(text)}, request, NULL);
}

static lc_status load(const char *text)
{
    return ask(text, (ibis_request){.use = IBIS_AS_IT_CAN, .pin = "1"});
}

/* Whether a caveat at typ holds the text. */
static bool doubts(const char *part)
{
    notes all = {0};
    bool found = false;
    for (ibis_aspect aspect = IBIS_GENERAL; aspect < IBIS_ASPECTS; aspect++) {
        ibis_chip_caveats(&chip, IBIS_TYP, aspect, &all);
    }
    for (size_t i = 0; i < all.count; i++) {
        found = found || strstr(all.items[i], part);
    }
    notes_free(&all);
    return found;
}

static void assert_package(double ohm, double henry, double farad)
{
    assert_near(chip.package.elements[IBIS_R].at[IBIS_TYP], ohm, 1e-12);
    assert_near(chip.package.elements[IBIS_L].at[IBIS_TYP], henry, 1e-20);
    assert_near(chip.package.elements[IBIS_C].at[IBIS_TYP], farad, 1e-23);
}

static void unlike_transistors_share_one_current(void **state)
{
    (void)state;
    assert_ok(load(HEAD DRIVER RAMP END));
    assert_near(typ->swing, 0.4 * 100 / 200, 1e-9);
    assert_near(typ->z, 100, 1e-5);
    assert_near(typ->common_mode, 0.4 * 110 / 200, 1e-9);
    assert_near(typ->swing_error, 0, 1e-7);
    assert_near(typ->edge, 120e-12, 1e-18);
    assert_true(isnan(typ->termination) && isnan(typ->edge_error) && !doubts(""));
    assert_false(ibis_corners_differ(&chip, IBIS_MIN, IBIS_MAX));
}

static void spelling_does_not_matter(void **state)
{
    (void)state;
    assert_ok(
        load("\xef\xbb\xbf[ibis_ver] 3.2\r\n[Notes] see\r\n[1] a note\r\n[Comment_Char] #_char\r\n"
             "[component] A B\r\n[PIN]\r\n1\tDP\tm # | \r\n[MODEL] m\r\nmodel_type output\r\n"
             "c_comp = 1000f\r\n [pullup_reference] 1200mV\r\n[PULLUP]\r\n1.2000V -1E-02A NA NA\r\n"
             "0.6 NA NA NA\r\n0 +2E-02 NA NA\r\n[Pulldown]\r\n0 0\r\n.6 10000uA\r\n[Ramp]\r\n"
             "dv/dt_r 0.5V / 0.12ns\r\nR_load=0.00005Mohm\r\n[END]"));
    assert_near(typ->swing, 0.2, 1e-9);
    assert_near(typ->c_comp, 1e-12, 1e-24);
    assert_near(typ->rise, ibis_edge_before_pad(120e-12, 25e-12), 1e-16);
}

static void a_note_may_quote_keywords(void **state)
{
    (void)state;
    assert_ok(load("[Notes] we moved\n  [End] and\n  [Model] M\n" HEAD DRIVER RAMP END));
    assert_near(typ->swing, 0.2, 1e-9);
}

static void skew_between_the_pins_is_a_caveat(void **state)
{
    (void)state;
    assert_ok(load("[Component] C\n[Pin]\n1 P M\n2 N M\n[Diff Pin]\n1 2 0 -9ps\n" DRIVER RAMP END));
    assert_true(doubts("tdelay between pins 1 and 2"));
}

static void each_corner_has_its_own_column_and_supply(void **state)
{
    (void)state;
    assert_ok(load(HEAD
                   "[Model] M\nModel_type 3-state\nC_comp 1p 0.5p NA\n[Voltage Range] 1 0.9 1.1\n"
                   "[Pullup]\n0 0 0 NA\n0.5 -10m NA NA\n1 NA -10m NA\n"
                   "[Pulldown]\n0 0 0 0\n1 20m 10m 40m\n" RAMP END));
    assert_near(chip.corners[IBIS_MIN].swing, 0.9 * 100 / 300, 1e-9);
    assert_near(chip.corners[IBIS_MIN].z, 200, 1e-4);
    assert_near(chip.corners[IBIS_MAX].swing, 1.1 * 100 / 175, 1e-9);
    assert_near(chip.corners[IBIS_MIN].c_comp, 0.5e-12, 1e-24);
    assert_near(chip.corners[IBIS_MAX].c_comp, 1e-12, 1e-24);
}

static void the_pad_is_counted_once(void **state)
{
    (void)state;
#define PARTS "C_comp_pullup 1p NA 2p\nC_comp_gnd_clamp 0.25p NA NA\n"
    assert_ok(load(HEAD "[Model] M\nModel_type Input\n" PARTS END));
    assert_near(typ->c_comp, 1.25e-12, 1e-24);
    assert_near(chip.corners[IBIS_MAX].c_comp, 2.25e-12, 1e-24);
    assert_ok(load(HEAD "[Model] M\nModel_type Input\n" PARTS "C_comp 3p\n" END));
    assert_near(typ->c_comp, 3e-12, 1e-24);
    assert_ok(load(HEAD INPUT "[C Comp Corner]\nC_comp 1p 4p 0.5p\n" END));
    assert_near(chip.corners[IBIS_MIN].c_comp, 4e-12, 1e-24);
}

/* A Gaussian edge is integrated through the pad in small steps. */
static lc_status load_waveform(double rise, double tau, double step, double overshoot)
{
    buffer text = {0};
    buffer_add(&text,
               HEAD DRIVER RAMP "[Rising Waveform]\nR_fixture=75\nV_fixture=0\nC_fixture=0.5p\n");
    const double dt = 0.02e-12;
    double volts = 0;
    for (int tick = 0; tick < 50000; tick++) {
        const double time = (tick + 0.5) * dt - 300e-12;
        const double source = erfc(-time * 1.6832424671 / rise / sqrt(2)) / 2 +
                              (time > 0 && time < 300e-12 ? overshoot : 0);
        volts += (step * source - volts) * (1 - exp(-dt / tau));
        if (tick % 100 == 0) {
            buffer_format(&text, "%.6e %.9f NA NA\n", tick * dt, volts);
        }
    }
    buffer_add(&text, END);
    const lc_status status = load(buffer_text(&text));
    buffer_free(&text);
    return status;
}

static void the_pad_is_taken_out_of_the_tabled_edge(void **state)
{
    (void)state;
    const double tau = 30 * 1.5e-12; /* 50 ohm beside 75 */
    const double step = 0.4 * 75 / 115;
    assert_ok(load_waveform(40e-12, tau, step, 0));
    assert_near(typ->rise, 40e-12, 0.2e-12);
    assert_true(typ->edge > 70e-12 && typ->edge_error < 0.002 && typ->level_error < 1e-4);
    assert_false(doubts(""));

    assert_ok(load_waveform(5e-12, tau / 3, step, 0));
    assert_near(typ->rise, 0.1 * typ->edge, 1e-18);
    assert_true(doubts("off its waveforms"));
    assert_ok(load_waveform(40e-12, tau, step, 0.5));
    assert_true(doubts("overshoot by 50 %"));
    assert_ok(load_waveform(40e-12, tau, step / 1.25, 0));
    assert_true(doubts("disagree by 25 %"));
    assert_near(ibis_edge_before_pad(1e-9, 0), 1e-9, 1e-15);
}

static void drivers_that_only_source_or_sink_get_a_supply(void **state)
{
    (void)state;
    /* 10 ohm from 2.4 or 1.6 V, into 50 ohm to 1.3 V. */
    assert_ok(load(HEAD
                   "[Model] M\nModel_type Output_ECL\nC_comp 1p\n[Voltage Range] 3.3\n"
                   "[Pullup]\n0 0\n0.9 0\n2.9 -0.2\n[Pulldown]\n0 0\n1.7 0\n3.7 -0.2\n" RAMP END));
    assert_near(typ->swing, 0.8 * 50 / 60, 1e-9);
    assert_near(typ->z, 20, 1e-5);
    /* A sink of 4 mA, with no termination of its own. */
    assert_ok(load(HEAD "[Model] M\nModel_type Open_drain\nC_comp 1p\n[Voltage Range] 1.8\n"
                        "[Pulldown]\n0 0\n0.2 4m\n3 4m\n" RAMP END));
    assert_near(typ->swing, 0.2, 1e-9);
    assert_near(typ->z, 1000, 1e-9);
    assert_true(doubts("off its I-V tables"));
}

static void a_termination_is_found_in_any_of_three_places(void **state)
{
    (void)state;
    assert_ok(load(HEAD INPUT "[GND Clamp]\n0 0\n1.2 10m\n[POWER Clamp]\n0 0\n1.2 -15m\n" END));
    assert_near(typ->termination, 2 * 48, 1e-6);
    assert_near(typ->working_voltage, 1.2 * 120 / 200, 1e-9);

    assert_ok(load(HEAD "[Submodel] ODT\n[GND Clamp]\n0 0\n1.1 20m\n[Model] M\nModel_type I/O\n"
                        "C_comp 1p\n[Add Submodel]\nODT Non-Driving\n" TRANSISTORS RAMP END));
    assert_near(typ->termination, 110, 1e-6);
    assert_near(typ->swing, 0.2, 1e-9);

#define BRIDGED HEAD "[Series Pin Mapping] pin_2 model_name\n2 1 R\n"
    assert_ok(load(BRIDGED INPUT
                   "[Model] R\nModel_type Series\n[R Series] 95 80 120\n[C Series] 0.2p\n" END));
    assert_near(chip.corners[IBIS_MAX].termination, 120, 1e-6);
    assert_near(typ->c_comp, 1.4e-12, 1e-24);
    assert_ok(load(BRIDGED INPUT "[Rgnd] 100\n[Model] R\nModel_type Series_switch\n[On]\n"
                                 "[Series Current]\n0 0\n1 5m\n[Off]\n[R Series] 1\n" END));
    assert_near(typ->termination, 100, 1e-6);
    /* The same resistor loads a driver. */
    assert_ok(load(BRIDGED DRIVER RAMP "[Model] R\nModel_type Series\n[R Series] 100\n" END));
    assert_near(typ->z, 50, 1e-5);
    assert_near(typ->swing, 0.4 / 3, 1e-9);
}

static void a_clamp_is_measured_where_it_works(void **state)
{
    (void)state;
    assert_ok(
        load(HEAD INPUT "[GND Clamp]\n-1 -50m\n-0.1 -1m\n0 0\n[POWER Clamp]\n-1 50m\n0 0\n" END));
    assert_true(isnan(typ->termination));

    const char *bent = HEAD INPUT "[GND Clamp]\n0 0\n0.5 10m\n1.2 13.5m\n" END;
    const ibis_source source = {"t.ibs", bent, strlen(bent)};
    const ibis_request request = {.use = IBIS_AS_RECEIVER};
    assert_ok(load_from(&source, request, &(thevenin){0.5, 50}));
    assert_near(typ->termination, 100, 1e-6);
    assert_ok(load_from(&source, request, &(thevenin){1.4, 50}));
    assert_near(typ->termination, 400, 1e-6);
    assert_false(doubts(""));
    assert_ok(load_from(&source, request, &(thevenin){1, 50}));
    assert_true(doubts("not linear"));
}

#define PACKAGED(model)                                                                         \
    "[Component] C\n[Package]\nR_pkg 1 NA NA\nL_pkg 5n 1n 10n\nC_pkg 2p NA NA\n" model          \
    "[Pin] signal_name model_name C_pin R_pin L_pin\n1 DP M NA NA 3n\n2 DN M 1p NA 4n\n3 X M\n" \
    "[Diff Pin]\n1 2\n" INPUT
#define DEFINITION "[Define Package Model] P Q\n[Pin Numbers]\n2\n3\n1\n[Model Data]\n"
#define MATRICES                                                                            \
    "[Resistance Matrix] Banded_matrix\n[Bandwidth] 1\n[Row] 2\n0.2 9\n[Row] 1\n0.4 0.1\n"  \
    "[Inductance Matrix] Full_matrix\n[Row] 2\n4n 9n\n1n\n[Row] 3\n9n 9n\n[Row] 1\n2n\n"    \
    "[Capacitance Matrix] Sparse_matrix\n[Row] 2\n2 1p\n3 -9p\n1 -0.25p\n[Row] 1\n1 0.5p\n" \
    "[End Model Data]\n[End Package Model]\n"

static void the_most_specific_package_holds(void **state)
{
    (void)state;
    assert_ok(load(PACKAGED("") END));
    assert_package(1, 3.5e-9, 1e-12);
    assert_ok(ask(PACKAGED("") END, (ibis_request){.use = IBIS_AS_RECEIVER, .model = "M"}));
    assert_package(1, 5e-9, 2e-12);
    assert_near(chip.package.elements[IBIS_L].at[IBIS_MAX], 10e-9, 1e-20);
    assert_true(doubts("no pin is named"));

    assert_ok(load(PACKAGED("[Package Model] P Q\n") DEFINITION MATRICES END));
    assert_package(0.2, 2e-9, 1e-12);
    assert_ok(
        load(PACKAGED("[Package Model] P\n") "[Define Package Model] P\n[Pin Numbers]\n"
                                             "3 Len=0 L=9n /\n1 Len=0 L=1n / Len=2 L=0.5n C=0.2p "
                                             "R=0.1/\nFork\nLen = 0 L=9n C=0.1p /\nEndfork\n"
                                             "[End Package Model]\n" END));
    assert_package(0.2, 2e-9, 0.5e-12);
}

static void a_package_model_may_lie_beside_the_file(void **state)
{
    (void)state;
    const ibis_source source = {
        .path = scratch_file("part.ibs", PACKAGED("[Package Model] P Q\n") END)};
    const ibis_request request = {.use = IBIS_AS_RECEIVER, .pin = "dn"};
    assert_ok(load_from(&source, request, NULL));
    assert_true(doubts("P Q was not found, so [Pin] is used"));
    const char *beside = scratch_file("part.pkg", DEFINITION MATRICES END);
    assert_ok(load_from(&source, request, NULL));
    assert_package(0.2, 2e-9, 1e-12);
    assert_string_equal(chip.package.path, beside);
}

static void names_lead_to_one_model_or_to_a_list(void **state)
{
    (void)state;
    const char *text =
        "[Component] A\n[Pin]\n1 X S\n2 Y IN\n[Component] B\n[Pin]\n1 X IN\n2 Y IN\n"
        "[Model Selector] S\nIN a\nM b\nM2 c\n[Model] IN\nModel_type Input\nC_comp 1p\n"
        "[Model] AMI\nModel_type Output\n[Algorithmic Model]\n"
        "[Model] M2\nModel_type Output\n[Pullup]\nnot read\n" DRIVER RAMP
        "[Driver Schedule]\nM2 0 NA 0 NA\n" END;
    assert_ok(ask(text, (ibis_request){IBIS_AS_DRIVER, "a", "1", NULL}));
    assert_string_equal(chip.model, "M");
    assert_true(doubts("set tx.model to one of M, M2") && doubts("[Driver Schedule] of M"));
    assert_ok(ask(text, (ibis_request){IBIS_AS_RECEIVER, NULL, "2", NULL}));
    assert_true(doubts("set rx.component to one of A, B"));
    static const struct {
        ibis_request request;
        const char *message;
    } wrong[] = {
        {{IBIS_AS_DRIVER, NULL, "1", NULL}, "set tx.component to one of A, B"},
        {{IBIS_AS_DRIVER, "Z", "1", NULL}, "no component 'Z'; the file has A, B"},
        {{IBIS_AS_DRIVER, NULL, "9", NULL}, "no signal pin '9'"},
        {{IBIS_AS_DRIVER, NULL, NULL, NULL}, "one that can drive: M2, M"},
        {{IBIS_AS_DRIVER, NULL, NULL, "IN"},
         "t.ibs:13: IN is not a driver: its Model_type is Input"},
        {{IBIS_AS_RECEIVER, NULL, NULL, "M"}, "set rx.model to one that can receive: IN"},
        {{IBIS_AS_DRIVER, "B", "2", "M"}, "t.ibs:8: pin 2 has IN, not M"},
        {{IBIS_AS_IT_CAN, NULL, NULL, "AMI"}, "t.ibs:16: AMI needs IBIS-AMI"},
        {{IBIS_AS_DRIVER, NULL, NULL, "M2"}, "t.ibs:22: 'not' in [Pullup] is not a number"}};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        assert_refused(ask(text, wrong[i].request), wrong[i].message);
    }
}

static void faults_name_their_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", "not an IBIS file"},
        {"# Hz S RI R 50\n", "not an IBIS file"},
        {HEAD DRIVER, "t.ibs:17: the file ends with no [End]"},
        {HEAD DRIVER END, "t.ibs:8: M has no edge"},
        {HEAD END, "t.ibs:4: there is no model 'M'"},
        {HEAD DRIVER "1,5 0\n" END, "t.ibs:18: '1,5' in [Pulldown] is not a number"},
        {HEAD DRIVER "2 0 0 0 0\n" END, "t.ibs:18: a row of [Pulldown] is one voltage"},
        {HEAD DRIVER "[Pullup]\n" END, "t.ibs:18: M has a second [Pullup]"},
        {HEAD DRIVER "[GND Clamp]\n0 0\n" END, "t.ibs:19: [GND Clamp] needs at least two rows"},
        {HEAD DRIVER "[Rising Waveform]\n0 0\n1n 1\n" END,
         "t.ibs:18: a waveform needs an R_fixture"},
        {HEAD DRIVER "[Add Submodel]\nODT All\n" END, "t.ibs:19: the submodel ODT is not in"},
        {HEAD "[Series Pin Mapping]\n1 2 R\n" INPUT END, "t.ibs:9: [Series Pin Mapping] names 'R'"},
        {HEAD "[Model] M\nModel_type Input\n" END, "M has no C_comp"},
        {HEAD "[Model] M\nModel_type Input\nC_comp 2.7\n" END, "check its unit"},
        {HEAD "[Model] M\nModel_type Input_diff\n" END, "[External Model]"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(load(cases[i][0]), cases[i][1]);
    }
}

static void a_cache_reads_the_file_once(void **state)
{
    (void)state;
    const char *path = scratch_file("once.ibs", HEAD DRIVER RAMP END);
    const ibis_request request = {.use = IBIS_AS_DRIVER, .pin = "2"};
    chip_cache *cache = NULL;
    const ibis_chip *first = NULL;
    const ibis_chip *second = NULL;
    assert_ok(chip_cache_create(&cache, &error));
    assert_ok(chip_cache_load(cache, path, &request, NULL, &first, &error));
    assert_int_equal(remove(path), 0);
    assert_ok(chip_cache_load(cache, path, &request, NULL, &second, &error));
    assert_ptr_equal(first, second);
    assert_refused(chip_cache_load(cache, path,
                                   &(ibis_request){.use = IBIS_AS_RECEIVER, .pin = "2"}, NULL,
                                   &second, &error),
                   "M is not a receiver");
    chip_cache_free(cache);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unlike_transistors_share_one_current),
        cmocka_unit_test(spelling_does_not_matter),
        cmocka_unit_test(a_note_may_quote_keywords),
        cmocka_unit_test(skew_between_the_pins_is_a_caveat),
        cmocka_unit_test(each_corner_has_its_own_column_and_supply),
        cmocka_unit_test(the_pad_is_counted_once),
        cmocka_unit_test(the_pad_is_taken_out_of_the_tabled_edge),
        cmocka_unit_test(drivers_that_only_source_or_sink_get_a_supply),
        cmocka_unit_test(a_termination_is_found_in_any_of_three_places),
        cmocka_unit_test(a_clamp_is_measured_where_it_works),
        cmocka_unit_test(the_most_specific_package_holds),
        cmocka_unit_test(a_package_model_may_lie_beside_the_file),
        cmocka_unit_test(names_lead_to_one_model_or_to_a_list),
        cmocka_unit_test(faults_name_their_line),
        cmocka_unit_test(a_cache_reads_the_file_once),

    };
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    ibis_chip_free(&chip);
    return failed;
}

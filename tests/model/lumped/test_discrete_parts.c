/* Shunts, series parts, stubs, connectors and chokes against closed forms. */
#include <math.h>
#include <stdio.h>

#include "base/buffer.h"
#include "support/models.h"
#include "support/networks.h"

static double complex sdd(const model_trial *trial, double hz, network_end end)
{
    return trial_term(trial, hz, 0, end, MODE_DIFFERENTIAL, MODE_DIFFERENTIAL);
}

static double complex jw(double hz)
{
    return I * 2 * PI * hz;
}

static void a_capacitor_is_a_pole_with_25_ohm(void **state)
{
    (void)state;
    for (size_t wires = 2; wires <= 3; wires++) {
        model_trial trial = {.request.wires_per_lane = wires};
        trial_make(&trial, "shunt", "c=0.8pF,lanes=2");
        const double complex thru = 1 / (1 + jw(3e9) * 25 * 0.8e-12);
        assert_near(sdd(&trial, 3e9, END_FAR), thru, 1e-12);
        assert_near(sdd(&trial, 3e9, END_NEAR), thru - 1, 1e-12);
        assert_false(trial.facts->known.crosstalk || trial.facts->known.mode_conversion);
        trial_free(&trial);
    }
}

static void a_series_part_divides_with_100_ohm(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "series", "r=7ohm,l=2.2nH");
    const double complex ohm = 7 + jw(2e9) * 2.2e-9;
    assert_near(sdd(&trial, 2e9, END_FAR), 100 / (100 + ohm), 1e-12);
    assert_near(sdd(&trial, 2e9, END_NEAR), ohm / (100 + ohm), 1e-12);
    trial_make(&trial, "series", "");
    assert_true(notes_mention(&trial.warnings, "no effect"));
    trial_free(&trial);
}

static void a_stub_shorts_at_a_quarter_wave_and_vanishes_at_a_half(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "stub", "z=70ohm,delay=50ps");
    assert_near(trial.facts->geometry.stub_resonance_hz, 5e9, 1);
    assert_near(sdd(&trial, 5e9, END_NEAR), -1, 1e-9);
    assert_near(sdd(&trial, 10e9, END_FAR), 1, 1e-9);
    assert_near(sdd(&trial, 2.5e9, END_FAR), 1 / (1 + I * 25.0 / 70), 1e-12);
    trial.request.board_dk = 2.25;
    trial_make(&trial, "stub", "length=10mm");
    assert_near(trial.facts->geometry.stub_resonance_hz, SPEED_OF_LIGHT / (4 * 0.015), 1);
    assert_true(isnan(trial.facts->length));
    trial_free(&trial);
    assert_model_refused("stub", "length=1mm,delay=5ps", "keep one");
}

static void a_quarter_wave_connector_is_an_impedance_transformer(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "connector", "z=80ohm,delay=50ps,coupling=0.2");
    assert_near(sdd(&trial, 5e9, END_NEAR), (64.0 - 100) / (64 + 100), 1e-9);
    const double even_input = 60.0 * 60 / 50; /* 40 ohm (1 + 0.2) / (1 - 0.2) */
    assert_near(trial_term(&trial, 5e9, 0, END_NEAR, MODE_COMMON, MODE_COMMON),
                (even_input - 50) / (even_input + 50), 1e-9);
    trial_make(&trial, "connector", "z=100ohm,loss=0.2dB@2.5GHz");
    assert_near(trial_loss_db(&trial, 2.5e9), -0.2, 1e-6);
    assert_int_equal(trial.warnings.count, 0);
    trial_free(&trial);
    assert_model_refused("connector", "loss=3dB/m@1GHz", "has no length");
}

static void a_choke_has_its_data_sheets_three_figures(void **state)
{
    (void)state;
    for (size_t wires = 2; wires <= 3; wires++) {
        model_trial trial = {.request.wires_per_lane = wires};
        trial_make(&trial, "choke", "z=65ohm,r=0ohm,cutoff=4GHz");
        assert_near(trial_loss_db(&trial, 4e9), -10 * log10(2), 1e-9);
        trial_make(&trial, "choke", "z=65ohm,r=3ohm");
        assert_near(sdd(&trial, 0, END_FAR), 100.0 / 103, 1e-12);
        /* With the windings in parallel, it lies between two ports of 50 / n ohm. */
        trial_make(&trial, "choke", "z=65ohm,r=0ohm,cutoff=100GHz");
        const double complex thru = trial_term(&trial, 100e6, 0, END_FAR, MODE_COMMON, MODE_COMMON);
        assert_near(cabs(100 / (double)wires * (1 / thru - 1)), 65, 0.2);
        assert_false(trial.facts->known.reflection);
        trial_free(&trial);
    }
}

/* A 1-port of 0.6 pF behind 0.9 nH and 2 ohm, at a reference of 75 ohm. */
static double complex diode_ohm(double hz)
{
    return 2 + jw(hz) * 0.9e-9 + 1 / (jw(hz) * 0.6e-12);
}

static void use_file(model_trial *trial, const char *name, buffer *text, const char *more)
{
    char keys[1024];
    snprintf(keys, sizeof keys, "file=%s%s", scratch_file(name, buffer_text(text)), more);
    buffer_free(text);
    trial_make(trial, "shunt", keys);
}

static void a_one_port_hangs_on_every_wire(void **state)
{
    (void)state;
    buffer text = {0};
    buffer_add(&text, "# MHz S RI R 75\n");
    for (int mhz = 50; mhz <= 6000; mhz += 50) {
        const double complex s = (diode_ohm(mhz * 1e6) - 75) / (diode_ohm(mhz * 1e6) + 75);
        buffer_format(&text, "%d %.12f %.12f\n", mhz, creal(s), cimag(s));
    }
    model_trial trial = {.request.wires_per_lane = 3};
    use_file(&trial, "diode.s1p", &text, ",lanes=2");
    assert_near(sdd(&trial, 3333e6, END_FAR), 1 / (1 + 25 / diode_ohm(3333e6)), 1e-4);
    assert_near(sdd(&trial, 0, END_FAR), 1, 1e-3);
    assert_near(trial.facts->f_min, 50e6, 0);
    assert_near(trial.facts->f_max, 6e9, 0);
    assert_false(trial.facts->known.intra_coupling || trial.facts->known.crosstalk);
    trial_free(&trial);
}

/* Pin p has (p + 1) 0.2 pF to ground, and pins 2 and 3 have 0.1 pF between them. */
static double array_farads(size_t row, size_t column)
{
    const double mutual = row % 3 != 0 && column % 3 != 0 ? 0.1e-12 : 0;
    return row == column ? 0.2e-12 * (double)(row + 1) + mutual : -mutual;
}

static void a_pin_array_keeps_its_pins_and_their_coupling(void **state)
{
    (void)state;
    buffer text = {0};
    buffer_add(&text, "# GHz Y RI R 1\n");
    for (int ghz = 1; ghz <= 5; ghz++) {
        buffer_format(&text, "%d", ghz);
        for (size_t i = 0; i < 16; i++) {
            buffer_format(&text, " 0 %.12g%s", 2 * PI * ghz * 1e9 * array_farads(i / 4, i % 4),
                          i % 4 == 3 ? "\n" : "");
        }
    }
    model_trial trial = {0};
    use_file(&trial, "array.s4p", &text, ",lanes=3");
    lc_network *got = trial_line(&trial, 3e9, 1e9, 1);
    /* Kirchhoff's current law: (1 + 25 Y) S21 = 1, with the third lane on a second array. */
    for (size_t row = 0; row < 4; row++) {
        for (size_t column = 0; column < 4; column++) {
            double complex sum = network_at(got, 0, 6 + row, column);
            for (size_t k = 0; k < 4; k++) {
                sum += 25 * jw(3e9) * array_farads(row, k) * network_at(got, 0, 6 + k, column);
            }
            assert_near(sum, row == column ? 1 : 0, 1e-9);
        }
    }
    assert_near(network_at(got, 0, 10, 4), network_at(got, 0, 6, 0), 0);
    assert_near(network_at(got, 0, 10, 3), 0, 0);
    assert_true(trial.facts->known.crosstalk && trial.facts->known.mode_conversion);
    lc_network_free(got);
    trial_free(&trial);
}

static void files_that_are_no_load_are_refused(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"thru.s2p", "# GHz S RI\n1 0 0 1 0 1 0 0 0\n2 0 0 1 0 1 0 0 0\n", "give it as a segment"},
        {"half.s2p", "# GHz S RI\n1 1 0 0 0 0 0 0 0\n2 1 0 0 0 0 0 0 0\n", "was not measured"},
        {"gain.s1p", "# GHz S RI\n1 1 0\n2 1.3 0\n", "2.28 dB at 2 GHz"},
        {"spot.s1p", "# GHz S RI\n1 1 0\n", "one frequency"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char keys[1024];
        snprintf(keys, sizeof keys, "file=%s", scratch_file(cases[i][0], cases[i][1]));
        assert_model_refused("shunt", keys, cases[i][2]);
    }
    assert_model_refused("shunt", "c=1pF,file=a.s1p", "keep one");
}

static void reflections_that_rest_on_a_default_say_so(void **state)
{
    (void)state;
    static const char *const cases[][3] = {{"via", "stub=1mm", "planes=0.1mm"},
                                           {"via", "", "stackup=oshpark-4"},
                                           {"connector", "delay=20ps", "z=100,delay=20ps"},
                                           {"shunt", "", "c=1pF"},
                                           {"stub", "z=60", "length=2mm"}};
    model_trial trial = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        trial_make(&trial, cases[i][0], cases[i][1]);
        assert_non_null(trial.facts->reflection_assumption);
        trial_make(&trial, cases[i][0], cases[i][2]);
        assert_null(trial.facts->reflection_assumption);
    }
    trial_free(&trial);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_capacitor_is_a_pole_with_25_ohm),
        cmocka_unit_test(a_series_part_divides_with_100_ohm),
        cmocka_unit_test(a_stub_shorts_at_a_quarter_wave_and_vanishes_at_a_half),
        cmocka_unit_test(a_quarter_wave_connector_is_an_impedance_transformer),
        cmocka_unit_test(a_choke_has_its_data_sheets_three_figures),
        cmocka_unit_test(a_one_port_hangs_on_every_wire),
        cmocka_unit_test(a_pin_array_keeps_its_pins_and_their_coupling),
        cmocka_unit_test(reflections_that_rest_on_a_default_say_so),
        cmocka_unit_test(files_that_are_no_load_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

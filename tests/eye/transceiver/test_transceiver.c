#include <math.h>

#include "support/eyes.h"
#include "support/testing.h"

static transceiver ends_of(signalling kind, double rate, const char *keys)
{
    lc_error error;
    test_eye eye;
    assert_ok(resolve_keys(kind, rate, keys, &eye, &error));
    const transceiver ends = eye.ends;
    eye_release(&eye);
    return ends;
}

static void defaults_follow_the_rate(void **state)
{
    (void)state;
    const struct {
        double rate, pad;
        size_t deemphases, ctles, taps;
    } rows[] = {{2.5e9, 1e-12, 1, 1, 0},
                {4.5e9, 1e-12, 3, 1, 0},
                {6e9, 0.5e-12, 3, 9, 0},
                {9e9, 0.5e-12, 3, 9, 2}};
    for (size_t row = 0; row < COUNT_OF(rows); row++) {
        const transceiver ends = ends_of(SIGNALLING_DPHY, rows[row].rate, "");
        assert_near(ends.rx_c, rows[row].pad, 1e-18);
        assert_int_equal(ends.asked.deemphasis_count, rows[row].deemphases);
        assert_int_equal(ends.asked.ctle_count, rows[row].ctles);
        assert_int_equal(ends.asked.least_taps, rows[row].taps);
    }
    const transceiver eighteen = ends_of(SIGNALLING_CPHY18, 1e9, "tx.deemphasis=auto");
    assert_int_equal(eighteen.asked.deemphasis_count, 1);
    assert_int_equal(eighteen.asked.ctle_count, 11);
    assert_near(eighteen.swing, 0.5, 1e-12);
}

static void the_worst_corner_yields_to_what_is_given(void **state)
{
    (void)state;
    const transceiver ends = ends_of(SIGNALLING_DPHY, 1.5e9, "corner=worst rx.z=90 tx.dj=100ps");
    assert_near(ends.swing, 0.14, 1e-12);
    assert_near(ends.aggressor_swing, 0.27, 1e-12);
    assert_near(ends.rise_ui, 0.3, 1e-12);
    assert_near(ends.tx_jitter.dj, 0.15, 1e-12);
    assert_near(ends.tx_z.ohm[1], 125, 0);
    assert_int_equal(ends.rx_z.count, 1);
}

static void modes_scale_the_swing_and_the_payload(void **state)
{
    (void)state;
    assert_near(ends_of(SIGNALLING_DPHY, 1e9, "tx.half_swing=true").swing, 0.1, 1e-12);
    assert_near(ends_of(SIGNALLING_CPHY, 1e9, "mode=lvhs").swing, 0.175, 1e-12);
    assert_near(ends_of(SIGNALLING_DPHY, 1.32e9, "clocking=embedded").payload_rate, 1.28e9, 1);
    assert_near(ends_of(SIGNALLING_CPHY, 3.5e9, "").payload_rate, 8e9, 1);
}

static void a_searched_two_stage_ctle_can_be_typed_back(void **state)
{
    (void)state;
    const equaliser_choice searched = ends_of(SIGNALLING_CPHY18, 5e9, "").asked.ctle[4];
    /* -3 dB in the first stage and -0.9 dB in the second, against +3 dB at half the rate. */
    assert_near(20 * log10(cabs(equaliser_response(&searched, 0, 5e9))), -0.9, 1e-9);
    assert_near(20 * log10(cabs(equaliser_response(&searched, 2.5e9, 5e9))), 3, 0.02);
    lc_error error;
    settings values = {0};
    equaliser_choice typed = {0};
    assert_ok(equaliser_record(&searched, &values, &error));
    assert_ok(ctle_parse(settings_text(&values, "rx.ctle"), &typed, &error));
    assert_true(equaliser_equal(&typed, &searched));
    assert_int_equal(
        ctle_parse("gain=0dB,zero=1GHz,pole1=2GHz,pole2=9GHz,shelf=-1dB", &typed, &error),
        LC_ERROR_USAGE);
    settings_free(&values);
}

static void a_version_keeps_auto_to_what_it_has(void **state)
{
    (void)state;
    const transceiver old = ends_of(SIGNALLING_DPHY, 4e9, "phy=v2.1 rx.ctle=auto rx.dfe=auto");
    assert_int_equal(equaliser_space_size(&old.asked), 3);
    assert_int_equal(equaliser_space_size(&old.allowed), 3);
    assert_int_equal(ends_of(SIGNALLING_DPHY, 9e9, "phy=v3.0").asked.most_taps, 0);
}

static void what_a_phy_rules_out_is_refused(void **state)
{
    (void)state;
    const struct {
        signalling kind;
        const char *keys, *message;
    } rows[] = {
        {SIGNALLING_DPHY, "rx.terminated=false", "half swing"},
        {SIGNALLING_DPHY, "clocking=embedded mode=alp", "no ALP"},
        {SIGNALLING_DPHY, "mode=lvhs", "no LVHS"},
        {SIGNALLING_DPHY, "phy=v1.2", "up to 2.5 Gbps"},
        {SIGNALLING_DPHY, "phy=v1.0", "v1.2, v2.0"},
        {SIGNALLING_DPHY, "phy=v3.0 rx.dfe=1", "v3.0 has no DFE"},
        {SIGNALLING_DPHY, "phy=v3.0 clocking=embedded", "no embedded clock"},
        {SIGNALLING_DPHY, "phy=v2.1 mode=alp", "no ALP"},
        {SIGNALLING_DPHY, "tx.rise=1ns", "3 UI"},
        {SIGNALLING_DPHY, "rx.ctle=gain=-6dB,zero=1GHz", "each part once"},
        {SIGNALLING_DPHY, "rx.ctle=gain=-6dB,zero=1GHz,pole1=2GHz,pole1=3GHz", "each part once"},
        {SIGNALLING_DPHY, "rx.ctle=gain=-6dB,zro=1GHz,pole1=2GHz,pole2=3GHz", "zero"},
        {SIGNALLING_CPHY, "clocking=forwarded", "no forwarded clock"},
        {SIGNALLING_CPHY, "tx.half_swing=true", "no half-swing"},
        {SIGNALLING_CPHY18, "tx.deemphasis=3.5dB", "no de-emphasis"},
    };
    for (size_t row = 0; row < COUNT_OF(rows); row++) {
        lc_error error;
        test_eye eye;
        assert_refused(resolve_keys(rows[row].kind, 3e9, rows[row].keys, &eye, &error),
                       rows[row].message);
        eye_release(&eye);
    }
}

static void doubtful_settings_warn(void **state)
{
    (void)state;
    lc_error error;
    test_eye eye;
    assert_ok(resolve_keys(SIGNALLING_CPHY18, 3e9, "rx.ctle=off rx.dfe=1 tx.ssc_rate=30kHz", &eye,
                           &error));
    assert_contains(eye_warnings(&eye), "CTLE is off");
    assert_contains(eye_warnings(&eye), "defines a DFE");
    assert_contains(eye_warnings(&eye), "without ssc=true");
    eye_release(&eye);
}

static void no_searched_equaliser_amplifies_and_each_can_be_set_again(void **state)
{
    (void)state;
    const double rate = 7.3e9;
    const transceiver ends = ends_of(SIGNALLING_DPHY, rate, "rx.dfe=auto");
    for (size_t index = 0; index < equaliser_space_size(&ends.asked); index++) {
        const equaliser_choice choice = equaliser_space_at(&ends.asked, index);
        assert_near(cabs(equaliser_response(&choice, rate / 2, rate)), 0.9995, 0.00051);
        assert_near(equaliser_response(&choice, 0, rate),
                    pow(10, (choice.ctle_gain_db - choice.deemphasis_db) / 20), 1e-12);
        lc_error error;
        settings values = {0};
        transceiver again;
        assert_ok(equaliser_record(&choice, &values, &error));
        for (size_t item = 0; item < values.count; item++) {
            values.items[item].given = true;
        }
        assert_ok(transceiver_resolve(SIGNALLING_DPHY, rate, &values, &again, NULL, &error));
        const equaliser_choice read = equaliser_space_at(&again.asked, 0);
        assert_int_equal(equaliser_space_size(&again.asked), 1);
        assert_int_equal(read.dfe_taps, choice.dfe_taps);
        assert_near(equaliser_response(&read, 1e9, rate), equaliser_response(&choice, 1e9, rate),
                    1e-12);
        settings_free(&values);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(defaults_follow_the_rate),
        cmocka_unit_test(the_worst_corner_yields_to_what_is_given),
        cmocka_unit_test(modes_scale_the_swing_and_the_payload),
        cmocka_unit_test(a_searched_two_stage_ctle_can_be_typed_back),
        cmocka_unit_test(a_version_keeps_auto_to_what_it_has),
        cmocka_unit_test(what_a_phy_rules_out_is_refused),
        cmocka_unit_test(doubtful_settings_warn),
        cmocka_unit_test(no_searched_equaliser_amplifies_and_each_can_be_set_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

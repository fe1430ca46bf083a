/* The cable, reference and skew models. */
#include <math.h>

#include "model/datasheet/reference.h"
#include "support/models.h"
#include "support/networks.h"

static double wire_delay(const model_trial *trial, size_t wire, double hz)
{
    /* In steps, to follow the phase through its turns. */
    const size_t steps = 200;
    lc_network *network = trial_line(trial, 0, hz / (double)steps, steps + 1);
    const size_t far = network_wires(network) + wire;
    double phase = 0;
    for (size_t i = 0; i < steps; i++) {
        phase += carg(network_at(network, i + 1, far, wire) / network_at(network, i, far, wire));
    }
    lc_network_free(network);
    return -phase / (2 * PI * hz);
}

static void the_loss_goes_through_every_point(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "cable", "length=6in,loss=-2.35dB@1.05GHz");
    assert_near(trial_loss_db(&trial, 1.05e9), -2.35, 1e-9);
    assert_near(trial_loss_db(&trial, 0), 0, 1e-12);
    assert_true(notes_mention(&trial.remarks, "1.05 GHz only"));

    trial_make(
        &trial, "cable",
        "length=200mm,loss=55dB/m@5e+9Hz + 1dB@100MHz+ +20dB/m@1.25GHz+4.1dB@2GHz+1dB@0.1GHz");
    assert_near(trial_loss_db(&trial, 100e6), -1, 1e-9);
    assert_near(trial_loss_db(&trial, 1.25e9), -4, 1e-9);
    assert_near(trial_loss_db(&trial, 2e9), -4.1, 1e-9);
    assert_near(trial_loss_db(&trial, 5e9), -11, 1e-9);
    assert_true(trial_loss_db(&trial, 10e9) < -15);

    trial_make(&trial, "cable", "loss=0dB");
    assert_near(trial_loss_db(&trial, 5e9), 0, 1e-12);
    trial_free(&trial);
}

static void pure_skin_loss_is_extended_as_such(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "cable", "loss=1dB@1GHz+2dB@4GHz");
    assert_near(trial_loss_db(&trial, 0.25e9), -0.5, 1e-6);
    assert_near(trial_loss_db(&trial, 9e9), -3, 1e-6);
    assert_int_equal(trial.warnings.count, 0);
    trial_free(&trial);
}

static void a_new_length_scales_loss_delay_and_skew(void **state)
{
    (void)state;
    static const char *const same[] = {
        "length=300mm,loss=2dB@1GHz,delay=1ns,skew=4ps",
        "length=300mm,loss=10dB/m@1GHz,delay=5ns/m,skew=20ps/m",
    };
    model_trial trial = {.request.stated_length = 0.2};
    for (size_t i = 0; i < COUNT_OF(same); i++) {
        trial_make(&trial, "cable", same[i]);
        assert_near(trial_loss_db(&trial, 1e9), -3 + 20 * log10(cos(PI * 1e9 * 6e-12)), 1e-9);
        assert_near(wire_delay(&trial, 0, 1e9), 1.497e-9, 1e-16);
        assert_near(wire_delay(&trial, 1, 1e9), 1.503e-9, 1e-16);
    }
    trial_free(&trial);
}

static void impedance_and_coupling_set_the_two_modes(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "cable", "loss=0,z=90,coupling=20%,delay=0.7ns");
    lc_network *got = trial_line(&trial, 10e6, 170e6, 40);
    lc_network *want =
        coupled_pair((uniform_wire){.ohm = 45, .delay = 0.7e-9},
                     (uniform_wire){.ohm = 67.5, .delay = 0.7e-9}, (even_sweep){10e6, 170e6, 40});
    assert_same_network(got, want, 1e-12);
    assert_near(trial.facts->common_ohm, 33.75, 1e-9);
    free_networks(got, want);
    trial_free(&trial);
}

static void a_cable_informs_only_of_what_is_stated(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "cable", "loss=1dB@1GHz,lanes=4");
    known_effects known = trial.facts->known;
    assert_false(known.reflection || known.crosstalk || known.intra_coupling ||
                 known.mode_conversion || known.lane_skew);
    trial_make(&trial, "cable", "loss=1dB@1GHz,lanes=4,z=90,skew=1ps,coupling=0.1");
    known = trial.facts->known;
    assert_true(known.reflection && known.intra_coupling && known.mode_conversion);
    assert_false(known.crosstalk || known.lane_skew);
    trial_free(&trial);
}

static void doubtful_cables_are_warned_of(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"loss=10dB/m@1GHz", "no length is given"},
        {"loss=1dB@1GHz+9dB@2GHz", "grows faster than frequency"},
        {"loss=1dB@1GHz,length=1m,delay=1ns", "faster than light"},
        {"loss=9dB@1GHz,length=1mm", "no causal line"},
    };
    model_trial trial = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        trial_make(&trial, "cable", cases[i][0]);
        assert_true(notes_mention(&trial.warnings, cases[i][1]));
    }
    trial_free(&trial);
}

static void contradictions_are_refused(void **state)
{
    (void)state;
    assert_model_refused("cable", "loss=3dB@1GHz+2dB@2GHz", "loss: it falls from 1 GHz to 2 GHz");
    assert_model_refused("cable", "loss=3dB@1GHz+2dB@1000MHz", "two different losses at 1 GHz");
    assert_model_refused("cable", "loss=3dB", "has no frequency");
    assert_model_refused("cable", "loss=3dB@1GHz+", "has no frequency");
    assert_model_refused("cable", "loss=3dB@1.25", "needs a unit");
    assert_model_refused("cable", "loss=3dB@-1GHz", "outside 1 kHz to 200 GHz");
    assert_model_refused("cable", "loss=3dB@0Hz", "above 0 Hz");
    assert_model_refused("cable", "loss=absent.csv", "'absent.csv' is neither a file nor a loss");
    assert_model_refused("cable", "z=0", "z cannot be");
}

static void reference_channels_have_their_published_loss(void **state)
{
    (void)state;
    static const double nominal[][2] = {{-3.75, -11.8}, {-6.3, -20}};
    static const double lossy[][2] = {{-4.25, -12.5}, {-6.8, -20.8}};
    model_trial trial = {.request.wires_per_lane = 3};
    for (size_t i = 0; i < 2; i++) {
        reference_channel channel;
        lc_error error;
        assert_ok(reference_channel_load((reference_class)i, &channel, &error));
        trial_make(&trial, "reference", i == REFERENCE_LONG ? "class=long" : "class=standard");
        for (size_t k = 0; k < 2; k++) {
            const double hz = k == 0 ? 1.25e9 : 5e9;
            assert_near(trial_loss_db(&trial, hz), nominal[i][k], 1e-9);
            assert_near(loss_curve_db(channel.lossy_edge, hz), lossy[i][k], 1e-9);
        }
        assert_near(trial_loss_db(&trial, 2.5e9), loss_curve_db(channel.nominal, 2.5e9), 0.01);
    }
    trial_free(&trial);
}

static void skew_delays_the_wires_that_it_names(void **state)
{
    (void)state;
    model_trial trial = {.request.channel_lanes = 3};
    trial_make(&trial, "skew", "intra=-5ps,inter=3mm");
    const double inter = 3e-3 * 2 / SPEED_OF_LIGHT;
    const double want[] = {5e-12, 0, inter + 5e-12, inter, 5e-12, 0};
    for (size_t wire = 0; wire < COUNT_OF(want); wire++) {
        assert_near(wire_delay(&trial, wire, 2e9), want[wire], 1e-18);
    }
    assert_near(cabs(trial_term(&trial, 2e9, 0, END_FAR, MODE_COMMON, MODE_DIFFERENTIAL)),
                sin(PI * 2e9 * 5e-12), 1e-12);
    assert_true(trial.facts->known.mode_conversion && trial.facts->known.lane_skew);

    trial_make(&trial, "skew", "inter=10ps,lanes=1");
    assert_true(notes_mention(&trial.warnings, "no effect on a single lane"));
    trial_free(&trial);
}

static void the_facts_say_where_the_loss_was_stated(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "cable", "length=1m");
    assert_true(trial.facts->loss_invented);
    assert_int_equal(trial.warnings.count, 0);
    trial_make(&trial, "cable", "length=1m,loss=9dB@3GHz+0.2dB@0Hz+4dB@700MHz");
    assert_false(trial.facts->loss_invented);
    assert_near(trial.facts->loss_stated_from_hz, 700e6, 0);
    assert_near(trial.facts->loss_stated_hz, 3e9, 0);
    trial_make(&trial, "cable", "length=1m,loss=0dB");
    assert_true(isinf(trial.facts->loss_stated_hz) && !trial.facts->loss_invented);
    trial_free(&trial);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_facts_say_where_the_loss_was_stated),
        cmocka_unit_test(the_loss_goes_through_every_point),
        cmocka_unit_test(pure_skin_loss_is_extended_as_such),
        cmocka_unit_test(a_new_length_scales_loss_delay_and_skew),
        cmocka_unit_test(impedance_and_coupling_set_the_two_modes),
        cmocka_unit_test(a_cable_informs_only_of_what_is_stated),
        cmocka_unit_test(doubtful_cables_are_warned_of),
        cmocka_unit_test(contradictions_are_refused),
        cmocka_unit_test(reference_channels_have_their_published_loss),
        cmocka_unit_test(skew_delays_the_wires_that_it_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Cables by name, from the built-in catalogue and from a user's. */
#include <stdio.h>
#include <string.h>

#include "model/cable/catalogue.h"
#include "support/models.h"

static const char MINE[] =
    "format: 1\n"
    "cables:\n"
    "  sheet: {model: cable, length: 200mm, loss: 3dB@1GHz, about: \"A\\e[1m\"}\n"
    "  tight: {model: ffc, pins: GSSSSG, shield: one}\n";

static const char *in_file(const char *content, const char *keys)
{
    static char text[512];
    snprintf(text, sizeof text, "file=%s,%s", scratch_file("mine.yaml", content), keys);
    return text;
}

static void every_built_in_cable_carries_a_signal(void **state)
{
    (void)state;
    notes cables = {0};
    lc_error error;
    assert_ok(catalogue_expand("catalogue:length=300mm", &cables, &error));
    assert_in_range(cables.count, 10, 15);
    for (size_t i = 0; i < cables.count; i++) {
        model_trial trial = {.request.wires_per_lane = 2};
        trial_make(&trial, "catalogue", strstr(cables.items[i], "cable="));
        assert_near(trial.facts->length, 0.3, 0);
        assert_near(trial_loss_db(&trial, 1e9), -2.5, 2);
        assert_non_null(trial.facts->assumption);
        trial_free(&trial);
    }
    notes_free(&cables);
}

static void a_name_is_the_same_as_its_construction(void **state)
{
    (void)state;
    model_trial named = {.request.channel_lanes = 2};
    model_trial typed = {0};
    trial_make(&named, "catalogue", "cable=rpi-15pin,length=150mm");
    trial_make(&typed, "ffc", "pitch=1mm,length=150mm,lanes=2");
    assert_near(trial_loss_db(&named, 2e9), trial_loss_db(&typed, 2e9), 0);
    assert_true(notes_mention(&named.remarks, "pins=GSSGSSG"));
    assert_true(catalogue_has("RPI-15pin") && !catalogue_has("ffc"));
    trial_free(&named);
    trial_free(&typed);
}

static void a_data_sheets_loss_scales_to_the_length(void **state)
{
    (void)state;
    model_trial trial = {0};
    trial_make(&trial, "catalogue", in_file(MINE, "cable=sheet,length=500mm"));
    assert_near(trial_loss_db(&trial, 1e9), -7.5, 1e-6);
    assert_contains(trial.facts->table_path, "mine.yaml");
    trial_make(&trial, "catalogue", in_file(MINE, "cable=sheet"));
    assert_near(trial_loss_db(&trial, 1e9), -3, 1e-6);
    trial_make(&trial, "catalogue", in_file(MINE, "cable=tight"));
    assert_int_equal(trial.facts->lanes, 2);
    assert_true(notes_mention(&trial.warnings, "no length is given"));
    trial_free(&trial);
}

static void only_a_catalogue_with_no_cable_named_expands(void **state)
{
    (void)state;
    notes cables = {0};
    lc_error error;
    assert_ok(catalogue_expand("catalogue:length=1m,cable=coax-40", &cables, &error));
    assert_ok(catalogue_expand("catalogue.s4p", &cables, &error));
    assert_int_equal(cables.count, 0);
    char text[600];
    snprintf(text, sizeof text, "catalogue:%s", in_file(MINE, "length=1m"));
    assert_ok(catalogue_expand(text, &cables, &error));
    assert_int_equal(cables.count, 2);
    assert_contains(cables.items[1], "name=tight,cable=tight,file=");
    notes_free(&cables);
}

static void the_list_keeps_text_as_text(void **state)
{
    (void)state;
    buffer out = {0};
    lc_error error;
    assert_ok(catalogue_describe(scratch_file("mine.yaml", MINE), &out, &error));
    assert_contains(buffer_text(&out), "A\\x1b[1m\n");
    assert_contains(buffer_text(&out), "tight                 ffc:pins=GSSSSG,shield=one\n");
    buffer_free(&out);
}

static void faults_are_placed(void **state)
{
    (void)state;
    assert_model_refused("catalogue", "length=1m", "cable=NAME");
    assert_model_refused("catalogue", "cable=rpi-15", "rpi-15pin");
    assert_model_refused("catalogue", in_file("cables:\n  a: {model: via}", "cable=a"),
                         ":2: model cannot be 'via'");
    assert_model_refused("catalogue", in_file("cables:\n  a: {model: ffc, pich: 1mm}", "cable=a"),
                         "did you mean 'pitch'");
    assert_model_refused("catalogue", in_file("cables:\n  a,b: {model: ffc}", "cable=a"),
                         "only letters");
    assert_model_refused("catalogue", in_file("cables: {}", "cable=a"), "lists no cables");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_built_in_cable_carries_a_signal),
        cmocka_unit_test(a_name_is_the_same_as_its_construction),
        cmocka_unit_test(a_data_sheets_loss_scales_to_the_length),
        cmocka_unit_test(only_a_catalogue_with_no_cable_named_expands),
        cmocka_unit_test(the_list_keeps_text_as_text),
        cmocka_unit_test(faults_are_placed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

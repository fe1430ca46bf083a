/* Stack-ups: their files, and the traces that take their layers from them. */
#include <stdio.h>
#include <string.h>

#include "base/config/embedded.h"
#include "model/stackup/stackup_file.h"
#include "support/models.h"

/* No two of its layers are alike, so that a board read upside down shows. */
static const char LOPSIDED[] = "format: 1\n"
                               "layers:\n"
                               "  - {mask: 30um}\n"
                               "  - {copper: 1oz}\n"
                               "  - {prepreg: 100um, dk: 3, df: 0.01}\n"
                               "  - {copper: 0.5oz}\n"
                               "  - {core: 400um, dk: 5, df: 0.02}\n"
                               "  - {copper: 12um}\n"
                               "  - {prepreg: 60um, dk: 2, df: 0}\n"
                               "  - {prepreg: 90um, material: FR-4}\n"
                               "  - {copper: 50um}\n";

static double ohm_of(const char *keys)
{
    model_trial trial = {0};
    trial_make(&trial, "trace", keys);
    const double ohm = trial.facts->differential_ohm;
    trial_free(&trial);
    return ohm;
}

static const char *on_lopsided(const char *keys)
{
    static char text[512];
    snprintf(text, sizeof text, "stackup=%s,%s", scratch_file("board.yaml", LOPSIDED), keys);
    return text;
}

static void every_shipped_file_has_its_name_and_loads(void **state)
{
    (void)state;
    size_t files = 0;
    for (const embedded_file *file = embedded_files; file->path != NULL; file++) {
        files += strncmp(file->path, "data/stackups/", strlen("data/stackups/")) == 0;
    }
    size_t names = 0;
    for (; stackup_names[names] != NULL; names++) {
        stackup board;
        lc_error error;
        assert_ok(stackup_load(stackup_names[names], &board, NULL, &error));
        if (strncmp(stackup_names[names], "flex", 4) != 0) {
            assert_near(stackup_depth(&board, board.count - 1), 1.53e-3, 0.07e-3);
        }
    }
    assert_int_equal(names, files);
}

/* The widths that JITX's library and JLCPCB's calculator give for these boards. */
static void the_makers_widths_give_their_impedance(void **state)
{
    (void)state;
    assert_near(ohm_of("stackup=jlc04161h-7628,width=0.1722mm,spacing=0.15mm"), 100, 2);
    assert_near(ohm_of("stackup=JLC04161H-3313,layer=4,width=4.88mil,spacing=8mil"), 100, 2);
}

static void dielectrics_add_as_capacitors_in_series(void **state)
{
    (void)state;
    stackup board;
    lc_error error;
    assert_ok(stackup_load(scratch_file("board.yaml", LOPSIDED), &board, NULL, &error));
    assert_near(stackup_depth(&board, 2), 552.5e-6, 1e-12);
    const stackup_ply gap = stackup_between(&board, 3, 1);
    assert_near(gap.thickness, 562e-6, 1e-12);
    assert_near(gap.medium.dk, 562 / (400 / 5.0 + 72 / 2.0 + 90 / 4.5), 1e-9);
    assert_near(gap.medium.df, 0.02 * 100 / 136, 1e-9);
}

static void a_section_has_the_layers_in_their_order(void **state)
{
    (void)state;
    stackup board;
    cross_section section;
    lc_error error;
    assert_ok(stackup_load(scratch_file("board.yaml", LOPSIDED), &board, NULL, &error));
    section_strip level = stackup_section(&board, (stackup_route){2, 1, 3}, &section);
    assert_true(section.upper_plane);
    assert_int_equal(section.layer_count, 3);
    assert_near(level.bottom, 150e-6, 1e-12);
    assert_near(section.layers[0].medium.dk, 4.5, 0);
    assert_near(section.layers[1].top, level.top, 1e-12); /* prepreg fills the copper's layer */
    assert_near(section.layers[2].medium.dk, 5, 0);

    level = stackup_section(&board, (stackup_route){3, 2, STACKUP_NO_PLANE}, &section);
    assert_near(section.layers[0].medium.dk, 2, 0);
    assert_near(level.top, 200e-6, 1e-12);
    assert_near(section.mask, 0, 0);
}

static void a_layer_equals_its_heights_typed_out(void **state)
{
    (void)state;
    assert_near(ohm_of(on_lopsided("layer=1")),
                ohm_of("height=100um,thickness=35um,mask=30um,dk=3"), 1e-6);
    assert_near(ohm_of(on_lopsided("layer=2,dk=4")),
                ohm_of("type=stripline,height=100um,height2=400um,thickness=17.5um,dk=4"), 1e-3);
    assert_near(ohm_of(on_lopsided("reference=3,material=lcp,thickness=9um")),
                ohm_of("height=517.5um,thickness=9um,mask=30um,dk=3"), 1e-6);
    assert_near(ohm_of(on_lopsided("layer=4,height=70um,dk=4")),
                ohm_of("height=70um,thickness=50um,mask=0,dk=4"), 1e-6);
}

/* Its even and odd modes then differ in speed, which one dielectric cannot show. */
static void unlike_core_and_prepreg_give_a_stripline_fext(void **state)
{
    (void)state;
    model_trial trial = {0};
    const char *keys[] = {"layer=2,lanes=2,lane_spacing=200um,width=110um,length=300mm",
                          "layer=2,lanes=2,lane_spacing=200um,width=110um,length=300mm,dk=3.6"};
    double fext[2];
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        trial_make(&trial, "trace", on_lopsided(keys[i]));
        assert_true(notes_mention(&trial.remarks, "towards layer 3"));
        assert_non_null(trial.facts->table_path);
        fext[i] = cabs(trial_term(&trial, 3e9, 1, END_FAR, MODE_DIFFERENTIAL, MODE_DIFFERENTIAL));
    }
    assert_true(fext[0] > 5 * fext[1]);
    trial_free(&trial);
}

static void keys_that_contradict_the_board_are_refused(void **state)
{
    (void)state;
    assert_model_refused("trace", "stackup=oshpark-4,layer=5", "it takes 1 to 4");
    assert_model_refused("trace", "stackup=oshpark", "oshpark-4");
    assert_model_refused("trace", "layer=2", "add one, as in stackup=");
    assert_model_refused("trace", "stackup=oshpark-4,type=stripline", "layer 1 has one plane");
    assert_model_refused("trace", "stackup=oshpark-4,layer=2,type=microstrip", "on each side");
    assert_model_refused("trace", "stackup=oshpark-4,layer=2,reference=3+4", "at most one on each");
    assert_model_refused("trace", "stackup=oshpark-4,reference=1", "reference cannot be 1");
    assert_model_refused("trace", "stackup=oshpark-4,reference=top", "as in 1+4");
}

static void bad_files_are_refused_at_their_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"format: 2\nlayers: []", "reads format 1"},
        {"layers:\n- {copper: 35um}\n- {copper: 35um}", ":3: two copper layers touch"},
        {"layers:\n- {copper: 35um}\n- {core: 1mm, dk: 4}", ":3: this core has no df"},
        {"layers:\n- {copper: 35mm}", ":2: copper cannot be '35mm'"},
        {"layers:\n- {copper: 35}", "needs a unit"},
        {"layers:\n- {copper: 35um, core: 1mm}", "a layer takes one of"},
        {"layers:\n- {copper: 35um}\n- {mask: 9um}\n- {copper: 35um}", "first or the last"},
        {"layers:\n- {core: 1mm, material: fr4}", "only a mask"},
        {"layers:\n- {copper: 35um}\n- {core: 1mm, material: fr4}", "two copper layers or more"},
        {"layers:\n- {coper: 35um}", "copper"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        stackup board;
        lc_error error;
        assert_refused(stackup_load(scratch_file("bad.yaml", cases[i][0]), &board, NULL, &error),
                       cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_shipped_file_has_its_name_and_loads),
        cmocka_unit_test(the_makers_widths_give_their_impedance),
        cmocka_unit_test(dielectrics_add_as_capacitors_in_series),
        cmocka_unit_test(a_section_has_the_layers_in_their_order),
        cmocka_unit_test(a_layer_equals_its_heights_typed_out),
        cmocka_unit_test(unlike_core_and_prepreg_give_a_stripline_fext),
        cmocka_unit_test(keys_that_contradict_the_board_are_refused),
        cmocka_unit_test(bad_files_are_refused_at_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Data sheets' tables, as people save them. */
#include <stdio.h>
#include <string.h>

#include "support/models.h"

static lc_status try_table(model_trial *trial, const char *path, lc_error *error)
{
    char keys[1024];
    snprintf(keys, sizeof keys, "length=500mm,loss=%s", path);
    return trial_try(trial, "cable", keys, error);
}

/* Every good table here says the same. */
static void check_table(const char *path, const char *warning)
{
    model_trial trial = {0};
    lc_error error;
    assert_ok(try_table(&trial, path, &error));
    assert_near(trial_loss_db(&trial, 0.5e9), -1.5, 1e-6);
    assert_near(trial_loss_db(&trial, 2e9), -4, 1e-6);
    assert_string_equal(trial.facts->table_path, path);
    assert_true(warning == NULL ? trial.warnings.count == 0
                                : notes_mention(&trial.warnings, warning));
    trial_free(&trial);
}

static void every_spelling_gives_the_same_cable(void **state)
{
    (void)state;
    static const char *const tables[] = {
        "Frequency (GHz),Loss (dB)\n0.5,1.5\n2,4\n",
        "frequency,loss\n500MHz,1.5dB\n2 GHz,8 dB/m\n",
        "500MHz,-1.5dB\n2GHz,-4dB",
        "freq_hz,sdd21_db\n2e9,-4\n5e8,-1.5\n",
        "frequency,loss_db_per_m\n5e8,3\n2e9,8\n",
        "\uFEFFFlex, A\r\n\r\nFREQ [MHZ];LOSS [DB/M]\r\n500;3,0\r\n;\r\n2000;8,0\r\n",
        "GHz,22 AWG loss in dB in air\n0.5,1.5\n2,4\n",
        "D\xE4mpfung\nf/MHz\tdB/100m\n500\t300\n2000\t800\n",
        "MHz,Attenuation dB per 100 ft\n500,91.44\n2000,243.84\nTypical values at 20 C\n",
        "Loss per metre (dB),Frequency in GHz\n3,0.5\n8,2\n",
        "GHz,Return loss (dB),Insertion loss (dB),NEXT (dB)\n0.5,30,1.5,50\n1,25,,45\n2,20,4,40\n",
        "GHz,S11 (dB),S21 (dB),S21 (deg)\n0.5,-30,-1.5,-90\n2,-20,-4,170\n",
        "Frequency,Loss\nGHz,dB/cm\n0.5,0.03\n2,0.08\n",
        "GHz,dB\n0,0\n0.5,\u22121.5\n2,\u22124\n",
    };
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        check_table(scratch_file("sheet.csv", tables[i]), NULL);
    }
}

static void utf16_is_read(void **state)
{
    (void)state;
    static const char text[] = "GHz\tdB\r\n0,5\t1,5\r\n2\t4\r\n";
    char wide[2 * sizeof text] = "\xFF\xFE";
    for (size_t i = 0; i < strlen(text); i++) {
        wide[2 + 2 * i] = text[i];
    }
    check_table(scratch_bytes("wide.txt", wide, sizeof wide), NULL);
}

static void guesses_and_oddities_are_warned_of(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"GHz,Loss typ (dB),Loss max (dB)\n0.5,1,1.5\n2,3,4\n", "'Loss max (dB)', is used"},
        {"Frequency,Loss per metre\nGHz,dB\n0.5,1.5\n2,4\n", "sheet.csv:1 speaks of a length"},
        {"GHz,Loss\n0.5,1.5\n2,4\n", "no unit for the loss"},
        {"GHz,dB\n0.5,1.5\n2,-4\n", "both signs"},
        {"GHz,dB\n0.5,1.5\n1,6\n2,4\n", "falls by 2 dB from 1 GHz to 2 GHz"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        check_table(scratch_file("sheet.csv", cases[i][0]), cases[i][1]);
    }
}

static void bad_tables_are_refused_with_their_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"Frequency,Loss (dB)\n500,1.5\n2000,4\n", "sheet.csv:2: the frequencies have no unit"},
        {"GHz,dB\n0.5,1.5\n1,lots\n2,4\n", "sheet.csv:3: 'lots' is not a loss"},
        {"GHz,dB\n0.5,1.5\nl,2\n2,4\n", "sheet.csv:3: 'l' is not a frequency"},
        {"GHz,dB\n0.5,1.5\nl,2\n", "sheet.csv:3: 'l' is not a frequency"},
        {"GHz,dB\n0.5,1.5 V\n", "sheet.csv:2: '1.5 V' is not a loss"},
        {"GHz,dB\n1,1.5\n1,2\n", "sheet.csv:3: there are two different losses"},
        {"GHz,dB\n500,1.5\n", "sheet.csv:2: a frequency of 500 GHz"},
        {"GHz,dB/furlong\n0.5,1.5\n", "'dB/furlong' is not a loss"},
        {"GHz,Return loss (dB)\n0.5,15\n", "which column is the insertion loss"},
        {"GHz,S21\n0.5,0.9\n2,0.7\n", "as magnitudes do"},
        {"GHz,a,b\n0.5,1,2\n", "which column is the insertion loss"},
        {"GHz\n0.5\n2\n", "which column is the insertion loss"},
        {"GHz,dB\n", "sheet.csv"},
        {"", "sheet.csv"},
    };
    model_trial trial = {0};
    lc_error error;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(try_table(&trial, scratch_file("sheet.csv", cases[i][0]), &error),
                       cases[i][1]);
    }
    trial_free(&trial);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_gives_the_same_cable),
        cmocka_unit_test(utf16_is_read),
        cmocka_unit_test(guesses_and_oddities_are_warned_of),
        cmocka_unit_test(bad_tables_are_refused_with_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Data sheets' tables, as people save them. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "support/models.h"

/* `path` may have more keys after it. */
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
    assert_non_null(strstr(path, trial.facts->table_path));
    assert_true(warning == NULL ? trial.warnings.count == 0
                                : notes_mention(&trial.warnings, warning));
    trial_free(&trial);
}

/* Names every table that is refused, misread or warned of, and then fails. */
static void check_tables(const char *const *tables, size_t count)
{
    size_t faults = 0;
    for (size_t i = 0; i < count; i++) {
        model_trial trial = {0};
        lc_error error;
        const bool read = try_table(&trial, scratch_file("sheet.csv", tables[i]), &error) == LC_OK;
        if (!read || trial.warnings.count > 0 || fabs(trial_loss_db(&trial, 0.5e9) + 1.5) > 1e-6 ||
            fabs(trial_loss_db(&trial, 2e9) + 4) > 1e-6) {
            const notes *said = trial.warnings.count > 0 ? &trial.warnings : &trial.remarks;
            print_error("%s\n-> %s\n\n", tables[i], read ? said->items[0] : error.message);
            faults++;
        }
        trial_free(&trial);
    }
    assert_int_equal(faults, 0);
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
    check_tables(tables, COUNT_OF(tables));
}

static void the_length_is_found_wherever_it_stands(void **state)
{
    (void)state;
    static const char *const tables[] = {
        "GHz,Insertion loss for 2 m (dB)\n0.5,6\n2,16\n",
        "GHz,S21 (dB) L=250mm\n0.5,-0.75\n2,-2\n",
        "GHz,IL @ 100cm [dB]\n0.5,3\n2,8\n",
        "GHz,IL 10 in (dB)\n0.5,0.762\n2,2.032\n",
        "GHz,\"IL, 10\"\" (dB)\"\n0.5,0.762\n2,2.032\n",
        "GHz,Loss (dB/100')\n0.5,91.44\n2,243.84\n",
        "GHz,\"Loss (dB/1,000 ft)\"\n0.5,914.4\n2,2438.4\n",
        "GHz,Loss dB/100M\n0.5,300\n2,800\n",
        "GHz,loss_db_100m\n0.5,300\n2,800\n",
        "GHz,Loss (dB/250mm)\n0.5,0.75\n2,2\n",
        "GHz;Dämpfung 0,25 m (dB)\n0,5;0,75\n2;2\n",
        "GHz,IL 254 mm (10 in) (dB)\n0.5,0.762\n2,2.032\n",
        "GHz,Loss of 0.5 mm pitch FFC (dB/m)\n0.5,3\n2,8\n",
        "GHz,1.13 mm coax loss (dB)\n0.5,1.5\n2,4\n",
        "Frequency,Loss per metre\nGHz,dB\n0.5,3\n2,8\n",
        "Length (mm),250\nGHz,IL (dB)\n0.5,0.75\n2,2\n",
        "Length,2,m\nGHz,IL (dB)\n0.5,6\n2,16\n",
        "Cable length:,2 m\nImpedance,100 ohm\nPitch,0.5 mm\nGHz,IL (dB)\n0.5,6\n2,16\n",
        ("Sample length: 2 m\nDelay: 5 ns/m\nBend radius: 50 mm\nMaximum length: 5 m\n\nGHz,IL "
         "(dB)\n0.5,6\n2,16\n"),
        "# 3M twinax, 2 m long\nGHz,IL (dB)\n0.5,6\n2,16\n",
        "FFC 0.5 mm pitch 250 mm\nGHz,IL (dB)\n0.5,0.75\n2,2\n",
        "Insertion loss of a 2 m assembly\nGHz,dB\n0.5,6\n2,16\n",
        "Part,A1\nMaker,B\nLength,2 m\nAWG,36\nDate,2024\nRev,2\nGHz,IL (dB)\n0.5,6\n2,16\n",
        "GHz,IL (dB)\n0.5,6\n2,16\nMeasured on a 2 m sample\n",
        "GHz,IL (dB)\n0.5,6\n2,16\nLength (m),2\n",
        "GHz,IL (dB)\n0.5,300\n2,800\n\nAll values per 100 m\n",
        "GHz,IL (dB),,Length,2 m\n0.5,6\n2,16\n",
        "GHz,IL (dB),Remark\n0.5,6,2 m sample\n2,16\n",
        "Attenuation in dB/100 m\nGHz,Typ,Max\n0.5,250,300\n2,700,800\n",
        "Unit,dB/100m\nGHz,Attenuation\n0.5,300\n2,800\n",
        "freq_ghz,il_db_in\n0.5,0.0762\n2,0.2032\n",
        "GHz,Loss of one metre (dB)\n0.5,3\n2,8\n",
        "Micro-coax 40 AWG 50 ohm 250 mm\nGHz,IL (dB)\n0.5,0.75\n2,2\n",
        "Insertion loss and return loss of a 2 m cable\nGHz,IL (dB),RL (dB)\n0.5,6,20\n2,16,18\n",
        "Attenuation (dB/100 m) and power\nGHz,Attenuation,kW\n0.5,300,2\n2,800,1\n",
        "Electrical length,9 ns\nLength,2000 ± 30 mm\nGHz,IL (dB)\n0.5,6\n2,16\n",
        ",Length (m),\nGHz,0.1,0.4\n,dB,dB\n0.5,0.6,1.2\n2,1.1,3.2\n",
        "Length 7 m\nGHz,IL (dB/m)\n0.5,3\n2,8\n",
        "Length (m),GHz,IL (dB)\n2,0.5,6\n2,2,16\n",
        "GHz,IL (dB),Length\n0.5,6,2 m\n2,16,2 m\n",
        "Length (m),GHz,IL (dB)\n0.1,0.5,0.6\n,2,1.1\n0.4,0.5,1.2\n,2,3.2\n",
        "GHz,IL 0.1 m (dB),IL 0.4 m (dB),IL 3 m (dB)\n0.5,0.6,1.2,8\n2,1.1,3.2,22\n",
        "Frequency,Insertion loss (dB),,\nGHz,100 mm,400 mm,3 m\n0.5,0.6,1.2,8\n2,1.1,3.2,22\n",
        "Length (m),0.1,0.4\nGHz,IL (dB),IL (dB)\n0.5,0.6,1.2\n2,1.1,3.2\n",
        "Insertion loss (dB)\nGHz,0.1 m,0.4 m\n0.5,0.6,1.2\n2,1.1,3.2\n",
        "0.1 m cable\nGHz,IL (dB)\n0.5,0.6\n2,1.1\n\n0.4 m cable\nGHz,IL (dB)\n0.5,1.2\n2,3.2\n",
        "0.1 m,,,0.4 m\nGHz,IL (dB),,GHz,IL (dB)\n0.5,0.6,,0.5,1.2\n2,1.1,,2,3.2\n",
    };
    check_tables(tables, COUNT_OF(tables));
}

static void the_maximum_insertion_loss_is_chosen(void **state)
{
    (void)state;
    static const char *const tables[] = {
        "GHz,Loss typ (dB),Loss max (dB)\n0.5,1,1.5\n2,3,4\n",
        "GHz,Attenuation nom. (dB/m),Max.,Return loss typ. (dB),min.\n0.5,2,3,30,25\n2,7,8,35,40\n",
        "GHz,Loss typ. for 2 m (dB),worst case (dB)\n0.5,5,6\n2,15,16\n",
        "GHz,Attenuation typ. (dB/m),Attenuation max.\n0.5,2,3\n2,7,8\n",
        "GHz,Attenuation max.,Attenuation typ. (dB/m)\n0.5,3,2\n2,8,7\n",
        "GHz,Min (dB/m),Typ (dB/m),Max (dB/m)\n0.5,1,2,3\n2,6,7,8\n",
        ("Frequency,Attenuation,,,,Return "
         "loss,\n,dB/100m,,dB/"
         "100ft,,dB,\nGHz,typ,max,typ,max,typ,min\n0.5,250,300,76.2,91.44,20,18\n2,700,800,213,243."
         "84,22,19\n"),
        "Frequency,Attenuation,,Power\nGHz,dB/100ft,dB/100m,kW\n0.5,91.44,300,2\n2,243.84,800,1\n",
        "Frequency,Insertion,Return\n,loss,loss\nGHz,dB/m,dB\n0.5,3,20\n2,8,25\n",
        ("GHz,Shielding effectiveness (dB),Coupling attenuation (dB),Attenuation "
         "(dB/m)\n0.5,70,60,3\n2,75,65,8\n"),
        ("GHz,Crosstalk attenuation (dB/100m),Unbalance attenuation (dB),IL "
         "(dB/m)\n0.5,70,60,3\n2,75,65,8\n"),
        "Frequenz (GHz);Schirmdämpfung (dB);Dämpfung (dB/m)\n0,5;70;3\n2;75;8\n",
        "频率 (GHz),回波损耗 (dB),衰减 (dB/m)\n0.5,20,3\n2,25,8\n",
        "GHz,Braid attenuation (dB),Attenuation (dB/m)\n0.5,75,3\n2,70,8\n",
        "GHz,Attenuation (dB/m),Braid attenuation (dB)\n0.5,3,70\n2,8,72\n",
        "No.,GHz,Loss (dB/m) at 20 °C\n1,0.5,3\n2,2,8\n",
        "Screening attenuation\nGHz,dB\n0.5,70\n2,75\n\nAttenuation\nGHz,dB\n0.5,1.5\n2,4\n",
        "GHz,IL (dB/m),,GHz,Return loss (dB)\n0.5,3,,0.1,30\n2,8,,1,25\n,,,3,20\n",
        "GHz,Return loss (dB),,MHz,IL (dB/m)\n0.1,30,,500,3\n1,25,,2000,8\n",
        ("Parameter,GHz,Typ,Max,Unit\nInsertion loss,0.5,2,3,dB/m\n,2,7,8,dB/m\nReturn "
         "loss,0.5,20,25,dB\n,2,26,27,dB\n"),
    };
    check_tables(tables, COUNT_OF(tables));
}

static void cells_may_hold_more_than_a_number(void **state)
{
    (void)state;
    static const char *const tables[] = {
        "GHz,dB/m\n0.5,<3\n2,<= 8\n",
        "GHz;dB/m\n0,5;≦3,0\n2;max. 8\n",
        "GHz,dB/m\n0.5,3 max\n1,N/A\n1.5,—\n2,8*\n* measured\n",
        "GHz,dB/m\n0.5,2.5-3\n2,7.5 ± 0.5\n",
        "GHz,Loss typ/max (dB/m)\n0.5,2.5/3\n2,7 / 8\n",
        "GHz,dB/100m [dB/100ft]\n0.5,300 [91.4]\n2,800 [244]\n",
        "GHz,Loss\n0.5,3 dB/m (0.91 dB/ft)\n2,8 dB/m (2.44 dB/ft)\n",
        "Frequency,Loss (dB/m)\nDC-500 MHz,3\n500-2000 MHz,8\n",
        "Frequency,Loss (dB/m)\nDC,0\n500 MHz,3\n2 GHz,8\n",
        "Frequency,Unit,Loss,Unit\n500,MHz,3,dB/m\n2,GHz,8,dB/m\n",
        "MHz,dB/m\n500,3.0\n\"2,000\",8.0\n",
        "Frequency (MHz)   Attenuation (dB/m)\n500   ≤ 3.0\n2000   ≤ 8.0\n",
        "Frequency in MHz\nFrequency,Loss (dB/m)\n500,3\n2000,8\n",
    };
    check_tables(tables, COUNT_OF(tables));
}

static void tables_may_be_wrapped_listed_or_on_their_side(void **state)
{
    (void)state;
    static const char *const tables[] = {
        "GHz,dB/m,GHz,dB/m\n0.25,2,2,8\n0.5,3\n",
        "dB/m,GHz,dB/m,GHz\n2,0.25,5,1\n3,0.5,8,2\n",
        "GHz,dB/m,GHz,dB/m\n0.25,2,0.5,3\n1,5,2,8\n",
        "Flex\nGHz,dB/m\n0.25,2\n0.5,3\n\nGHz,dB/m\n1,5\n2,8\n",
        "Flex rev. B\nGHz,dB/m,GHz,dB/m\n0.25,2,2,8\n0.5,3\n",
        "Part,Frequency (GHz),Loss (dB/m)\nA-1,0.5,3\n,2,8\n",
        "Band,Frequency (GHz),Loss (dB/m)\nUHF,0.5,3\nS band,2,8\n",
        "Frequency,GHz,0.5,2\nAttenuation,dB/100m,300,800\nPower,W,20,30\n",
        "Frequency,500 MHz,2 GHz\nLoss typ (dB/m),2,7\nmax,3,8\nReturn loss (dB),20,25\n",
        ",Frequency (MHz)\n,500,2000\nAttenuation (dB/m),3,8\n",
        "GHz,dB/m\n0.5,3\n2,8\nNotes:\n1,Measured at 20 C\n",
        "GHz,dB/m\n0.5,3\nFrom here, by another method\n2,8\n",
        "Length (m),2\n\nMHz,500,2000\nIL (dB),6,16\n",
        "Attenuation (dB/100 m)\nPart,500 MHz,2 GHz\nA-1,300,800\n",
        "MHz,250,500\ndB/m,2,3\nMHz,1000,2000\ndB/m,5,8\n",
        "Length,500 MHz,2 GHz\n0.1 m,0.6 dB,1.1 dB\n0.4 m,1.2 dB,3.2 dB\n",
        ("Impedance,100 ohm\nAttenuation at 500 MHz,3 dB/m\nAttenuation at 2 GHz,8 dB/m\nReturn "
         "loss at 1 GHz,20 dB\n"),
        "Part,Loss @ 500 MHz (dB/m),Loss @ 2 GHz (dB/m)\nA-1,3,8\n",
        "Bandwidth,6 GHz\nTypical loss,5 dB/m at 1 GHz\nGHz,IL (dB)\n0.5,1.5\n2,4\n",
    };
    check_tables(tables, COUNT_OF(tables));
}

static void a_column_can_be_chosen(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"GHz,typ (dB/m),max (dB/m)\n0.5,3,4\n2,8,9\n", "TYP"},
        {"GHz,a (dB),b (dB)\n0.5,1,1.5\n2,3,4\n", "3"},
        {"Thin,,,Thick\nGHz,dB/m,,GHz,dB/m\n1,9,,0.5,3\n3,19,,2,8\n", "thick"},
        {"Thick\nGHz,dB/m\n0.5,3\n2,8\nThin\nGHz,dB/m\n0.5,6\n2,oops\n", "thick"},
        {"Part,GHz,dB/m\nA-1,0.5,6\nA-1,2,16\nB-2,0.5,3\nB-2,2,8\n", "B-2"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char keys[1024];
        snprintf(keys, sizeof keys, "%s,column=%s", scratch_file("sheet.csv", cases[i][0]),
                 cases[i][1]);
        check_table(keys, NULL);
    }
}

static void the_remark_names_the_column_and_the_length(void **state)
{
    (void)state;
    model_trial trial = {0};
    char keys[1024];
    snprintf(keys, sizeof keys, "loss=%s",
             scratch_file("sheet.csv", "Flex\nLength: 30 cm\nGHz,RL (dB),IL (dB)\n1,20,2.5\n"));
    trial_make(&trial, "cable", keys);
    assert_true(
        notes_mention(&trial.remarks, "'IL (dB)' (column 3), as dB for 300 mm (from line 2)"));
    assert_near(trial.facts->length, 0.3, 1e-12);
    assert_near(trial_loss_db(&trial, 1e9), -2.5, 1e-6);
    trial_free(&trial);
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
        {"GHz,Loss A (dB),Loss B (dB)\n0.5,1,1.5\n2,3,4\n", "'Loss B (dB)' (column 3), is used"},
        {"GHz,dB/m\n0.5,3\n2,8\n\nTemperature,Factor\n40,1.04\n",
         "sheet.csv:6: the numbers from here"},
        {"GHz,Loss (dB),Aged\n0.5,1.5,2\n2,4,5\n", "'Aged' (column 3) is left out"},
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
        {"GHz,dB/furlong\n0.5,1.5\n", "the unit of 'dB/furlong' is not dB"},
        {"GHz,Return loss (dB)\n0.5,15\n", "'Return loss (dB)' is something else"},
        {"GHz,S21\n0.5,0.9\n2,0.7\n", "as magnitudes do"},
        {"GHz,a,b\n0.5,1,2\n", "which column is the insertion loss"},
        {"GHz\n0.5\n2\n", "no column is the insertion loss"},
        {"GHz,Screening attenuation (dB)\n0.5,70\n2,75\n", "is something else"},
        {"Return loss\nGHz,dB\n0.5,20\n2,25\n", "'Return loss' is something else"},
        {"GHz,Loss (Np/m)\n0.5,1\n2,2\n", "is not dB"},
        {"GHz,dB\n1,2,5\n2,3,5\n", "sheet.csv:2: column 3 has numbers but no heading"},
        {"MHz;dB\n1,250;2\n", "sheet.csv:2: the mark in '1,250'"},
        {"MHz;dB\n500;1,5\n1.000;2,3\n", "sheet.csv:3: the mark in '1.000'"},
        {"GHz,dB/m\n0.5,3 (4)\n", "sheet.csv:2: '3 (4)' has two numbers"},
        {"GHz,dB/100ft (dB/100m)\n0.5,300 (91)\n", "has two numbers"},
        {"Max,GHz,Loss (dB/100m)\n300,0.5,250\n", "'Max' (column 1) has no unit"},
        {"Length,0.25\nGHz,IL (dB)\n0.5,1\n", "sheet.csv:1: cannot tell which length"},
        {"Length 1 m\nGHz,IL (dB)\n0.5,1\nTested on 2 m\n", "cannot tell which length"},
        {"Lengths: 0.5 m and 1 m\nGHz,IL (dB)\n0.5,1\n", "cannot tell which length"},
        {"A,,,B\nGHz,dB/m,,GHz,dB/m\n1,2,,0.5,3\n3,4,,2,8\n", "several cables"},
        {"GHz,dB/m,GHz,dB/m\n1,2,0.5,3\n3,4,2,8\n", "several cables"},
        {"Part,GHz,dB/m\nA,0.5,6\nA,2,16\nB,0.5,3\nB,2,8\n", "(column 3) of 'B'"},
        {"Loss (dB),Loss (dB/m)\n1,2\n3,4\n", "no column holds the frequencies"},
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
        cmocka_unit_test(the_length_is_found_wherever_it_stands),
        cmocka_unit_test(the_maximum_insertion_loss_is_chosen),
        cmocka_unit_test(cells_may_hold_more_than_a_number),
        cmocka_unit_test(tables_may_be_wrapped_listed_or_on_their_side),
        cmocka_unit_test(a_column_can_be_chosen),
        cmocka_unit_test(the_remark_names_the_column_and_the_length),
        cmocka_unit_test(utf16_is_read),
        cmocka_unit_test(guesses_and_oddities_are_warned_of),
        cmocka_unit_test(bad_tables_are_refused_with_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

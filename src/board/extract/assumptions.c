#include "board/extract/assumptions.h"

#include "model/data_file.h"

typedef struct figure_place {
    const char *key;
    double *value;
} figure_place;

static lc_status load_part(const char *path, const char *part, const figure_place *places,
                           lc_error *error)
{
    const dimension_set kinds = DIMENSION_NUMBER | DIMENSION_LENGTH | DIMENSION_CAPACITANCE;
    arena memory = {0};
    const tree_node *entry = NULL;
    lc_status status = data_entry(&memory, path, "part", part, &entry, error);
    for (; status == LC_OK && places->key; places++) {
        status = data_quantity(entry, places->key, kinds, places->value, error);
    }
    arena_free(&memory);
    return status;
}

lc_status board_assumptions_load(board_assumptions *loaded, lc_error *error)
{
    const figure_place own[] = {{"guessed_thickness", &loaded->guessed_thickness},
                                {"guessed_prepreg", &loaded->guessed_prepreg},
                                {"guessed_copper", &loaded->guessed_copper},
                                {"guessed_dk", &loaded->guessed_laminate.dk},
                                {"guessed_df", &loaded->guessed_laminate.df},
                                {"own_antipad", &loaded->own_antipad},
                                {"other_antipad", &loaded->other_antipad},
                                {"longest_graze", &loaded->longest_graze},
                                {"distant_return", &loaded->distant_return},
                                {"stub_via", &loaded->stub_via},
                                {"impedance_window", &loaded->impedance_window},
                                {"spacing_run", &loaded->spacing_run},
                                {NULL, NULL}};
    const figure_place of_traces[] = {{"mask", &loaded->mask_thickness},
                                      {"mask_dk", &loaded->mask.dk},
                                      {"mask_df", &loaded->mask.df},
                                      {"resistivity", &loaded->conductor.resistivity},
                                      {"roughness", &loaded->conductor.roughness},
                                      {NULL, NULL}};
    TRY(load_part("data/board.yaml", "board", own, error));
    return load_part(MODELS_DATA_FILE, "trace", of_traces, error);
}

#include "model/laminate.h"

#include "model/data_file.h"

static const char ORDINARY_MATERIAL[] = "fr4";

static lc_status look_up(arena *memory, const char *name, dielectric *found, lc_error *error)
{
    const tree_node *entry = NULL;
    TRY(data_entry(memory, "data/materials.yaml", "material", name, &entry, error));
    TRY(tree_require_quantity(entry, "dk", DIMENSION_NUMBER, &found->dk, error));
    return tree_require_quantity(entry, "df", DIMENSION_NUMBER, &found->df, error);
}

lc_status laminate_load(const char *name, dielectric *found, lc_error *error)
{
    arena memory = {0};
    const lc_status status = look_up(&memory, name, found, error);
    arena_free(&memory);
    return status;
}

lc_status laminate_load_mask(dielectric *found, lc_error *error)
{
    TRY(data_constant(MODELS_DATA_FILE, "trace", "mask_dk", DIMENSION_NUMBER, &found->dk, error));
    return data_constant(MODELS_DATA_FILE, "trace", "mask_df", DIMENSION_NUMBER, &found->df, error);
}

lc_status laminate_validate(const char *name, lc_error *error)
{
    return laminate_load(name, &(dielectric){0}, error);
}

lc_status laminate_choose(const model_job *job, dielectric *chosen)
{
    if (!settings_given(job->values, "dk") || !settings_given(job->values, "df")) {
        TRY(job_default_text(job, "material", ORDINARY_MATERIAL));
        TRY(laminate_load(settings_text(job->values, "material"), chosen, job->error));
        TRY(job_default(job, "dk", chosen->dk));
        TRY(job_default(job, "df", chosen->df));
    }
    *chosen = (dielectric){settings_number(job->values, "dk"), settings_number(job->values, "df")};
    return LC_OK;
}

/* The keys that choose a board's dielectric, which traces and vias share. */
#ifndef MODEL_LAMINATE_H
#define MODEL_LAMINATE_H

#include "model/field/cross_section.h"
#include "model/model_type.h"

#define MATERIAL_KEY                                                         \
    {                                                                        \
        .name = "material", .type = KEY_TEXT, .validate = laminate_validate, \
        .help = "fr4 (the default), fr408hr, megtron6, polyimide or lcp"     \
    }
#define DK_KEY_OF(key, text)                                                                       \
    {                                                                                              \
        .name = (key), .type = KEY_QUANTITY, .ranges = {{DIMENSION_NUMBER, 1, 30}}, .help = (text) \
    }
#define DF_KEY_OF(key, text)                                                         \
    {                                                                                \
        .name = (key), .type = KEY_QUANTITY, .ranges = {{DIMENSION_NUMBER, 0, 0.1}}, \
        .help = (text)                                                               \
    }
#define DK_KEY DK_KEY_OF("dk", "dielectric constant at 1 GHz, in place of the material's")
#define DF_KEY DF_KEY_OF("df", "loss tangent at 1 GHz, in place of the material's")

/* One of data/materials.yaml. */
lc_status laminate_load(const char *name, dielectric *found, lc_error *error);
/* An ordinary solder mask. */
lc_status laminate_load_mask(dielectric *found, lc_error *error);
lc_status laminate_validate(const char *name, lc_error *error);

/* `dk` and `df` as given, or else the material's. */
lc_status laminate_choose(const model_job *job, dielectric *chosen);

#endif

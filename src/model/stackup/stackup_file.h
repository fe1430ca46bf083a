/* Stack-ups by name, or from a user's YAML file. */
#ifndef MODEL_STACKUP_STACKUP_FILE_H
#define MODEL_STACKUP_STACKUP_FILE_H

#include "model/model_type.h"
#include "model/stackup/stackup.h"

/* Those of data/stackups, NULL-ended. */
extern const char *const stackup_names[];

#define STACKUP_KEY                                                  \
    {                                                                \
        .name = "stackup", .type = KEY_FILE, .words = stackup_names, \
        .help = "the board's layers, by name or as a YAML file"      \
    }
#define LAYER_KEY(key, text)                                                                      \
    {                                                                                             \
        .name = (key), .type = KEY_COUNT, .ranges = {{DIMENSION_NUMBER, 1, STACKUP_MOST_LAYERS}}, \
        .help = (text)                                                                            \
    }

/* `sum`, which may be NULL, gets a file's checksum, and is left alone for a built-in name. */
lc_status stackup_load(const char *name_or_path, stackup *board, checksum *sum, lc_error *error);

/* Loads the job's `stackup`, which must be given, and lists a file among the model's inputs. */
lc_status stackup_choose(const model_job *job, model *made, stackup *board);

/* The layer, from 0, that the job's `key` names. `usual`, also from 0, is its default. */
lc_status stackup_choose_layer(const model_job *job, const stackup *board, const char *key,
                               size_t usual, size_t *layer);

#endif

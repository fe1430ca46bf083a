/* Look-ups in the models' compiled-in data files. */
#ifndef MODEL_DATA_FILE_H
#define MODEL_DATA_FILE_H

#include "base/config/yaml_tree.h"
#include "base/text/quantity.h"

#define MODELS_DATA_FILE "data/models.yaml"

/* The entry `name` of a map, however its words are cased or joined ("FR-4"). If there is none, the
 * error calls it a `what` and lists those there are. */
lc_status data_find(arena *memory, const tree_node *root, const char *what, const char *name,
                    const tree_node **entry, lc_error *error);
/* The same of the compiled-in file at `path`. */
lc_status data_entry(arena *memory, const char *path, const char *what, const char *name,
                     const tree_node **entry, lc_error *error);

/* The quantity `key` of a map, written alone or as the `value` of a map that gives its basis. */
lc_status data_quantity(const tree_node *map, const char *key, dimension_set kinds, double *value,
                        lc_error *error);

/* The same under `part` of the file at `path`. */
lc_status data_constant(const char *path, const char *part, const char *key, dimension kind,
                        double *value, lc_error *error);

/* The same as it is written there; NULL if there is none. */
const char *data_default_text(arena *memory, const char *path, const char *part, const char *key);

#endif

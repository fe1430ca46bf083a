/* A YAML document as a tree of strings, lists and maps. Each node keeps its file and line for
 * error messages. base/bounds.h limits the size. */
#ifndef BASE_CONFIG_YAML_TREE_H
#define BASE_CONFIG_YAML_TREE_H

#include "base/arena.h"
#include "base/text/quantity.h"

typedef enum tree_kind {
    TREE_TEXT,
    TREE_LIST,
    TREE_MAP
} tree_kind;

typedef struct tree_node {
    tree_kind kind;
    const char *file;
    size_t line;
    const char *key;  /* in a map, this entry's key as typed; else NULL */
    const char *text; /* TREE_TEXT only; empty for a null */
    const struct tree_node *children;
    size_t count;
} tree_node;

/* The tree lives in `memory`. `name` is what errors call the text. A repeated key is an error. */
lc_status tree_parse(arena *memory, const char *name, const char *text, const tree_node **root,
                     lc_error *error);
/* A file of data/, by its path from the project's top. */
lc_status tree_parse_embedded(arena *memory, const char *path, const tree_node **root,
                              lc_error *error);
/* The same, parsed once: the tree lasts as long as the process. */
lc_status tree_built_in(const char *path, const tree_node **root, lc_error *error);

/* By words_equal(); NULL if there is no such entry, or `map` is NULL or no map. */
const tree_node *tree_find(const tree_node *map, const char *key);

/* Refuses all but a map whose keys are in `known` (NULL-ended), suggesting the nearest. */
lc_status tree_check_keys(const tree_node *map, const char *const *known, lc_error *error);
/* Refuses a node of another kind. */
lc_status tree_expect(const tree_node *node, tree_kind kind, lc_error *error);

/* The entry `key` of a map, which must be there and of this kind. */
lc_status tree_require(const tree_node *map, const char *key, tree_kind kind,
                       const tree_node **entry, lc_error *error);
/* A text node's quantity, in SI. */
lc_status tree_quantity(const tree_node *node, dimension_set accepted, double *value,
                        lc_error *error);
/* The same of an entry that must be there. */
lc_status tree_require_quantity(const tree_node *map, const char *key, dimension_set accepted,
                                double *value, lc_error *error);

/* An error at the node's line. */
#define tree_error(node, error, ...) \
    error_at((error), LC_ERROR_FORMAT, (node)->file, (node)->line, __VA_ARGS__)

#endif

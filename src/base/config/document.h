/* Loading a user's YAML file (a channel file or a profile) into a tree. */
#ifndef BASE_CONFIG_DOCUMENT_H
#define BASE_CONFIG_DOCUMENT_H

#include "base/config/yaml_tree.h"

typedef bool key_test(const char *word);

/* As tree_parse(), but passes over a title above the first key, Markdown's fences and no-break
 * spaces, and refuses a `format` of a later release. `is_key` tells a title from a key that has
 * lost its colon. */
lc_status document_parse(arena *memory, const char *name, const char *text, key_test *is_key,
                         const tree_node **root, lc_error *error);

#endif

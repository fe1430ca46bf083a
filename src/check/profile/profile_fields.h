/* The values in a profile's YAML, each read with an error that gives its line. */
#ifndef CHECK_PROFILE_PROFILE_FIELDS_H
#define CHECK_PROFILE_PROFILE_FIELDS_H

#include "base/config/yaml_tree.h"
#include "check/profile/profile.h"

/* A check's keys, and those of the case that overrides them. */
typedef struct rule_source {
    arena *memory;
    const tree_node *check, *override; /* the second may be NULL */
    dimension rate_dimension;
} rule_source;

/* NULL if neither has the key. */
const tree_node *source_find(const rule_source *source, const char *key);
lc_status source_require(const rule_source *source, const char *key, const tree_node **node,
                         lc_error *error);

/* Each of these leaves its result alone if `node` is NULL. */
lc_status field_text(const tree_node *node, const char **text, lc_error *error);
lc_status field_flag(const tree_node *node, bool *flag, lc_error *error);
lc_status field_word(const tree_node *node, const char *const *words, int *place, lc_error *error);
lc_status field_whole_number(const tree_node *node, double *value, lc_error *error);
/* One word or a list of them, as a bit for each. */
lc_status field_word_set(const tree_node *node, const char *const *words, unsigned *bits,
                         lc_error *error);
/* Above 0, or with dB a loss of either sign, which comes back negative. */
lc_status field_quantity(const tree_node *node, dimension_set accepted, quantity *amount,
                         lc_error *error);
lc_status field_number(const tree_node *node, dimension_set accepted, double *value,
                       lc_error *error);
/* "1.25GHz" or "0.5*rate". */
lc_status field_frequency(const tree_node *node, scaled_frequency *frequency, lc_error *error);

/* Refuses all but a list of `count`; `example` shows one. */
lc_status field_expect_list(const tree_node *node, size_t count, const char *example,
                            lc_error *error);

/* A text stands for a list of one. */
static inline size_t field_count(const tree_node *node)
{
    return node->kind == TREE_LIST ? node->count : 1;
}

static inline const tree_node *field_item(const tree_node *node, size_t index)
{
    return node->kind == TREE_LIST ? &node->children[index] : node;
}

#endif

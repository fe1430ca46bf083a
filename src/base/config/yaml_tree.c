#include "base/config/yaml_tree.h"

#include <string.h>

#include "base/buffer.h"
#include "base/text/words.h"

const tree_node *tree_find(const tree_node *map, const char *key)
{
    for (size_t i = 0; map && map->kind == TREE_MAP && i < map->count; i++) {
        if (words_equal(map->children[i].key, key)) {
            return &map->children[i];
        }
    }
    return NULL;
}

/* "rate:2Gbps" and "rate = 2Gbps" are texts to YAML. */
static const char *colon_advice(const char *text)
{
    return strpbrk(text, ":=") ? "; write 'key: value', with a colon and then a space" : "";
}

static lc_status refuse_key(const tree_node *entry, const char *const *known, lc_error *error)
{
    suggestion nearest = {.typed = entry->key};
    buffer advice = {0};
    for (size_t i = 0; known[i]; i++) {
        suggestion_offer(&nearest, known[i]);
        buffer_format(&advice, "%s%s", i == 0 ? "; the keys here are " : ", ", known[i]);
    }
    if (nearest.best) {
        buffer_free(&advice);
        buffer_format(&advice, "; did you mean '%s'?", nearest.best);
    }
    const char *colon = colon_advice(entry->key);
    const lc_status status = tree_error(entry, error, "unknown key '%.200s'%s", entry->key,
                                        colon[0] ? colon : buffer_text(&advice));
    buffer_free(&advice);
    return status;
}

lc_status tree_check_keys(const tree_node *map, const char *const *known, lc_error *error)
{
    TRY(tree_expect(map, TREE_MAP, error));
    for (size_t i = 0; i < map->count; i++) {
        if (words_find(known, map->children[i].key) < 0) {
            return refuse_key(&map->children[i], known, error);
        }
    }
    return LC_OK;
}

lc_status tree_expect(const tree_node *node, tree_kind kind, lc_error *error)
{
    static const char *const KINDS[] = {[TREE_TEXT] = "a single value",
                                        [TREE_LIST] = "a list ('- item' lines, or [a, b])",
                                        [TREE_MAP] = "keys with values ('key: value')"};
    if (node->kind == kind) {
        return LC_OK;
    }
    const char *key = node->key ? node->key : "this place";
    if (node->kind != TREE_TEXT) {
        return tree_error(node, error, "%.200s needs %s, not %s", key, KINDS[kind],
                          KINDS[node->kind]);
    }
    if (node->text[0] == '\0') {
        return tree_error(node, error, "%.200s is empty; it needs %s", key, KINDS[kind]);
    }
    return tree_error(node, error, "%.200s needs %s, not '%.200s'%s", key, KINDS[kind], node->text,
                      kind == TREE_MAP ? colon_advice(node->text) : "");
}

lc_status tree_require(const tree_node *map, const char *key, tree_kind kind,
                       const tree_node **entry, lc_error *error)
{
    *entry = tree_find(map, key);
    if (*entry == NULL) {
        return tree_error(map, error, "'%s' is missing", key);
    }
    return tree_expect(*entry, kind, error);
}

lc_status tree_quantity(const tree_node *node, dimension_set accepted, double *value,
                        lc_error *error)
{
    quantity parsed = {0};
    TRY(tree_expect(node, TREE_TEXT, error));
    TRY(error_located(quantity_parse(node->text, accepted, &parsed, error), error, node->file,
                      node->line));
    *value = parsed.value;
    return LC_OK;
}

lc_status tree_require_quantity(const tree_node *map, const char *key, dimension_set accepted,
                                double *value, lc_error *error)
{
    const tree_node *node = NULL;
    TRY(tree_require(map, key, TREE_TEXT, &node, error));
    return tree_quantity(node, accepted, value, error);
}

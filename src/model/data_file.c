#include "model/data_file.h"

#include <ctype.h>
#include <string.h>

#include "base/text/words.h"

static bool same_but_for_joins(const char *first, const char *second)
{
    for (;; first++, second++) {
        first += strspn(first, " -_");
        second += strspn(second, " -_");
        if (*first == '\0' || tolower((unsigned char)*first) != tolower((unsigned char)*second)) {
            return *first == *second;
        }
    }
}

lc_status data_find(arena *memory, const tree_node *root, const char *what, const char *name,
                    const tree_node **entry, lc_error *error)
{
    *entry = tree_find(root, name);
    if (*entry != NULL) {
        return LC_OK;
    }
    for (size_t i = 0; i < root->count; i++) {
        if (same_but_for_joins(root->children[i].key, name)) {
            *entry = &root->children[i];
            return LC_OK;
        }
    }
    suggestion nearest = {.typed = name};
    const char *known = "";
    for (size_t i = 0; i < root->count; i++) {
        suggestion_offer(&nearest, root->children[i].key);
        known = arena_format(memory, "%s%s%s", known, i > 0 ? ", " : "", root->children[i].key);
    }
    const char *hint =
        nearest.best ? arena_format(memory, " (did you mean %s?)", nearest.best) : "";
    return error_set(error, LC_ERROR_USAGE, "unknown %s '%s'%s; the known ones are %s", what, name,
                     hint, known);
}

lc_status data_entry(arena *memory, const char *path, const char *what, const char *name,
                     const tree_node **entry, lc_error *error)
{
    const tree_node *root = NULL;
    TRY(tree_built_in(path, &root, error));
    return data_find(memory, root, what, name, entry, error);
}

lc_status data_quantity(const tree_node *map, const char *key, dimension_set kinds, double *value,
                        lc_error *error)
{
    const tree_node *entry = tree_find(map, key);
    if (entry != NULL && entry->kind == TREE_MAP) {
        return tree_require_quantity(entry, "value", kinds, value, error);
    }
    return tree_require_quantity(map, key, kinds, value, error);
}

const char *data_default_text(arena *memory, const char *path, const char *part, const char *key)
{
    const tree_node *entry = NULL;
    if (data_entry(memory, path, "model", part, &entry, NULL) != LC_OK) {
        return NULL;
    }
    entry = tree_find(entry, key);
    entry = entry != NULL && entry->kind == TREE_MAP ? tree_find(entry, "value") : entry;
    return entry != NULL ? entry->text : NULL;
}

lc_status data_constant(const char *path, const char *part, const char *key, dimension kind,
                        double *value, lc_error *error)
{
    arena memory = {0};
    const tree_node *entry = NULL;
    lc_status status = data_entry(&memory, path, "model", part, &entry, error);
    if (status == LC_OK) {
        status = data_quantity(entry, key, kind, value, error);
    }
    arena_free(&memory);
    return status;
}

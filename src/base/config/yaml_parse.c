/* Builds the tree from libyaml's events: its own document loader has no limits. */
#include <stdlib.h>
#include <string.h>

#include "base/bounds.h"
#include "base/config/embedded.h"
#include "base/config/parsed_once.h"
#include "base/config/yaml_fault.h"
#include "base/config/yaml_tree.h"
#include "base/memory.h"
#include "base/text/words.h"

static const char MERGE_KEY[] = "<<";

/* An alias shares its anchor's nodes, but counts against the limits as a copy would. */
typedef struct anchor {
    const struct anchor *earlier;
    const char *name;
    tree_node node;
    size_t nodes, levels;
} anchor;

typedef struct builder {
    arena *memory;
    const char *name, *text;
    yaml_parser_t parser;
    yaml_event_t event;
    const anchor *anchors;
    size_t nodes, aliases;
    size_t deepest;     /* within the node being read */
    tree_node *pending; /* the children of all unfinished lists and maps */
    size_t pending_count, pending_capacity;
    lc_error *error;
} builder;

static lc_status read_node(builder *build, size_t depth, tree_node *node);

static lc_status next_event(builder *build)
{
    yaml_event_delete(&build->event);
    if (yaml_parser_parse(&build->parser, &build->event)) {
        return LC_OK;
    }
    if (build->parser.error == YAML_MEMORY_ERROR) {
        return error_no_memory(build->error);
    }
    yaml_fault_describe(&build->parser, build->name, build->text, build->error);
    return LC_ERROR_FORMAT;
}

static lc_status check_limit(const builder *build, size_t count, int limit, const char *what)
{
    if (count <= (size_t)limit) {
        return LC_OK;
    }
    return error_at(build->error, LC_ERROR_LIMIT, build->name, build->event.start_mark.line + 1,
                    "past the limit of %d %s; simplify the file", limit, what);
}

static lc_status count_nodes(builder *build, size_t nodes, size_t depth)
{
    build->nodes += nodes;
    build->deepest = depth > build->deepest ? depth : build->deepest;
    TRY(check_limit(build, depth, MAX_YAML_DEPTH, "levels of nesting"));
    return check_limit(build, build->nodes, MAX_YAML_NODES, "values, with aliases written out");
}

static lc_status push_child(builder *build, const tree_node *child)
{
    tree_node *pending = memory_grow(build->pending, &build->pending_capacity,
                                     build->pending_count + 1, sizeof *pending, build->error);
    if (!pending) {
        return LC_ERROR_MEMORY;
    }
    build->pending = pending;
    pending[build->pending_count++] = *child;
    return LC_OK;
}

static lc_status read_scalar(builder *build, tree_node *node)
{
    static const char *const NULLS[] = {"~", "null", NULL};
    const char *text = (const char *)build->event.data.scalar.value;
    if (strlen(text) != build->event.data.scalar.length) {
        return tree_error(node, build->error, "this value holds \\0; put it in single quotes");
    }
    const bool plain = build->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    node->text = arena_text(build->memory, plain && words_find(NULLS, text) >= 0 ? "" : text);
    return LC_OK;
}

static lc_status read_alias(builder *build, size_t depth, tree_node *node)
{
    TRY(check_limit(build, ++build->aliases, MAX_YAML_ALIASES, "aliases"));
    const char *name = (const char *)build->event.data.alias.anchor;
    for (const anchor *known = build->anchors; known; known = known->earlier) {
        if (strcmp(known->name, name) == 0) {
            const size_t line = node->line;
            *node = known->node;
            node->line = line;
            return count_nodes(build, known->nodes, depth + known->levels);
        }
    }
    return tree_error(node, build->error,
                      "no value above is marked &%.200s; if *%.200s is plain text, quote it", name,
                      name);
}

static lc_status read_entry(builder *build, size_t depth, tree_node *entry)
{
    tree_node key;
    TRY(read_node(build, depth, &key));
    if (key.kind != TREE_TEXT) {
        return tree_error(&key, build->error, "a key must be plain text; check the brackets");
    }
    TRY(next_event(build));
    TRY(read_node(build, depth, entry));
    entry->key = key.text;
    entry->line = key.line;
    return LC_OK;
}

static int by_key_then_line(const void *first, const void *second)
{
    const tree_node *one = first, *other = second;
    const int order = words_compare(one->key, other->key);
    return order != 0 ? order : (one->line > other->line) - (one->line < other->line);
}

/* Sorts `entries`. */
static lc_status refuse_repeats(tree_node *entries, size_t count, lc_error *error)
{
    qsort(entries, count, sizeof *entries, by_key_then_line);
    for (size_t i = 1; i < count; i++) {
        if (words_equal(entries[i - 1].key, entries[i].key)) {
            return tree_error(&entries[i], error, "'%.200s' is also set on line %zu; keep only one",
                              entries[i].key, entries[i - 1].line);
        }
    }
    return LC_OK;
}

static int by_key(const void *key, const void *entry)
{
    return words_compare(key, ((const tree_node *)entry)->key);
}

/* "<<: *common" adds the entries of another map that this one lacks. */
static lc_status merge_into(builder *build, tree_node *map, const tree_node *sorted)
{
    const tree_node *common = tree_find(map, MERGE_KEY);
    if (!common) {
        return LC_OK;
    }
    TRY(tree_expect(common, TREE_MAP, build->error));
    tree_node *merged = arena_array(build->memory, map->count + common->count, sizeof *merged);
    if (!merged) {
        return error_no_memory(build->error);
    }
    size_t count = 0;
    for (size_t i = 0; i < common->count; i++) {
        if (!bsearch(common->children[i].key, sorted, map->count, sizeof *sorted, by_key)) {
            merged[count++] = common->children[i];
        }
    }
    for (size_t i = 0; i < map->count; i++) {
        if (&map->children[i] != common) {
            merged[count++] = map->children[i];
        }
    }
    map->children = merged;
    map->count = count;
    return LC_OK;
}

static lc_status read_children(builder *build, size_t depth, tree_node *node)
{
    const size_t first = build->pending_count;
    TRY(next_event(build));
    while (build->event.type != YAML_SEQUENCE_END_EVENT &&
           build->event.type != YAML_MAPPING_END_EVENT) {
        tree_node child;
        TRY(node->kind == TREE_MAP ? read_entry(build, depth + 1, &child)
                                   : read_node(build, depth + 1, &child));
        TRY(push_child(build, &child));
        TRY(next_event(build));
    }
    node->count = build->pending_count - first;
    if (node->count == 0) {
        return LC_OK;
    }
    tree_node *children = build->pending + first;
    build->pending_count = first;
    node->children = arena_copy(build->memory, children, node->count, sizeof *children);
    TRY(arena_status(build->memory, build->error));
    if (node->kind == TREE_MAP) {
        TRY(refuse_repeats(children, node->count, build->error));
        TRY(merge_into(build, node, children));
    }
    return LC_OK;
}

static const char *anchor_name(const yaml_event_t *event)
{
    if (event->type == YAML_SCALAR_EVENT) {
        return (const char *)event->data.scalar.anchor;
    }
    return (const char *)(event->type == YAML_MAPPING_START_EVENT
                              ? event->data.mapping_start.anchor
                              : event->data.sequence_start.anchor);
}

/* Reads the node that starts at the current event, and stops on its last. */
static lc_status read_node(builder *build, size_t depth, tree_node *node)
{
    const yaml_event_type_t type = build->event.type;
    *node = (tree_node){.file = build->name, .line = build->event.start_mark.line + 1};
    if (type == YAML_ALIAS_EVENT) {
        return read_alias(build, depth, node);
    }
    const char *name = arena_text(build->memory, anchor_name(&build->event));
    const size_t nodes_before = build->nodes, deepest_before = build->deepest;
    build->deepest = 0;
    TRY(count_nodes(build, 1, depth));
    if (type == YAML_SCALAR_EVENT) {
        TRY(read_scalar(build, node));
    } else {
        node->kind = type == YAML_MAPPING_START_EVENT ? TREE_MAP : TREE_LIST;
        TRY(read_children(build, depth, node));
    }
    if (name) {
        const anchor marked = {build->anchors, name, *node, build->nodes - nodes_before,
                               build->deepest - depth};
        build->anchors = arena_copy(build->memory, &marked, 1, sizeof marked);
    }
    TRY(arena_status(build->memory, build->error));
    return count_nodes(build, 0, deepest_before);
}

/* A stray "---" makes an empty document, which is passed over. */
static lc_status read_stream(builder *build, const tree_node **root)
{
    TRY(next_event(build));
    TRY(next_event(build));
    while (build->event.type == YAML_DOCUMENT_START_EVENT) {
        tree_node top;
        TRY(next_event(build));
        TRY(read_node(build, 0, &top));
        if (top.kind != TREE_TEXT || top.text[0] != '\0') {
            if (*root) {
                return tree_error(&top, build->error,
                                  "a second document starts here; remove the '---' above it, "
                                  "or move it to a file of its own");
            }
            *root = arena_copy(build->memory, &top, 1, sizeof top);
        }
        TRY(next_event(build));
        TRY(next_event(build));
    }
    TRY(arena_status(build->memory, build->error));
    return *root ? LC_OK
                 : error_at(build->error, LC_ERROR_FORMAT, build->name, 0,
                            "the file is empty; it needs 'key: value' lines");
}

lc_status tree_parse(arena *memory, const char *name, const char *text, const tree_node **root,
                     lc_error *error)
{
    builder build = {
        .memory = memory, .name = arena_text(memory, name), .text = text, .error = error};
    if (!yaml_parser_initialize(&build.parser)) {
        return error_no_memory(error);
    }
    yaml_parser_set_input_string(&build.parser, (const unsigned char *)text, strlen(text));
    *root = NULL;
    const lc_status status = read_stream(&build, root);
    yaml_event_delete(&build.event);
    yaml_parser_delete(&build.parser);
    free(build.pending);
    return status;
}

lc_status tree_parse_embedded(arena *memory, const char *path, const tree_node **root,
                              lc_error *error)
{
    const char *text = embedded_text(path);
    if (!text) {
        return error_at(error, LC_ERROR_USAGE, path, 0, "no such file is built in");
    }
    return tree_parse(memory, path, text, root, error);
}

static lc_status parse_built_in(arena *memory, const char *path, const void **parsed,
                                lc_error *error)
{
    const tree_node *root = NULL;
    TRY(tree_parse_embedded(memory, path, &root, error));
    *parsed = root;
    return LC_OK;
}

lc_status tree_built_in(const char *path, const tree_node **root, lc_error *error)
{
    const void *parsed = NULL;
    TRY(parsed_once(parse_built_in, path, &parsed, error));
    *root = parsed;
    return LC_OK;
}

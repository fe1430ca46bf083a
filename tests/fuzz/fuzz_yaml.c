/* Any text is refused, or gives a tree within the limits, even with its aliases followed. */
#include "base/bounds.h"
#include "base/config/yaml_tree.h"
#include "fuzz/fuzzing.h"

static size_t count_nodes(const tree_node *node, size_t depth)
{
    REQUIRE(depth <= MAX_YAML_DEPTH && node->line > 0);
    REQUIRE((node->kind == TREE_TEXT) == (node->text != NULL));
    size_t count = 1;
    for (size_t i = 0; i < node->count; i++) {
        const tree_node *child = &node->children[i];
        REQUIRE(node->kind == TREE_MAP ? tree_find(node, child->key) == child : !child->key);
        count += count_nodes(child, depth + 1);
    }
    return count;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    char *text = fuzz_text(bytes, count);
    arena memory = {0};
    const tree_node *root = NULL;
    lc_error error = {0};
    if (tree_parse(&memory, "link.yaml", text, &root, &error) == LC_OK) {
        REQUIRE(count_nodes(root, 0) <= MAX_YAML_NODES);
    } else {
        REQUIRE(strcmp(error.file, "link.yaml") == 0);
    }
    arena_free(&memory);
    free(text);
    return 0;
}

#include "support/testing.h"

#include "base/bounds.h"
#include "base/buffer.h"
#include "base/config/yaml_tree.h"

static void expect_refusal(const char *text, const char *place, const char *advice)
{
    arena memory = {0};
    lc_error error;
    const tree_node *root = NULL;
    assert_refused(tree_parse(&memory, "a.yaml", text, &root, &error), advice);
    assert_contains(error.message, place);
    arena_free(&memory);
}

static void nodes_know_their_lines(void **state)
{
    (void)state;
    arena memory = {0};
    lc_error error;
    const tree_node *root = NULL;
    const char *text = "---\nRate: 2Gbps\nsegments:\n  - {file: 'null', name: ~}\n  - via\n---\n";
    assert_ok(tree_parse(&memory, "a.yaml", text, &root, &error));
    assert_string_equal(tree_find(root, "rate")->text, "2Gbps");
    const tree_node *segments = tree_find(root, "segments");
    assert_int_equal(segments->line, 3);
    assert_int_equal(segments->count, 2);
    assert_int_equal(segments->children[1].line, 5);
    assert_string_equal(tree_find(&segments->children[0], "file")->text, "null");
    assert_string_equal(tree_find(&segments->children[0], "name")->text, "");
    assert_null(tree_find(segments, "via"));
    assert_refused(tree_expect(segments, TREE_TEXT, &error), "a.yaml:3: segments needs a single");
    static const char *const KNOWN[] = {"rate", "segment", NULL};
    assert_refused(tree_check_keys(root, KNOWN, &error),
                   "a.yaml:3: unknown key 'segments'; did you mean 'segment'?");
    arena_free(&memory);
}

static void aliases_and_merges_repeat_values(void **state)
{
    (void)state;
    arena memory = {0};
    lc_error error;
    const tree_node *root = NULL;
    assert_ok(tree_parse(&memory, "a.yaml", "a: &x {p: 1, q: 2}\nb: *x\nc: {q: 3, <<: *x}", &root,
                         &error));
    assert_string_equal(tree_find(tree_find(root, "b"), "q")->text, "2");
    const tree_node *merged = tree_find(root, "c");
    assert_int_equal(merged->count, 2);
    assert_string_equal(tree_find(merged, "p")->text, "1");
    assert_string_equal(tree_find(merged, "q")->text, "3");
    arena_free(&memory);
}

static void typos_give_the_line_and_a_way_out(void **state)
{
    (void)state;
    expect_refusal("tx:\n\tswing: 1V\n", ":2:", "indent with spaces");
    expect_refusal("a: 1\n\tb: 2\n", ":2:", "indent with spaces");
    expect_refusal("rate:2Gbps\nname: a\n", ":1:", "a colon and then a space");
    expect_refusal("name: a\nrate = 2Gbps\nb: 1\n", ":2:", "a colon and then a space");
    expect_refusal("a: 1\n  b: 2\n", ":2:", "line this key up");
    expect_refusal("a: 1\nb: [x, y\nc: 2\n", ":2:", "'[' is not closed");
    expect_refusal("a: \"flex\nb: 2\n", ":1:", "quotation is not closed");
    expect_refusal("a: \"C:\\models\"\n", ":1:", "single quotes");
    expect_refusal("a: 1\nb: \x01\n", ":2:", "remove it");
    expect_refusal("a: \"\\0\"\n", ":1:", "\\0");
    expect_refusal("a: 1\nb: 2\nA: 3\n", ":3:", "also set on line 1");
    expect_refusal("a: 1\n---\na: 2\n", ":3:", "second document");
    expect_refusal("a: &x [*x]\n", ":1:", "&x");
    expect_refusal("[a]: 1\n", ":1:", "key must be");
    expect_refusal("# nothing\n", "a.yaml: ", "empty");
}

static void expect_limit(const char *start, const char *repeated, int times, const char *limit)
{
    buffer text = {0};
    buffer_add(&text, start);
    for (int i = 0; i < times; i++) {
        buffer_add(&text, repeated);
    }
    expect_refusal(buffer_text(&text), "past the limit", limit);
    buffer_free(&text);
}

static void limits_hold_through_aliases(void **state)
{
    (void)state;
    expect_limit("", "[", 100000, "nesting");
    expect_limit("[", "1,", MAX_YAML_NODES + 1, "values");
    expect_limit("- &x 1\n", "- *x\n", MAX_YAML_ALIASES + 1, "1000 aliases");
    expect_limit("- &x 1\n", "- &x [*x]\n", MAX_YAML_DEPTH, "nesting");
    expect_limit("- &x 1\n", "- &x [*x, *x, *x, *x]\n", 20, "values");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nodes_know_their_lines),
        cmocka_unit_test(aliases_and_merges_repeat_values),
        cmocka_unit_test(typos_give_the_line_and_a_way_out),
        cmocka_unit_test(limits_hold_through_aliases),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

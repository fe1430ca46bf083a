#include <string.h>

#include "base/config/yaml_tree.h"
#include "check/profile/profile.h"
#include "support/testing.h"

static void assert_has_sentence(const rule *limit)
{
    arena memory = {0};
    lc_error error;
    const tree_node *sentences = NULL;
    assert_ok(tree_parse_embedded(&memory, "data/checks.yaml", &sentences, &error));
    const tree_node *entry = NULL;
    assert_ok(tree_require(sentences, rule_kind(limit), TREE_TEXT, &entry, &error));
    assert_int_equal(entry->text[strlen(entry->text) - 1], '.');
    arena_free(&memory);
}

static void every_measure_has_a_sentence(void **state)
{
    (void)state;
    for (measure kind = MEASURE_S_PARAMETER; kind < MEASURE_COUNT; kind++) {
        assert_has_sentence(&(rule){.measure = kind});
    }
}

static void every_effect_of_a_term_has_a_sentence(void **state)
{
    (void)state;
    static const char *const texts[] = {"Sdd21", "Sdd11", "Scc11", "Sss21", "Scd21", "Scc21-Sdd21"};
    for (size_t i = 0; i < 2 * COUNT_OF(texts); i++) {
        term_expression term;
        assert_true(term_parse(texts[i / 2], &term));
        assert_has_sentence(&(rule){.terms = {&term, 1, i % 2 == 1}});
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_measure_has_a_sentence),
                                       cmocka_unit_test(every_effect_of_a_term_has_a_sentence)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

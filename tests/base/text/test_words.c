#include "support/testing.h"

#include "base/text/words.h"

static const char *nearest(const char *typed)
{
    static const char *const KNOWN[] = {"rate", "tx.swing", "tx.rise",
                                        "tx.z", "rx.z",     "deemphasis"};
    suggestion search = {.typed = typed};
    for (size_t i = 0; i < COUNT_OF(KNOWN); i++) {
        suggestion_offer(&search, KNOWN[i]);
    }
    return search.best ? search.best : "nothing";
}

static void forgives_case_and_hyphens(void **state)
{
    (void)state;
    static const char *const LIST[] = {"off", "half_swing", NULL};
    assert_int_equal(words_find(LIST, "Half-Swing"), 1);
    assert_int_equal(words_find(LIST, "half"), -1);
    assert_int_equal(words_find(LIST, "offs"), -1);
}

static void suggests_only_what_is_near(void **state)
{
    (void)state;
    assert_string_equal(nearest("tx.swign"), "tx.swing");
    assert_string_equal(nearest("swing"), "tx.swing");
    assert_string_equal(nearest("rx.zz"), "rx.z");
    assert_string_equal(nearest("raet"), "rate");
    assert_string_equal(nearest("deemph"), "deemphasis");
    assert_string_equal(nearest("colour"), "nothing");
    assert_string_equal(nearest(""), "nothing");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(forgives_case_and_hyphens),
        cmocka_unit_test(suggests_only_what_is_near),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

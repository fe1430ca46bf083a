#include "check/profile/profile_fields.h"

#include <math.h>
#include <string.h>

#include "base/text/words.h"

const tree_node *source_find(const rule_source *source, const char *key)
{
    const tree_node *overriding = tree_find(source->override, key);
    return overriding ? overriding : tree_find(source->check, key);
}

lc_status source_require(const rule_source *source, const char *key, const tree_node **node,
                         lc_error *error)
{
    *node = source_find(source, key);
    const tree_node *place = source->override ? source->override : source->check;
    return *node ? LC_OK : tree_error(place, error, "this check needs `%s:`", key);
}

lc_status field_text(const tree_node *node, const char **text, lc_error *error)
{
    if (!node) {
        return LC_OK;
    }
    TRY(tree_expect(node, TREE_TEXT, error));
    *text = node->text;
    return **text ? LC_OK : tree_error(node, error, "a value is missing here");
}

static lc_status parse_as(const tree_node *node, key_spec key, key_value *value, lc_error *error)
{
    TRY(tree_expect(node, TREE_TEXT, error));
    key.name = node->key ? node->key : "an entry";
    return error_located(key_parse(&key, node->text, value, error), error, node->file, node->line);
}

lc_status field_flag(const tree_node *node, bool *flag, lc_error *error)
{
    if (node) {
        key_value value;
        TRY(parse_as(node, (key_spec){.type = KEY_FLAG}, &value, error));
        *flag = value.amount.value != 0;
    }
    return LC_OK;
}

lc_status field_word(const tree_node *node, const char *const *words, int *place, lc_error *error)
{
    if (node) {
        key_value value;
        TRY(parse_as(node, (key_spec){.type = KEY_WORD, .words = words}, &value, error));
        *place = value.word;
    }
    return LC_OK;
}

lc_status field_whole_number(const tree_node *node, double *value, lc_error *error)
{
    if (node) {
        key_value count;
        TRY(parse_as(node, (key_spec){.type = KEY_COUNT, .ranges = {{DIMENSION_NUMBER, 0, 1e6}}},
                     &count, error));
        *value = count.amount.value;
    }
    return LC_OK;
}

lc_status field_word_set(const tree_node *node, const char *const *words, unsigned *bits,
                         lc_error *error)
{
    if (!node) {
        return LC_OK;
    }
    *bits = 0;
    for (size_t i = 0; i < field_count(node); i++) {
        int place = 0;
        TRY(field_word(field_item(node, i), words, &place, error));
        *bits |= 1U << (unsigned)place;
    }
    return *bits ? LC_OK : tree_error(node, error, "this list is empty; give at least one item");
}

static lc_status parse_at(const tree_node *node, const char *text, dimension_set accepted,
                          quantity *amount, lc_error *error)
{
    TRY(error_located(quantity_parse(text, accepted, amount, error), error, node->file,
                      node->line));
    if (amount->dimension == DIMENSION_DECIBEL) {
        amount->value = -fabs(amount->value);
    } else if (amount->value < 0 || (amount->value == 0 && accepted != DIMENSION_FREQUENCY)) {
        return tree_error(node, error, "%s must be above 0", node->text);
    }
    return LC_OK;
}

lc_status field_quantity(const tree_node *node, dimension_set accepted, quantity *amount,
                         lc_error *error)
{
    const char *text = NULL;
    TRY(field_text(node, &text, error));
    return text ? parse_at(node, text, accepted, amount, error) : LC_OK;
}

lc_status field_number(const tree_node *node, dimension_set accepted, double *value,
                       lc_error *error)
{
    quantity amount = {.value = *value};
    TRY(field_quantity(node, accepted, &amount, error));
    *value = amount.value;
    return LC_OK;
}

lc_status field_frequency(const tree_node *node, scaled_frequency *frequency, lc_error *error)
{
    const char *text = NULL;
    TRY(field_text(node, &text, error));
    if (!text) {
        return LC_OK;
    }
    *frequency = (scaled_frequency){0};
    const char *star = strchr(text, '*');
    if (!star) {
        return field_number(node, DIMENSION_FREQUENCY, &frequency->hz, error);
    }
    short_text factor = {""};
    if ((size_t)(star - text) >= sizeof factor.text ||
        !words_equal(star + 1 + strspn(star + 1, " "), "rate")) {
        return tree_error(node, error, "'%s' is not a frequency; write 1.25GHz or 0.5*rate", text);
    }
    memcpy(factor.text, text, (size_t)(star - text));
    quantity amount;
    TRY(parse_at(node, factor.text, DIMENSION_NUMBER, &amount, error));
    frequency->per_rate = amount.value;
    return LC_OK;
}

lc_status field_expect_list(const tree_node *node, size_t count, const char *example,
                            lc_error *error)
{
    if (node->kind != TREE_LIST || node->count != count) {
        return tree_error(node, error, "expected a list of %zu, such as %s", count, example);
    }
    return LC_OK;
}

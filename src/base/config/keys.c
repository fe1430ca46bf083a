#include "base/config/keys.h"

#include <math.h>
#include <string.h>

#include "base/text/words.h"

static const char *const TRUE_WORDS[] = {"true", "yes", "on", "1", NULL};
static const char *const FALSE_WORDS[] = {"false", "no", "off", "0", NULL};
static const char *const OFF_WORDS[] = {"false", "no", "none", NULL};

const key_spec *key_find(const key_table *table, const char *name)
{
    for (size_t i = 0; i < table->count; i++) {
        if (words_equal(table->keys[i].name, name)) {
            return &table->keys[i];
        }
    }
    return NULL;
}

static lc_status refuse_name(const key_table *tables, size_t table_count, const char *name,
                             lc_error *error)
{
    suggestion nearest = {.typed = name};
    buffer known = {0};
    for (size_t t = 0; t < table_count; t++) {
        for (size_t i = 0; i < tables[t].count; i++) {
            suggestion_offer(&nearest, tables[t].keys[i].name);
            buffer_format(&known, "%s%s", known.length ? ", " : "", tables[t].keys[i].name);
        }
    }
    if (nearest.best) {
        error_describe(error, LC_ERROR_USAGE, NULL, 0, "unknown key '%.200s'; did you mean '%s'?",
                       name, nearest.best);
    } else {
        error_describe(error, LC_ERROR_USAGE, NULL, 0, "unknown key '%.200s'; the keys are %s",
                       name, buffer_text(&known));
    }
    buffer_free(&known);
    return LC_ERROR_USAGE;
}

lc_status key_require(const key_table *tables, size_t table_count, const char *name,
                      const key_spec **key, lc_error *error)
{
    for (size_t t = 0; t < table_count; t++) {
        *key = key_find(&tables[t], name);
        if (*key) {
            return LC_OK;
        }
    }
    return refuse_name(tables, table_count, name, error);
}

static size_t word_count(const key_spec *key)
{
    size_t count = 0;
    while (key->words && key->words[count]) {
        count++;
    }
    return count;
}

static size_t range_count(const key_spec *key)
{
    if (key->type == KEY_COUNT) {
        return 1;
    }
    return key->type != KEY_QUANTITY ? 0 : key->ranges[1].dimension ? 2 : 1;
}

static void describe_range(const key_range *range, buffer *out)
{
    const short_text least = quantity_show(range->least, range->dimension);
    if (isinf(range->most)) {
        buffer_format(out, "%s or more", least.text);
    } else {
        buffer_format(out, "%s to %s", least.text,
                      quantity_show(range->most, range->dimension).text);
    }
}

void key_describe_values(const key_spec *key, buffer *out)
{
    if (key->type == KEY_FLAG) {
        buffer_add(out, "true or false");
        return;
    }
    const size_t words = word_count(key), ranges = range_count(key);
    const size_t count = words + ranges + (key->type == KEY_TEXT || key->type == KEY_FILE);
    for (size_t i = 0; i < count; i++) {
        buffer_add(out, i == 0 ? "" : i + 1 < count ? ", " : " or ");
        if (i < words) {
            buffer_add(out, key->words[i]);
        } else if (i < words + ranges) {
            describe_range(&key->ranges[i - words], out);
        } else {
            buffer_add(out, key->type == KEY_FILE ? "text or a file" : "text");
        }
    }
}

static lc_status refuse_value(const key_spec *key, const char *text, lc_error *error)
{
    suggestion nearest = {.typed = text};
    for (size_t i = 0; i < word_count(key); i++) {
        suggestion_offer(&nearest, key->words[i]);
    }
    buffer advice = {0};
    buffer_add(&advice, key->type == KEY_COUNT && !key->words ? "a whole number, " : "");
    key_describe_values(key, &advice);
    if (nearest.best) {
        buffer_format(&advice, " (did you mean '%s'?)", nearest.best);
    }
    if (text[0] == '\0') {
        error_describe(error, LC_ERROR_USAGE, NULL, 0, "%s has no value; it takes %s", key->name,
                       buffer_text(&advice));
    } else {
        error_describe(error, LC_ERROR_USAGE, NULL, 0, "%s cannot be '%.200s'; it takes %s",
                       key->name, text, buffer_text(&advice));
    }
    buffer_free(&advice);
    return LC_ERROR_USAGE;
}

static bool starts_with_letter(const char *text)
{
    return (text[0] >= 'a' && text[0] <= 'z') || (text[0] >= 'A' && text[0] <= 'Z');
}

/* A count may leave its range's dimension out. */
static dimension range_dimension(const key_spec *key, size_t index)
{
    return key->type == KEY_COUNT ? DIMENSION_NUMBER : key->ranges[index].dimension;
}

static lc_status parse_amount(const key_spec *key, const char *text, quantity *amount,
                              lc_error *error)
{
    if (starts_with_letter(text)) {
        return refuse_value(key, text, error);
    }
    dimension_set accepted = 0;
    for (size_t i = 0; i < range_count(key); i++) {
        accepted |= range_dimension(key, i);
    }
    TRY(error_within(quantity_parse(text, accepted, amount, error), error, key->name));
    if (key->either_sign) {
        amount->value = fabs(amount->value);
    }
    const bool whole = key->type != KEY_COUNT || amount->value == floor(amount->value);
    for (size_t i = 0; whole && i < range_count(key); i++) {
        if (range_dimension(key, i) == amount->dimension && amount->value >= key->ranges[i].least &&
            amount->value <= key->ranges[i].most) {
            return LC_OK;
        }
    }
    return refuse_value(key, text, error);
}

static lc_status parse_flag(const key_spec *key, const char *text, quantity *amount,
                            lc_error *error)
{
    const bool set = words_find(TRUE_WORDS, text) >= 0;
    amount->value = set;
    return set || words_find(FALSE_WORDS, text) >= 0 ? LC_OK : refuse_value(key, text, error);
}

static lc_status parse_other(const key_spec *key, const char *text, quantity *amount,
                             lc_error *error)
{
    if (text[0] == '\0' || key->type == KEY_WORD) {
        return refuse_value(key, text, error);
    }
    if (key->type == KEY_FLAG) {
        return parse_flag(key, text, amount, error);
    }
    if (key->type == KEY_QUANTITY || key->type == KEY_COUNT) {
        return parse_amount(key, text, amount, error);
    }
    return key->validate ? error_within(key->validate(text, error), error, key->name) : LC_OK;
}

lc_status key_parse(const key_spec *key, const char *text, key_value *value, lc_error *error)
{
    key_value parsed = {words_find(key->words, text), {NAN, DIMENSION_NUMBER}};
    if (parsed.word < 0 && words_find(OFF_WORDS, text) >= 0) {
        parsed.word = words_find(key->words, "off");
    }
    if (parsed.word < 0) {
        TRY(parse_other(key, text, &parsed.amount, error));
    }
    *value = parsed;
    return LC_OK;
}

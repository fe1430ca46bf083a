#include "check/profile/inheritance.h"

#include <string.h>

#include "base/text/words.h"
#include "channel/description/segment.h"

static bool has_check(const profile *limits, const char *id)
{
    for (size_t i = 0; i < limits->rule_count; i++) {
        if (strcmp(limits->rules[i].id, id) == 0) {
            return true;
        }
    }
    return false;
}

static void copy_check(const profile *from, const char *id, rule *rules, size_t *count)
{
    for (size_t i = 0; i < from->rule_count; i++) {
        if (strcmp(from->rules[i].id, id) == 0) {
            rules[(*count)++] = from->rules[i];
        }
    }
}

lc_status profile_inherit(arena *memory, profile *loaded, lc_error *error)
{
    const profile own = *loaded;
    const profile *base = own.base;
    if (!base) {
        return LC_OK;
    }
    const size_t most = base->rule_count + own.rule_count;
    rule *rules = arena_array(memory, most, sizeof *rules);
    if (!rules) {
        return error_no_memory(error);
    }
    loaded->values = base->values;
    loaded->rules = rules;
    loaded->rule_count = 0;
    for (size_t i = 0; i < most; i++) {
        const char *id =
            i < base->rule_count ? base->rules[i].id : own.rules[i - base->rule_count].id;
        if (!has_check(loaded, id)) {
            copy_check(has_check(&own, id) ? &own : base, id, rules, &loaded->rule_count);
        }
    }
    return LC_OK;
}

lc_status profile_read_values(arena *memory, const tree_node *end, profile *loaded, lc_error *error)
{
    TRY(end ? tree_expect(end, TREE_MAP, error) : LC_OK);
    for (size_t i = 0; end && i < end->count; i++) {
        const tree_node *entry = &end->children[i];
        const char *name = arena_format(memory, "%s.%s", end->key, entry->key);
        profile_value made = {.next = loaded->values};
        key_value unused;
        TRY(tree_expect(entry, TREE_TEXT, error));
        TRY(error_located(key_require(&transceiver_keys, 1, name, &made.key, error), error,
                          entry->file, entry->line));
        made.text = key_text_from(memory, loaded->path, made.key, entry->text);
        TRY(error_located(key_parse(made.key, made.text, &unused, error), error, entry->file,
                          entry->line));
        loaded->values = arena_copy(memory, &made, 1, sizeof made);
    }
    return LC_OK;
}

static bool user_decides(const settings *typed, const char *name)
{
    static const char *const from_ibis[] = {"swing", "aggressor_swing", "z", "rise", "c",
                                            "pin",   "model",           NULL};
    const char *ibis = name[0] == 't' ? "tx.ibis" : "rx.ibis";
    return settings_given(typed, name) ||
           (settings_given(typed, ibis) && words_find(from_ibis, strchr(name, '.') + 1) >= 0);
}

static const profile_value *find_value(const profile *limits, const key_spec *key)
{
    const profile_value *value = limits->values;
    while (value && value->key != key) {
        value = value->next;
    }
    return value;
}

lc_status profiles_apply_values(const profile *profiles, size_t count, const settings *typed,
                                settings *values, lc_error *error)
{
    for (const profile *limits = profiles; limits < profiles + count; limits++) {
        for (const profile_value *value = limits->values; value; value = value->next) {
            const char *name = value->key->name;
            if (find_value(limits, value->key) != value || user_decides(typed, name)) {
                continue;
            }
            const char *earlier = settings_text(values, name);
            if (earlier && strcmp(earlier, value->text) != 0) {
                return error_set(error, LC_ERROR_USAGE,
                                 "the profile %s sets %s to %s, but an earlier one to %s; choose "
                                 "with --set %s=VALUE",
                                 limits->name, name, value->text, earlier, name);
            }
            TRY(settings_set(values, value->key, value->text, error));
        }
    }
    return LC_OK;
}

#include "check/profile/profile.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

#include "base/config/document.h"
#include "base/config/parsed_once.h"
#include "base/io/path.h"
#include "base/io/text_file.h"
#include "base/text/words.h"
#include "channel/description/channel.h"
#include "check/profile/built_in.h"
#include "check/profile/inheritance.h"
#include "check/profile/rule_reader.h"

static size_t case_count(const tree_node *check)
{
    const tree_node *cases = tree_find(check, "cases");
    return cases && cases->count > 0 ? cases->count : 1;
}

static lc_status read_check(rule_source source, rule *rules, size_t *count, lc_error *error)
{
    const tree_node *cases = tree_find(source.check, "cases");
    if (cases) {
        TRY(tree_expect(cases, TREE_LIST, error));
    }
    const size_t earlier = *count;
    for (size_t i = 0; i < case_count(source.check); i++) {
        source.override = cases && cases->count > 0 ? &cases->children[i] : NULL;
        TRY(rule_read(&source, &rules[(*count)++], error));
    }
    for (size_t i = 0; i < earlier; i++) {
        if (strcmp(rules[i].id, rules[earlier].id) == 0) {
            return tree_error(source.check, error,
                              "there is already a check '%s'; give this one another id, or list "
                              "both under `cases:`",
                              rules[i].id);
        }
    }
    return LC_OK;
}

dimension profile_rate_dimension(const profile *limits)
{
    return limits->signalling == SIGNALLING_DPHY ? DIMENSION_BIT_RATE : DIMENSION_SYMBOL_RATE;
}

static lc_status read_checks(arena *memory, const tree_node *root, profile *loaded, lc_error *error)
{
    const tree_node *checks = tree_find(root, "checks");
    if (!checks && loaded->base) {
        return LC_OK;
    }
    if (!checks || checks->kind != TREE_LIST || checks->count == 0) {
        return tree_error(checks ? checks : root, error,
                          "a profile needs `checks:`, a list of limits; `lanecheck profiles dphy` "
                          "prints one to start from");
    }
    size_t total = 0;
    for (size_t i = 0; i < checks->count; i++) {
        total += case_count(&checks->children[i]);
    }
    rule *rules = arena_array(memory, total, sizeof *rules);
    if (!rules) {
        return error_no_memory(error);
    }
    loaded->rules = rules;
    for (size_t i = 0; i < checks->count; i++) {
        const rule_source source = {memory, &checks->children[i], NULL,
                                    profile_rate_dimension(loaded)};
        TRY(read_check(source, rules, &loaded->rule_count, error));
    }
    return LC_OK;
}

static lc_status read_rates(const tree_node *rates, profile *loaded, lc_error *error)
{
    const key_range *any = &key_find(&link_keys, "rate")->ranges[0];
    loaded->least_rate = loaded->base ? loaded->base->least_rate : any->least;
    loaded->most_rate = loaded->base ? loaded->base->most_rate : any->most;
    if (!rates) {
        return LC_OK;
    }
    const dimension unit = profile_rate_dimension(loaded);
    TRY(field_expect_list(rates, 2, "[80Mbps, 2.5Gbps]", error));
    TRY(field_number(&rates->children[0], unit, &loaded->least_rate, error));
    TRY(field_number(&rates->children[1], unit, &loaded->most_rate, error));
    return loaded->least_rate <= loaded->most_rate
               ? LC_OK
               : tree_error(rates, error, "give the lowest rate first");
}

static const char *const PROFILE_KEYS[] = {"format", "name", "title", "extends", "signalling",
                                           "rates",  "tx",   "rx",    "checks",  NULL};

static bool is_profile_key(const char *word)
{
    return words_find(PROFILE_KEYS, word) >= 0;
}

static lc_status read_signalling(const tree_node *node, profile *loaded, lc_error *error)
{
    int kind = loaded->base ? (int)loaded->base->signalling : SIGNALLING_DPHY;
    TRY(field_word(node, signalling_names, &kind, error));
    loaded->signalling = (signalling)kind;
    if (loaded->base && loaded->signalling != loaded->base->signalling) {
        return tree_error(node, error, "it extends %s, which is for %s; extend %s instead",
                          loaded->base->name, signalling_names[loaded->base->signalling],
                          signalling_names[kind]);
    }
    return LC_OK;
}

/* `loaded` comes with its file and its base. */
static lc_status read_profile(arena *memory, const tree_node *root, profile *loaded,
                              lc_error *error)
{
    loaded->name = loaded->title = path_stem(memory, root->file);
    TRY(field_text(tree_find(root, "name"), &loaded->name, error));
    TRY(field_text(tree_find(root, "title"), &loaded->title, error));
    TRY(read_signalling(tree_find(root, "signalling"), loaded, error));
    TRY(read_rates(tree_find(root, "rates"), loaded, error));
    TRY(read_checks(memory, root, loaded, error));
    TRY(profile_inherit(memory, loaded, error));
    TRY(profile_read_values(memory, tree_find(root, "tx"), loaded, error));
    return profile_read_values(memory, tree_find(root, "rx"), loaded, error);
}

static lc_status parse_profile(arena *memory, const char *name, profile *loaded,
                               const tree_node **root, lc_error *error)
{
    *loaded = (profile){0};
    const char *kept = arena_text(memory, name);
    const char *text = NULL;
    if (profile_name_is_path(name)) {
        char *stored = NULL;
        TRY(text_file_read(memory, name, &stored, &loaded->sum, error));
        loaded->path = kept;
        text = stored;
    } else {
        TRY(built_in_profile(memory, name, &text, error));
    }
    TRY(document_parse(memory, kept, text, is_profile_key, root, error));
    if (tree_find(*root, "segments")) {
        return tree_error(*root, error, "this is a channel file, not a profile");
    }
    return tree_check_keys(*root, PROFILE_KEYS, error);
}

static lc_status load_lineage(arena *memory, const char *name, profile *loaded, lc_error *error)
{
    profile *lineage[MOST_GENERATIONS] = {loaded};
    const tree_node *roots[MOST_GENERATIONS];
    size_t count = 1;
    TRY(parse_profile(memory, name, loaded, &roots[0], error));
    for (const tree_node *extends; (extends = tree_find(roots[count - 1], "extends")); count++) {
        if (count == MOST_GENERATIONS) {
            return tree_error(extends, error,
                              "more than %d profiles extend one another; does one extend itself?",
                              MOST_GENERATIONS);
        }
        TRY(field_text(extends, &name, error));
        name = profile_name_is_path(name) ? path_beside(memory, extends->file, name) : name;
        lineage[count] = arena_array(memory, 1, sizeof *loaded);
        TRY(lineage[count] ? LC_OK : error_no_memory(error));
        TRY(error_located(parse_profile(memory, name, lineage[count], &roots[count], error), error,
                          extends->file, extends->line));
        lineage[count - 1]->base = lineage[count];
    }
    while (count-- > 0) {
        TRY(read_profile(memory, roots[count], lineage[count], error));
    }
    return arena_status(memory, error);
}

static lc_status load_to_keep(arena *memory, const char *name, const void **parsed, lc_error *error)
{
    profile *loaded = arena_array(memory, 1, sizeof *loaded);
    *parsed = loaded;
    TRY(arena_status(memory, error));
    return load_lineage(memory, name, loaded, error);
}

/* A pipe cannot be read again to compare it, so it counts as changed. */
static bool is_unchanged(const profile *kept)
{
    for (; kept && kept->path; kept = kept->base) {
        checksum now;
        if (path_is_stream(kept->path) || checksum_of_file(kept->path, &now, NULL) != LC_OK ||
            strcmp(now.hex, kept->sum.hex) != 0) {
            return false;
        }
    }
    return true;
}

/* Only a few files, since a program may make up new ones for as long as it runs. */
static bool may_keep(const char *name)
{
    const size_t most_files = 32;
    static atomic_size_t files;
    return !profile_name_is_path(name) || atomic_fetch_add(&files, 1) < most_files;
}

lc_status profile_load(arena *memory, const char *name, profile *loaded, lc_error *error)
{
    const void *parsed = parsed_before(load_to_keep, name);
    if (parsed ? !is_unchanged(parsed) : !may_keep(name)) {
        return load_lineage(memory, name, loaded, error);
    }
    TRY(parsed_once(load_to_keep, name, &parsed, error));
    *loaded = *(const profile *)parsed;
    return LC_OK;
}

bool rule_holds_in_mode(const rule *limit, link_mode mode)
{
    return (limit->when.modes >> (unsigned)mode & 1) != 0;
}

const rule *profile_select(const profile *limits, const char *id, double rate, link_mode mode,
                           link_clocking clocking)
{
    const double rounded_down = rate * (1 - 1e-12);
    for (size_t i = 0; i < limits->rule_count; i++) {
        const rule *next = &limits->rules[i];
        if (strcmp(next->id, id) == 0 && rounded_down > next->when.above &&
            rounded_down <= next->when.up_to && rule_holds_in_mode(next, mode) &&
            (next->when.clockings >> (unsigned)clocking & 1)) {
            return next;
        }
    }
    return NULL;
}

const cable_tier *rule_find_tier(const rule *lengths, double cable_loss_db)
{
    for (size_t i = 0; i < lengths->tier_count; i++) {
        if (cable_loss_db >= lengths->tiers[i].loss_db * (1 + BOUND_TOLERANCE)) {
            return &lengths->tiers[i];
        }
    }
    return NULL;
}

/* Splitting a command's words into flags and the rest. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/file.h"
#include "base/os/process.h"
#include "base/text/words.h"
#include "key_help.h"
#include "terminal.h"

enum {
    LONGEST_FLAG = 64
};

const flag *command_flag_at(const command *chosen, size_t index)
{
    for (size_t list = 0; list < FLAG_LISTS && chosen->flags[list]; list++) {
        for (const flag *next = chosen->flags[list]; next->name; next++) {
            if (index-- == 0) {
                return next;
            }
        }
    }
    return NULL;
}

static const flag *flag_named(const command *chosen, const char *name)
{
    for (size_t i = 0; command_flag_at(chosen, i); i++) {
        if (strcmp(command_flag_at(chosen, i)->name, name) == 0) {
            return command_flag_at(chosen, i);
        }
    }
    return NULL;
}

static void complain_of_flag(const command *chosen, const char *name)
{
    suggestion search = {.typed = name};
    for (size_t i = 0; command_flag_at(chosen, i); i++) {
        suggestion_offer(&search, command_flag_at(chosen, i)->name);
    }
    char key[KEY_NAME_SIZE];
    if (flag_named(chosen, "--set") && flag_named(chosen, "--rate") &&
        find_link_key(name + strspn(name, "-"), key)) {
        complain("%s has no flag %s; did you mean --set %s=VALUE?", chosen->name, name, key);
    } else if (search.best) {
        complain("%s has no flag %s; did you mean %s?", chosen->name, name, search.best);
    } else {
        complain("%s has no flag %s; see `lanecheck help %s`", chosen->name, name, chosen->name);
    }
}

static const flag *find_flag(const command *chosen, const char *word)
{
    char name[LONGEST_FLAG];
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    const flag *found = flag_named(chosen, name);
    if (!found) {
        complain_of_flag(chosen, name);
    }
    return found;
}

/* "-" is standard input, and "-0.8dB" a value. */
static bool looks_like_flag(const char *word)
{
    return word[0] == '-' && word[1] != '\0' && !strchr("0123456789.:", word[1]);
}

/* A word's matches on a system whose shell does not expand wildcards, or else the word itself. */
static char **word_or_matches(char **word, const os_listing *matches, size_t *count)
{
    *count = matches->count > 0 ? matches->count : 1;
    return matches->count > 0 ? matches->names : word;
}

static bool find_matches(int count, char **words, arguments *typed)
{
    typed->matches = calloc((size_t)count + 1, sizeof *typed->matches);
    size_t most = (size_t)count + 1;
    for (int i = 0; typed->matches && i < count; i++) {
        if (!os_expand_wildcards(words[i], &typed->matches[i])) {
            return false;
        }
        most += typed->matches[typed->typed_count++].count;
    }
    typed->words = calloc(most, sizeof *typed->words);
    typed->flags = calloc(most, sizeof *typed->flags);
    return typed->matches && typed->words && typed->flags;
}

/* Takes the flag at `*next` with its values, and moves past them. */
static bool take_flag(int count, char **words, int *next, arguments *typed)
{
    const char *word = words[(*next)++];
    const flag *found = find_flag(typed->command, word);
    if (!found) {
        return false;
    }
    const char *equals = strchr(word, '=');
    if (!found->value && equals) {
        complain("%s takes no value", found->name);
        return false;
    }
    if (found->only_once && arguments_has(typed, found->name)) {
        complain("%s is given twice, and takes one value; run it once for each", found->name);
        return false;
    }
    const size_t before = typed->flag_count;
    if (!found->value || equals) {
        typed->flags[typed->flag_count++] = (typed_flag){found, equals ? equals + 1 : NULL};
    }
    while (found->value && *next < count && !looks_like_flag(words[*next]) &&
           (typed->flag_count == before || found->takes_many)) {
        /* A single value, such as a pattern for nets, is not a list of files. */
        size_t many = 1;
        char **values = found->takes_many
                            ? word_or_matches(&words[*next], &typed->matches[*next], &many)
                            : &words[*next];
        for (size_t i = 0; i < many; i++) {
            typed->flags[typed->flag_count++] = (typed_flag){found, values[i]};
        }
        ++*next;
    }
    if (typed->flag_count == before) {
        complain("%s needs a value: %s %s", found->name, found->name, found->value);
    }
    return typed->flag_count > before;
}

/* "C:\si\" --rate 1Gbps arrives as one word, with a lone quote in place of the backslash. */
static bool check_quotes(int count, char **words)
{
    for (int i = 0; OS_HAS_CMD_QUOTING && i < count; i++) {
        const char *quote = strchr(words[i], '"');
        if (quote && quote == strrchr(words[i], '"') && !strchr(words[i], '=') &&
            (quote[1] == '\0' || quote[1] == ' ')) {
            complain("%.*s: Windows takes a backslash before a closing quote for an escape; leave "
                     "that backslash out, or put a dot after it",
                     (int)(quote - words[i]), words[i]);
            return false;
        }
    }
    return true;
}

bool arguments_parse(const command *chosen, int count, char **words, arguments *typed)
{
    *typed = (arguments){.command = chosen};
    if (!check_quotes(count, words)) {
        return false;
    }
    if (!find_matches(count, words, typed)) {
        complain("out of memory");
        return false;
    }
    bool flags_ended = false;
    for (int next = 0; next < count;) {
        if (flags_ended || !looks_like_flag(words[next])) {
            size_t many = 0;
            char **paths = word_or_matches(&words[next], &typed->matches[next], &many);
            memcpy((void *)&typed->words[typed->word_count], paths, many * sizeof *paths);
            typed->word_count += many;
            next++;
        } else if (strcmp(words[next], "--") == 0) {
            flags_ended = true;
            next++;
        } else if (!take_flag(count, words, &next, typed)) {
            return false;
        }
    }
    return true;
}

void arguments_free(arguments *typed)
{
    for (size_t i = 0; i < typed->typed_count; i++) {
        os_listing_free(&typed->matches[i]);
    }
    free(typed->matches);
    free((void *)typed->words);
    free(typed->flags);
}

static const typed_flag *find_last(const arguments *typed, const char *name)
{
    for (size_t i = typed->flag_count; i-- > 0;) {
        if (strcmp(typed->flags[i].flag->name, name) == 0) {
            return &typed->flags[i];
        }
    }
    return NULL;
}

bool arguments_has(const arguments *typed, const char *name)
{
    return find_last(typed, name) != NULL;
}

const char *arguments_value(const arguments *typed, const char *name)
{
    const typed_flag *found = find_last(typed, name);
    return found ? found->value : NULL;
}

bool arguments_count(const arguments *typed, const char *name, size_t least, size_t most,
                     size_t *number)
{
    const char *text = arguments_value(typed, name);
    if (!text) {
        return true;
    }
    char *end = NULL;
    errno = 0;
    const unsigned long long value = strtoull(text, &end, 10);
    if (*text < '0' || *text > '9' || *end || errno != 0 || value < least || value > most) {
        complain("%s cannot be '%s'; it takes a whole number from %zu to %zu", name, text, least,
                 most);
        return false;
    }
    *number = (size_t)value;
    return true;
}

bool arguments_word(const arguments *typed, const char *name, const char *const *words, int *place)
{
    const typed_flag *found = find_last(typed, name);
    const int named = found ? words_find(words, found->value) : *place;
    if (found && named < 0) {
        complain("%s cannot be '%s'; it takes %s", name, found->value, found->flag->value);
        return false;
    }
    *place = named;
    return true;
}

#include "base/config/settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text/words.h"

/* The count if there is no such key. */
static size_t place_of(const settings *values, const char *name)
{
    size_t place = 0;
    while (place < values->count && !words_equal(values->items[place].key->name, name)) {
        place++;
    }
    return place;
}

/* Keeps a copy of `text`, which may be that of the setting that it replaces. */
static lc_status store(settings *values, size_t place, setting fresh, const char *text,
                       lc_error *error)
{
    setting *items = memory_grow(values->items, &values->capacity, place + 1, sizeof *items, error);
    if (!items) {
        return LC_ERROR_MEMORY;
    }
    values->items = items;
    fresh.text = memory_copy_text(text, error);
    if (!fresh.text) {
        return LC_ERROR_MEMORY;
    }
    if (place < values->count) {
        free(items[place].text);
    } else {
        values->count++;
    }
    items[place] = fresh;
    return LC_OK;
}

static lc_status parse_and_store(settings *values, setting fresh, const char *text, lc_error *error)
{
    const key_spec *key = fresh.key;
    TRY(key_parse(key, text, &fresh.value, error));
    const char *spelling = fresh.value.word >= 0 ? key->words[fresh.value.word] : text;
    return store(values, place_of(values, key->name), fresh, spelling, error);
}

lc_status settings_set(settings *values, const key_spec *key, const char *text, lc_error *error)
{
    return parse_and_store(values, (setting){.key = key, .given = true}, text, error);
}

lc_status settings_default(settings *values, const key_spec *key, const char *text, lc_error *error)
{
    if (settings_given(values, key->name)) {
        return LC_OK;
    }
    return parse_and_store(values, (setting){.key = key}, text, error);
}

lc_status settings_add_fallbacks(settings *values, const key_table *table, lc_error *error)
{
    for (size_t i = 0; i < table->count; i++) {
        const key_spec *key = &table->keys[i];
        if (key->fallback && !settings_find(values, key->name)) {
            TRY(settings_default(values, key, key->fallback, error));
        }
    }
    return LC_OK;
}

void settings_remove(settings *values, const char *name)
{
    const size_t place = place_of(values, name);
    if (place < values->count) {
        setting *removed = &values->items[place];
        free(removed->text);
        values->count--;
        memmove(removed, removed + 1, (values->count - place) * sizeof *removed);
    }
}

const setting *settings_find(const settings *values, const char *name)
{
    const size_t place = place_of(values, name);
    return place < values->count ? &values->items[place] : NULL;
}

bool settings_given(const settings *values, const char *name)
{
    const setting *found = settings_find(values, name);
    return found && found->given;
}

double settings_number(const settings *values, const char *name)
{
    const setting *found = settings_find(values, name);
    return found ? found->value.amount.value : NAN;
}

bool settings_flag(const settings *values, const char *name)
{
    return settings_number(values, name) > 0;
}

int settings_word(const settings *values, const char *name)
{
    const setting *found = settings_find(values, name);
    return found ? found->value.word : -1;
}

const char *settings_text(const settings *values, const char *name)
{
    const setting *found = settings_find(values, name);
    return found ? found->text : NULL;
}

lc_status settings_copy(const settings *original, settings *copy, lc_error *error)
{
    *copy = (settings){0};
    for (size_t i = 0; i < original->count; i++) {
        const lc_status status = store(copy, i, original->items[i], original->items[i].text, error);
        if (status != LC_OK) {
            settings_free(copy);
            return status;
        }
    }
    return LC_OK;
}

void settings_free(settings *values)
{
    for (size_t i = 0; i < values->count; i++) {
        free(values->items[i].text);
    }
    free(values->items);
    *values = (settings){0};
}

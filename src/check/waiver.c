#include "check/waiver.h"

#include <string.h>

#include "base/text/words.h"

static const char *trimmed(arena *memory, const char *start, const char *end)
{
    while (start < end && *start == ' ') {
        start++;
    }
    while (end > start && end[-1] == ' ') {
        end--;
    }
    return arena_format(memory, "%.*s", (int)(end - start), start);
}

static const char *end_of_reason(const char *text)
{
    text += strcspn(text, ",");
    while (*text && text[1] && strchr(" 0123456789", text[1])) {
        text += 1 + strcspn(text + 1, ",");
    }
    return text;
}

/* Returns what follows the entry. */
static const char *read_entry(arena *memory, const char *text, waiver *entry)
{
    const char *end = text + strcspn(text, ",=");
    *entry = (waiver){trimmed(memory, text, end), NULL};
    if (*end == '=') {
        const char *reason = end + 1;
        end = end_of_reason(reason);
        reason = trimmed(memory, reason, end);
        entry->reason = *reason ? reason : NULL;
    }
    return *end ? end + 1 : end;
}

static lc_status require_check(arena *memory, const profile_set *profiles, const char *id,
                               lc_error *error)
{
    suggestion nearest = {.typed = id};
    const char *known = "";
    for (size_t p = 0; p < profiles->count; p++) {
        const profile *limits = &profiles->items[p];
        for (size_t i = 0; i < limits->rule_count; i++) {
            const char *own = limits->rules[i].id;
            if (words_equal(own, id)) {
                return LC_OK;
            }
            if (i == 0 || strcmp(own, limits->rules[i - 1].id) != 0) {
                suggestion_offer(&nearest, own);
                known = arena_format(memory, "%s%s%s", known, *known ? ", " : "", own);
            }
        }
    }
    return nearest.best
               ? error_set(error, LC_ERROR_USAGE, "waive: there is no check '%s'; did you mean %s?",
                           id, nearest.best)
               : error_set(error, LC_ERROR_USAGE,
                           "waive: there is no check '%s'; the checks are %s", id, known);
}

lc_status waivers_parse(arena *memory, const char *text, const profile_set *profiles,
                        waiver_list *list, lc_error *error)
{
    *list = (waiver_list){0};
    if (!text) {
        return LC_OK;
    }
    waiver *items = arena_array(memory, strlen(text) / 2 + 1, sizeof *items);
    if (!items) {
        return error_no_memory(error);
    }
    list->items = items;
    while (*text) {
        waiver entry;
        text = read_entry(memory, text, &entry);
        if (*entry.id || entry.reason) {
            TRY(require_check(memory, profiles, entry.id, error));
            items[list->count++] = entry;
        }
    }
    return arena_status(memory, error);
}

static void waive_row(const waiver *entry, check_row *row, lc_result *result)
{
    lc_check *check = &row->check;
    if (check->status == LC_CHECK_PASS) {
        notes_add(&result->remarks, "%s passes in %s, so it needs no waiver", check->id,
                  check->profile);
    } else if (check->status == LC_CHECK_WAIVED) {
        check->note = entry->reason ? entry->reason : check->note;
    } else if (check->status != LC_CHECK_SKIPPED) {
        check->status = LC_CHECK_WAIVED;
        check->note = entry->reason ? entry->reason : "no reason was given";
        check->caveat = NULL;
    }
}

void waivers_apply(waiver_list list, lc_result *result)
{
    for (size_t i = 0; i < result->check_count; i++) {
        for (size_t k = 0; k < list.count; k++) {
            if (words_equal(list.items[k].id, result->checks[i].check.id)) {
                waive_row(&list.items[k], &result->checks[i], result);
            }
        }
    }
}

#include "study/results/totals.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "study/results/baseline.h"

/* notes_add() keeps the text of a repeat too, which over many channels adds up. */
static void add_once(notes *list, const char *text)
{
    if (!notes_has(list, text)) {
        notes_add(list, "%s", text);
    }
}

size_t totals_find_check(const study_totals *sums, const lc_check *check)
{
    size_t place = 0;
    while (place < sums->check_count &&
           (strcmp(sums->checks[place].id, check->id) != 0 ||
            strcmp(sums->checks[place].profile, check->profile) != 0)) {
        place++;
    }
    return place;
}

static lc_status start_check(study_totals *sums, const lc_check *check, lc_error *error)
{
    check_totals *checks = memory_grow(sums->checks, &sums->check_capacity, sums->check_count + 1,
                                       sizeof *checks, error);
    if (!checks) {
        return LC_ERROR_MEMORY;
    }
    sums->checks = checks;
    checks[sums->check_count++] =
        (check_totals){.id = arena_text(&sums->memory, check->id),
                       .profile = arena_text(&sums->memory, check->profile),
                       .least_limit = NAN,
                       .most_limit = NAN,
                       .least_margin_db = NAN};
    return LC_OK;
}

static lc_status add_check(study_totals *sums, const char *label, const check_row *row,
                           lc_error *error)
{
    const lc_check *check = &row->check;
    const size_t place = totals_find_check(sums, check);
    if (place == sums->check_count) {
        TRY(start_check(sums, check, error));
    }
    check_totals *each = &sums->checks[place];
    each->unit = each->unit ? each->unit : arena_text(&sums->memory, check->unit);
    each->least_limit = fmin(each->least_limit, check->limit);
    each->most_limit = fmax(each->most_limit, check->limit);
    each->least_margin_db = fmin(each->least_margin_db, ranked_margin_db(row));
    each->statuses[check->status]++;
    sums->statuses[check->status]++;
    sums->caveats += check->caveat != NULL;
    if (check->caveat && each->caveats++ == 0) {
        each->first_caveat = arena_text(&sums->memory, check->caveat);
        each->first_caveat_label = arena_text(&sums->memory, label);
    }
    if (check->basis && check->source) {
        buffer source = {0};
        buffer_format(&source, "%s: %s", check->basis, check->source);
        add_once(&each->sources, buffer_text(&source));
        sums->memory.failed |= source.failed;
        buffer_free(&source);
    }
    return notes_status(&each->sources, error);
}

static void narrow_settings(study_totals *sums, const record *item)
{
    json_t *values = json_object_get(item->json, "settings");
    if (json_object_size(values) == 0) {
        return;
    }
    if (!sums->settings) {
        sums->settings = json_deep_copy(values);
        sums->memory.failed |= !sums->settings;
        return;
    }
    const char *key;
    json_t *shared;
    void *next;
    json_object_foreach_safe(sums->settings, next, key, shared)
    {
        if (!json_equal(shared, json_object_get(values, key))) {
            json_object_del(sums->settings, key);
        }
    }
}

lc_status totals_add(study_totals *sums, const record *item, lc_error *error)
{
    const lc_result *result = item->result;
    sums->count++;
    sums->verdicts[result->verdict]++;
    sums->signal_verdicts[result->signal_verdict.verdict] += result->signal_verdict.is_judged;
    sums->limits_verdicts[result->limits_verdict.verdict] += result->limits_verdict.is_judged;
    sums->unjudged += record_why_unjudged(item) != NULL;
    sums->verdict = verdict_combine(sums->verdict, result->verdict);
    for (size_t i = 0; i < result->check_count; i++) {
        TRY(add_check(sums, item->label, &result->checks[i], error));
    }
    for (size_t i = 0; i < item->provenance.change.varied_count; i++) {
        add_once(&sums->keys, item->provenance.change.varied[i].key);
    }
    const char *version = member_text(item->json, "version");
    add_once(&sums->versions, version ? version : "unknown");
    narrow_settings(sums, item);

    const record_history past = record_history_of(item);
    sums->compared += past.is_compared;
    sums->added += past.is_compared && !past.verdict_before;
    sums->changed += past.verdict_before && (past.verdict_changed || past.move_count > 0);

    TRY(notes_status(&sums->keys, error));
    TRY(notes_status(&sums->versions, error));
    return arena_status(&sums->memory, error);
}

void totals_free(study_totals *sums)
{
    for (size_t i = 0; i < sums->check_count; i++) {
        notes_free(&sums->checks[i].sources);
    }
    free(sums->checks);
    notes_free(&sums->keys);
    notes_free(&sums->versions);
    json_decref(sums->settings);
    yield_free(&sums->yield);
    arena_free(&sums->memory);
}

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

size_t totals_find_check(const study_totals *totals, const lc_check *check)
{
    size_t place = 0;
    while (place < totals->check_count &&
           (strcmp(totals->checks[place].id, check->id) != 0 ||
            strcmp(totals->checks[place].profile, check->profile) != 0)) {
        place++;
    }
    return place;
}

static lc_status start_check(study_totals *totals, const lc_check *check, lc_error *error)
{
    check_totals *checks = memory_grow(totals->checks, &totals->check_capacity,
                                       totals->check_count + 1, sizeof *checks, error);
    if (!checks) {
        return LC_ERROR_MEMORY;
    }
    totals->checks = checks;
    checks[totals->check_count++] =
        (check_totals){.id = arena_text(&totals->memory, check->id),
                       .profile = arena_text(&totals->memory, check->profile),
                       .least_limit = NAN,
                       .most_limit = NAN,
                       .least_margin_db = NAN};
    return LC_OK;
}

static lc_status add_check(study_totals *totals, const char *label, const check_row *row,
                           lc_error *error)
{
    const lc_check *check = &row->check;
    const size_t place = totals_find_check(totals, check);
    if (place == totals->check_count) {
        TRY(start_check(totals, check, error));
    }
    check_totals *each = &totals->checks[place];
    each->unit = each->unit ? each->unit : arena_text(&totals->memory, check->unit);
    each->least_limit = fmin(each->least_limit, check->limit);
    each->most_limit = fmax(each->most_limit, check->limit);
    each->least_margin_db = fmin(each->least_margin_db, ranked_margin_db(row));
    each->statuses[check->status]++;
    totals->statuses[check->status]++;
    totals->caveats += check->caveat != NULL;
    if (check->caveat && each->caveats++ == 0) {
        each->first_caveat = arena_text(&totals->memory, check->caveat);
        each->first_caveat_label = arena_text(&totals->memory, label);
    }
    if (check->basis && check->source) {
        buffer source = {0};
        buffer_format(&source, "%s: %s", check->basis, check->source);
        add_once(&each->sources, buffer_text(&source));
        totals->memory.failed |= source.failed;
        buffer_free(&source);
    }
    return notes_status(&each->sources, error);
}

static void narrow_settings(study_totals *totals, const record *item)
{
    json_t *values = json_object_get(item->json, "settings");
    if (json_object_size(values) == 0) {
        return;
    }
    if (!totals->settings) {
        totals->settings = json_deep_copy(values);
        totals->memory.failed |= !totals->settings;
        return;
    }
    const char *key;
    json_t *shared;
    void *next;
    json_object_foreach_safe(totals->settings, next, key, shared)
    {
        if (!json_equal(shared, json_object_get(values, key))) {
            json_object_del(totals->settings, key);
        }
    }
}

lc_status totals_add(study_totals *totals, const record *item, lc_error *error)
{
    const lc_result *result = item->result;
    totals->count++;
    totals->verdicts[result->verdict]++;
    totals->signal_verdicts[result->signal_verdict.verdict] += result->signal_verdict.is_judged;
    totals->limits_verdicts[result->limits_verdict.verdict] += result->limits_verdict.is_judged;
    totals->unjudged += record_why_unjudged(item) != NULL;
    totals->verdict = verdict_combine(totals->verdict, result->verdict);
    for (size_t i = 0; i < result->check_count; i++) {
        TRY(add_check(totals, item->label, &result->checks[i], error));
    }
    for (size_t i = 0; i < item->provenance.change.varied_count; i++) {
        add_once(&totals->keys, item->provenance.change.varied[i].key);
    }
    const char *version = member_text(item->json, "version");
    add_once(&totals->versions, version ? version : "unknown");
    narrow_settings(totals, item);

    const record_history past = record_history_of(item);
    totals->compared += past.is_compared;
    totals->added += past.is_compared && !past.verdict_before;
    totals->changed += past.verdict_before && (past.verdict_changed || past.move_count > 0);
    totals->gated += past.is_gated;
    totals->regressed += past.regressed;
    if (past.regressed) {
        totals->verdict = verdict_combine(totals->verdict, LC_VERDICT_FAIL);
    }

    TRY(notes_status(&totals->keys, error));
    TRY(notes_status(&totals->versions, error));
    return arena_status(&totals->memory, error);
}

void totals_free(study_totals *totals)
{
    for (size_t i = 0; i < totals->check_count; i++) {
        notes_free(&totals->checks[i].sources);
    }
    free(totals->checks);
    notes_free(&totals->keys);
    notes_free(&totals->versions);
    json_decref(totals->settings);
    yield_free(&totals->yield);
    arena_free(&totals->memory);
}

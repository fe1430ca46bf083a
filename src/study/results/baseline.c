#include "study/results/baseline.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "study/results/record_file.h"

enum {
    GONE_NAMED = 5
};

/* Smaller moves are rounding, or the noise of exporting a file again. */
static const double least_move_db = 0.01;
static const double least_move_of_limit = 0.001;

static keyed_place identity(const record *item)
{
    return (keyed_place){.key = spool_key(item->label), .detail = spool_key(item->source)};
}

static lc_status remember(void *context, record *item, lc_error *error)
{
    baseline *earlier = context;
    keyed_place kept = identity(item);
    TRY(spool_append(&earlier->spool, item, &kept.place, error));
    return spool_lookup_add(&earlier->index, kept, error);
}

lc_status baseline_load(baseline *earlier, const char *path, notes *warnings, lc_error *error)
{
    arena memory = {0};
    const record_reader reader = {remember, earlier, false, warnings};
    const lc_status status = record_file_read(record_file_path(&memory, path), &reader, error);
    arena_free(&memory);
    TRY(status);
    if (earlier->index.count == 0) {
        return error_at(error, LC_ERROR_FORMAT, path, 0, "the baseline holds no results");
    }
    spool_lookup_sort(&earlier->index);
    earlier->met = memory_array(earlier->index.count, sizeof *earlier->met, error);
    return earlier->met ? LC_OK : LC_ERROR_MEMORY;
}

void baseline_free(baseline *earlier)
{
    spool_close(&earlier->spool);
    spool_lookup_free(&earlier->index);
    free((void *)earlier->met);
    earlier->met = NULL;
}

/* By name, so that files may move; among namesakes, by what was typed. NULL if there is none. */
static const keyed_place *find_match(const baseline *earlier, const record *item)
{
    const keyed_place wanted = identity(item);
    size_t count;
    const size_t first = spool_lookup_find(&earlier->index, wanted.key, &count);
    const keyed_place *match = NULL;
    for (size_t i = first; i < first + count; i++) {
        if (count == 1 || earlier->index.items[i].detail == wanted.detail) {
            earlier->met[i] = true;
            match = &earlier->index.items[i];
        }
    }
    return match;
}

static bool has_moved(const lc_check *before, const lc_check *now)
{
    if (!before || before->status != now->status) {
        return true;
    }
    if (isnan(before->margin) || isnan(now->margin)) {
        return !isnan(before->margin) || !isnan(now->margin);
    }
    const double least =
        strcmp(now->unit, "dB") == 0 ? least_move_db : least_move_of_limit * fabs(now->limit);
    return now->margin != before->margin && !(fabs(now->margin - before->margin) < least);
}

static void add_move(json_node moves, const lc_check *check, const lc_check *before)
{
    const json_node move = builder_object(moves, NULL);
    builder_text(move, "id", check->id);
    builder_text(move, "profile", check->profile);
    if (before) {
        builder_text(move, "status", check_status_name(before->status));
        builder_text(move, "unit", before->unit);
        builder_number(move, "margin", before->margin);
    }
}

static void add_moves(json_node member, const lc_result *before, const lc_result *now)
{
    builder_text(member, "verdict", verdict_name(before->verdict));
    const json_node moves = builder_array(member, "moved");
    if (before->verdict == LC_VERDICT_ERROR || now->verdict == LC_VERDICT_ERROR) {
        return;
    }
    for (size_t i = 0; i < now->check_count; i++) {
        const lc_check *check = &now->checks[i].check;
        const lc_check *earlier = result_find_check(before, check->id, check->profile);
        if (has_moved(earlier, check)) {
            add_move(moves, check, earlier);
        }
    }
    for (size_t i = 0; i < before->check_count; i++) {
        const lc_check *check = &before->checks[i].check;
        if (!result_find_check(now, check->id, check->profile)) {
            add_move(moves, check, check);
        }
    }
}

lc_status baseline_annotate(const baseline *earlier, record *item, lc_error *error)
{
    const keyed_place *match = find_match(earlier, item);
    record *before = NULL;
    if (match) {
        TRY(spool_fetch(&earlier->spool, match->place, &before, error));
    }
    json_builder builder;
    const json_node member = builder_object(builder_extend(&builder, item->json), "baseline");
    if (before) {
        add_moves(member, before->result, item->result);
    }
    record_free(before);
    return builder_status(&builder, error);
}

static int by_offset(const void *first, const void *second)
{
    const spool_place *a = first, *b = second;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

lc_status baseline_list_gone(const baseline *earlier, size_t *count, notes *names, lc_error *error)
{
    spool_place earliest[GONE_NAMED + 1];
    size_t kept = 0;
    *count = 0;
    for (size_t i = 0; i < earlier->index.count; i++) {
        if (!earlier->met[i]) {
            ++*count;
            earliest[kept] = earlier->index.items[i].place;
            qsort(earliest, kept + 1, sizeof *earliest, by_offset);
            kept += kept < GONE_NAMED;
        }
    }
    for (size_t i = 0; i < kept; i++) {
        record *item;
        TRY(spool_fetch(&earlier->spool, earliest[i], &item, error));
        notes_add(names, "%s", item->source);
        record_free(item);
    }
    return notes_status(names, error);
}

record_history record_history_of(const record *item)
{
    const json_t *member = json_object_get(item->json, "baseline");
    record_history past = {.is_compared = member != NULL,
                           .verdict_before = member_text(member, "verdict"),
                           .move_count = json_array_size(json_object_get(member, "moved"))};
    past.verdict_changed =
        past.is_compared && (!past.verdict_before ||
                             strcmp(past.verdict_before, verdict_name(item->result->verdict)) != 0);
    return past;
}

margin_move record_move(const record *item, size_t index)
{
    const json_t *moves = json_object_get(json_object_get(item->json, "baseline"), "moved");
    const json_t *before = json_array_get(moves, index);
    const char *id = member_text(before, "id"), *profile = member_text(before, "profile");
    margin_move move = {.id = id ? id : "",
                        .profile = profile ? profile : "",
                        .unit = member_text(before, "unit"),
                        .status_before = member_text(before, "status"),
                        .before = member_number(before, "margin"),
                        .now = NAN};
    const lc_check *now = result_find_check(item->result, move.id, move.profile);
    if (now) {
        move.unit = now->unit ? now->unit : move.unit;
        move.status_now = check_status_name(now->status);
        move.now = now->margin;
    }
    return move;
}

#include "study/results/baseline.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/io/path.h"
#include "base/memory.h"
#include "base/text/words.h"
#include "study/listing.h"
#include "study/results/record_file.h"

enum {
    GONE_NAMED = 100,
    MOST_NAMESAKES = 16 /* that are read back, to look for a file under another path */
};

/* Smaller moves are rounding, or the noise of exporting a file again. */
static const double least_move_db = 0.01;
static const double least_move_of_limit = 0.001;

/* A single result has no candidate, but may be named after one of its files. */
static const char *source_of(arena *memory, const record *item)
{
    for (size_t i = 0; !item->provenance.id && i < item->result->input_count; i++) {
        const char *path = item->result->inputs[i].path;
        if (strcmp(path_stem(memory, path), item->label) == 0) {
            return path;
        }
    }
    return item->source;
}

/* NULL for a model or a sweep's values. */
static const char *file_of(arena *memory, const record *item)
{
    const char *source = source_of(memory, item);
    const size_t drive = path_drive_length(source);
    const char *file =
        arena_format(memory, "%.*s", (int)(drive + strcspn(source + drive, ":")), source);
    return item->provenance.change.varied_count == 0 && has_channel_extension(file) ? file : NULL;
}

static keyed_place identity(const record *item)
{
    arena memory = {0};
    const char *source = source_of(&memory, item);
    source += strncmp(source, "./", 2) == 0 ? 2 : 0;
    char *name = arena_text(&memory, item->label); /* a file system may ignore its case */
    for (char *at = name; *at; at++) {
        *at = ascii_lower(*at);
    }
    const keyed_place found = {.key = spool_key(name), .detail = spool_key(source)};
    arena_free(&memory);
    return found;
}

static lc_status remember(void *context, record *item, lc_error *error)
{
    baseline *earlier = context;
    keyed_place kept = identity(item);
    TRY(spool_append(&earlier->spool, item, &kept.place, error));
    return spool_lookup_add(&earlier->index, kept, error);
}

lc_status baseline_load(baseline *earlier, const char *path, regression_limit limit,
                        notes *warnings, lc_error *error)
{
    if (!path) {
        return limit.is_set
                   ? error_set(error, LC_ERROR_USAGE,
                               "--max-regression needs --baseline, the results to compare with")
                   : LC_OK;
    }
    earlier->limit = limit;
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

/* Of two channels with one name. Files must be one file; a model's keys may have changed. */
static bool is_same_channel(const record *before, const record *now, bool is_only_namesake)
{
    arena memory = {0};
    const char *first = file_of(&memory, before), *second = file_of(&memory, now);
    const bool is_same = first && second
                             ? strcmp(first, second) == 0 || path_same_file(first, second)
                             : is_only_namesake;
    arena_free(&memory);
    return is_same;
}

/* By name and by what was typed, or failing that by is_same_channel(). NULL if there is none. */
static lc_status find_match(const baseline *earlier, const record *item, record **before,
                            lc_error *error)
{
    const keyed_place wanted = identity(item), *items = earlier->index.items, *match = NULL;
    size_t count;
    const size_t first = spool_lookup_find(&earlier->index, wanted.key, &count);
    for (size_t i = first; i < first + count; i++) {
        if (items[i].detail == wanted.detail) {
            earlier->met[i] = true;
            match = &items[i];
        }
    }
    if (match) {
        return spool_fetch(&earlier->spool, match->place, before, error);
    }
    for (size_t i = first; count <= MOST_NAMESAKES && i < first + count; i++) {
        TRY(spool_fetch(&earlier->spool, items[i].place, before, error));
        if (is_same_channel(*before, item, count == 1)) {
            earlier->met[i] = true;
            return LC_OK;
        }
        record_free(*before);
    }
    *before = NULL;
    return LC_OK;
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

/* These two return whether there is a regression. */
static bool add_move(json_node moves, const lc_check *before, const lc_check *now,
                     regression_limit limit)
{
    const json_node move = builder_object(moves, NULL);
    builder_text(move, "id", (now ? now : before)->id);
    builder_text(move, "profile", (now ? now : before)->profile);
    if (before) {
        builder_text(move, "status", check_status_name(before->status));
        builder_text(move, "unit", before->unit);
        builder_number(move, "margin", before->margin);
    }
    const bool regressed = limit.is_set && check_regressed(before, now, limit.db);
    if (regressed) {
        builder_flag(move, "regressed", true);
    }
    if (regressed && before && now && now->margin < before->margin) {
        builder_number(move, "fall_db", check_fall_db(before, now));
    }
    return regressed;
}

static regression_limit limit_for(const check_row *row, regression_limit limit)
{
    return check_is_gated(row) ? limit : (regression_limit){0};
}

static bool add_moves(json_node member, const lc_result *before, const lc_result *now,
                      regression_limit limit)
{
    builder_text(member, "verdict", verdict_name(before->verdict));
    const json_node moves = builder_array(member, "moved");
    bool regressed = verdict_worsened(before->verdict, now->verdict);
    if (before->verdict == LC_VERDICT_ERROR || now->verdict == LC_VERDICT_ERROR) {
        return regressed;
    }
    for (size_t i = 0; i < now->check_count; i++) {
        const lc_check *check = &now->checks[i].check;
        const lc_check *earlier = result_find_check(before, check->id, check->profile);
        if (has_moved(earlier, check)) {
            regressed |= add_move(moves, earlier, check, limit_for(&now->checks[i], limit));
        }
    }
    for (size_t i = 0; i < before->check_count; i++) {
        const lc_check *check = &before->checks[i].check;
        if (!result_find_check(now, check->id, check->profile)) {
            regressed |= add_move(moves, check, NULL, limit_for(&before->checks[i], limit));
        }
    }
    return regressed;
}

lc_status baseline_annotate(const baseline *earlier, record *item, lc_error *error)
{
    record *before = NULL;
    TRY(find_match(earlier, item, &before, error));
    json_builder builder;
    const json_node member = builder_object(builder_extend(&builder, item->json), "baseline");
    const bool regressed =
        before && add_moves(member, before->result, item->result, earlier->limit);
    if (before && earlier->limit.is_set) {
        builder_flag(member, "regressed", regressed);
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
            if (kept > 0 && by_offset(&earliest[kept], &earliest[kept - 1]) < 0) {
                qsort(earliest, kept + 1, sizeof *earliest, by_offset);
            }
            kept += kept < GONE_NAMED;
        }
    }
    for (size_t i = 0; i < kept; i++) {
        record *item;
        TRY(spool_fetch(&earlier->spool, earliest[i], &item, error));
        notes_add(names, "%s", source_of(&names->memory, item));
        record_free(item);
    }
    return notes_status(names, error);
}

record_history record_history_of(const record *item)
{
    const json_t *member = json_object_get(item->json, "baseline");
    record_history past = {.is_compared = member != NULL,
                           .verdict_before = member_text(member, "verdict"),
                           .move_count = json_array_size(json_object_get(member, "moved")),
                           .is_gated = json_object_get(member, "regressed") != NULL,
                           .regressed = json_is_true(json_object_get(member, "regressed"))};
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
                        .now = NAN,
                        .fall_db = member_number(before, "fall_db"),
                        .is_regression = json_is_true(json_object_get(before, "regressed"))};
    const lc_check *now = result_find_check(item->result, move.id, move.profile);
    if (now) {
        move.unit = now->unit ? now->unit : move.unit;
        move.status_now = check_status_name(now->status);
        move.now = now->margin;
    }
    return move;
}

#include "study/results/record.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "check/profile/profile.h"
#include "study/results/provenance.h"

bool verdict_parse(const char *name, lc_verdict *verdict)
{
    for (lc_verdict each = LC_VERDICT_PASS; name && each <= LC_VERDICT_INCOMPLETE; each++) {
        if (strcmp(name, verdict_name(each)) == 0) {
            *verdict = each;
            return true;
        }
    }
    return false;
}

bool check_status_parse(const char *name, lc_check_status *status)
{
    for (lc_check_status each = LC_CHECK_PASS; name && each <= LC_CHECK_WAIVED; each++) {
        if (strcmp(name, check_status_name(each)) == 0) {
            *status = each;
            return true;
        }
    }
    return false;
}

double ranked_margin_db(const check_row *row)
{
    const bool counts = !row->is_advice && row->check.status != LC_CHECK_WAIVED;
    const double margin = counts ? check_margin_db(&row->check) : NAN;
    return fabs(margin) > WIDEST_MARGIN_DB ? copysign(WIDEST_MARGIN_DB, margin) : margin;
}

unsigned check_missing_data(const check_row *row)
{
    const lc_check_status status = row->check.status;
    if (status == LC_CHECK_WAIVED) {
        return 0;
    }
    if (status == LC_CHECK_SKIPPED || status == LC_CHECK_INCOMPLETE) {
        return row->is_advice ? 0 : 2;
    }
    return row->lacks_data;
}

static bool read_check(const json_t *object, check_row *row)
{
    lc_check *check = &row->check;
    *check = (lc_check){.id = member_text(object, "id"),
                        .profile = member_text(object, "profile"),
                        .value = member_number(object, "value"),
                        .limit = member_number(object, "limit"),
                        .margin = member_number(object, "margin"),
                        .unit = member_text(object, "unit"),
                        .frequency_hz = member_number(object, "frequency_hz"),
                        .where = member_text(object, "where"),
                        .basis = member_text(object, "basis"),
                        .source = member_text(object, "source"),
                        .note = member_text(object, "note"),
                        .segment = member_text(object, "segment"),
                        .caveat = member_text(object, "caveat")};
    row->is_waveform = kind_is_waveform(member_text(object, "kind"));
    row->is_advice = json_is_true(json_object_get(object, "advisory"));
    row->is_advice_only = json_is_true(json_object_get(object, "advice_only"));
    row->lacks_data = json_is_true(json_object_get(object, "lacks_data"));
    return check->id && check->profile && (check->unit || isnan(check->margin)) &&
           check_status_parse(member_text(object, "status"), &check->status);
}

static lc_status read_checks(record *item, lc_error *error)
{
    lc_result *result = item->result;
    const json_t *checks = json_object_get(item->json, "checks");
    result->checks = arena_array(&result->memory, json_array_size(checks), sizeof *result->checks);
    TRY(arena_status(&result->memory, error));
    for (; result->check_count < json_array_size(checks); result->check_count++) {
        check_row *row = &result->checks[result->check_count];
        if (!read_check(json_array_get(checks, result->check_count), row)) {
            return error_set(error, LC_ERROR_FORMAT,
                             "check %zu lacks its id, profile, status or unit",
                             result->check_count + 1);
        }
        item->sort_key.margin_db = fmin(item->sort_key.margin_db, ranked_margin_db(row));
        item->sort_key.missing_data += check_missing_data(row);
    }
    return LC_OK;
}

static lc_status read_inputs(record *item, lc_error *error)
{
    lc_result *result = item->result;
    const json_t *inputs = json_object_get(item->json, "inputs");
    result->inputs = arena_array(&result->memory, json_array_size(inputs), sizeof *result->inputs);
    TRY(arena_status(&result->memory, error));
    for (; result->input_count < json_array_size(inputs); result->input_count++) {
        input_result *file = &result->inputs[result->input_count];
        const json_t *object = json_array_get(inputs, result->input_count);
        const char *sum = member_text(object, "xxh128");
        file->path = member_text(object, "file");
        if (!file->path || !sum || strlen(sum) >= sizeof file->sum.hex) {
            return error_set(error, LC_ERROR_FORMAT, "an input lacks its file or checksum");
        }
        memcpy(file->sum.hex, sum, strlen(sum));
    }
    return LC_OK;
}

static void read_lanes(record *item)
{
    const json_t *lanes = json_object_get(item->json, "lanes");
    sort_key *worst = &item->sort_key;
    for (size_t i = 0; i < json_array_size(lanes); i++) {
        const json_t *lane = json_array_get(lanes, i);
        const json_t *eye = json_object_get(lane, "eye");
        worst->loss_db = fmin(worst->loss_db, member_number(lane, "nyquist_loss_db"));
        worst->height_v = fmin(worst->height_v, member_number(eye, "height_v"));
        item->width_ui = fmin(item->width_ui, member_number(eye, "width_ui"));
    }
}

static void make_labels(record *item)
{
    const variant *change = &item->provenance.change;
    item->label = change->varied_count > 0 ? "" : item->result->name;
    for (size_t i = 0; i < change->varied_count; i++) {
        item->label = arena_format(&item->result->memory, "%s%s%s=%s", item->label, i ? " " : "",
                                   change->varied[i].key, change->varied[i].value.text);
    }
    item->source = change->candidate ? change->candidate : item->label;
}

static partial_verdict read_partial_verdict(const json_t *document, const char *key)
{
    partial_verdict read = {0};
    read.is_judged = verdict_parse(member_text(document, key), &read.verdict);
    return read;
}

static lc_status read_members(record *item, lc_error *error)
{
    const double schema = member_number(item->json, "schema");
    if (schema > RESULT_SCHEMA) {
        return error_set(error, LC_ERROR_FORMAT,
                         "these results have schema %s, from a later lanecheck than %s; use that",
                         number_format(schema, 0).text, lc_version());
    }
    const char *name = member_text(item->json, "name");
    lc_verdict verdict;
    if (!(schema >= 1) || !name || !verdict_parse(member_text(item->json, "verdict"), &verdict)) {
        return error_set(error, LC_ERROR_FORMAT,
                         "this is not a channel's result: it lacks a schema, name or verdict");
    }
    TRY(result_create(name, &item->result, error));
    item->result->verdict = verdict;
    item->result->signal_verdict = read_partial_verdict(item->json, "signal_verdict");
    item->result->limits_verdict = read_partial_verdict(item->json, "limits_verdict");
    item->result->error = member_text(item->json, "error");
    item->result->longest_trace_m = member_number(item->json, "max_trace_m");
    item->sort_key =
        (sort_key){.verdict = verdict, .height_v = NAN, .loss_db = NAN, .margin_db = NAN};
    item->width_ui = NAN;
    read_lanes(item);
    TRY(read_checks(item, error));
    TRY(read_inputs(item, error));
    TRY(provenance_read(item->json, &item->provenance, error));
    make_labels(item);
    return arena_status(&item->result->memory, error);
}

lc_status record_adopt(json_t *json, record **made, lc_error *error)
{
    *made = NULL;
    record *item = memory_array(1, sizeof *item, error);
    if (!item) {
        json_decref(json);
        return LC_ERROR_MEMORY;
    }
    item->json = json;
    const lc_status status = read_members(item, error);
    if (status != LC_OK) {
        record_free(item);
        return status;
    }
    *made = item;
    return LC_OK;
}

lc_status record_parse(const char *line, size_t length, record **made, lc_error *error)
{
    *made = NULL;
    while (length > 0 && line[length - 1] == '\n') {
        length--;
    }
    json_error_t why;
    json_t *json = json_loadb(line, length, 0, &why);
    if (!json) {
        return error_set(error, LC_ERROR_FORMAT,
                         "the line is not valid JSON (%s); results come from --json or --out",
                         why.text);
    }
    TRY(record_adopt(json, made, error));
    buffer copy = {0};
    buffer_add_bytes(&copy, line, length);
    buffer_add(&copy, "\n");
    const lc_status status = buffer_finish(&copy, &(*made)->line, error);
    if (status != LC_OK) {
        record_free(*made);
        *made = NULL;
    }
    return status;
}

lc_status record_serialise(record *item, lc_error *error)
{
    char *line;
    TRY(builder_line(item->json, &line, error));
    item->place = (spool_place){0};
    free(item->line);
    item->line = line;
    return LC_OK;
}

const char *record_why_unjudged(const record *item)
{
    const lc_result *result = item->result;
    if (result->verdict == LC_VERDICT_ERROR) {
        return result->error ? result->error : "it could not be checked";
    }
    return result->verdict == LC_VERDICT_INCOMPLETE && !result_tightest(result) ? NOTHING_JUDGED
                                                                                : NULL;
}

void record_free(record *item)
{
    if (item) {
        lc_result_free(item->result);
        json_decref(item->json);
        free(item->line);
        free(item);
    }
}

#include "study/results/provenance.h"

#include <math.h>
#include <string.h>

#include "base/bounds.h"
#include "base/io/path.h"
#include "base/text/escape.h"
#include "base/text/words.h"
#include "check/check.h"

lc_status channel_fingerprint(const lc_channel *channel, checksum *fingerprint, lc_error *error)
{
    buffer out = {0};
    buffer_format(&out, "%s\n", lc_version());
    channel_describe(channel, &out);
    *fingerprint = checksum_of_bytes(buffer_text(&out), out.length);
    const bool failed = out.failed;
    buffer_free(&out);
    return failed ? error_no_memory(error) : LC_OK;
}

/* Jansson's builders release what they are given if they fail, and fail if they are given NULL. */

static json_t *json_of_text(const char *text)
{
    buffer valid = {0};
    escape_utf8(&valid, text);
    json_t *string = valid.failed ? NULL : json_string(buffer_text(&valid));
    buffer_free(&valid);
    return string;
}

static int put_count(json_t *object, const char *key, uint64_t count)
{
    return json_object_set_new(object, key, json_integer((json_int_t)count));
}

static int put_pattern(json_t *provenance, const lc_channel *pattern)
{
    json_t *segments = json_array(), *assignments = json_array();
    int failed = 0;
    for (size_t i = 0; i < pattern->added_count; i++) {
        failed |= json_array_append_new(segments, json_of_text(pattern->added[i]));
    }
    for (size_t i = 0; i < pattern->assignment_count; i++) {
        const assignment *set = &pattern->assignments[i];
        failed |=
            json_array_append_new(assignments, json_pack("{soso}", "key", json_of_text(set->key),
                                                         "text", json_of_text(set->text)));
    }
    failed |= json_object_set_new(provenance, "segments", segments);
    return failed | json_object_set_new(provenance, "set", assignments);
}

static int put_variant(json_t *provenance, const variant *change)
{
    if (change->candidate) {
        return json_object_set_new(provenance, "candidate", json_of_text(change->candidate));
    }
    json_t *keys = json_array();
    int failed = 0;
    for (size_t i = 0; i < change->varied_count; i++) {
        const varied_key *varied = &change->varied[i];
        json_t *key = json_pack("{sososb}", "key", json_of_text(varied->key), "text",
                                json_of_text(varied->value.text), "drawn", (int)varied->is_drawn);
        if (isfinite(varied->value.number)) {
            failed |= json_object_set_new(key, "value", json_real(varied->value.number));
        }
        failed |= json_array_append_new(keys, key);
    }
    return failed | json_object_set_new(provenance, "varied", keys);
}

lc_status provenance_write(json_t *document, const study_plan *plan, size_t index,
                           const variant *change, const checksum *fingerprint, lc_error *error)
{
    const lc_study *study = plan->study;
    json_t *provenance =
        json_pack("{ssss}", "kind", study_kind_names[study->kind], "id", plan->id.hex);
    int failed = put_count(provenance, "channel", index + 1);
    failed |= put_count(provenance, "channels", plan->count);
    if (study->shard.count > 1) {
        failed |= put_count(provenance, "shard", study->shard.number);
        failed |= put_count(provenance, "shards", study->shard.count);
    }
    if (plan->samples > 0) {
        failed |= put_count(provenance, "samples", plan->samples);
        failed |= put_count(provenance, "seed", study->seed);
    }
    failed |= put_pattern(provenance, study->pattern);
    failed |= put_variant(provenance, change);
    if (fingerprint) {
        failed |= json_object_set_new(provenance, "fingerprint", json_string(fingerprint->hex));
    }
    failed |= json_object_set_new(document, "study", provenance);
    return failed ? error_no_memory(error) : LC_OK;
}

/* 0 if it is missing, or more than any study holds. */
static size_t member_count(const json_t *object, const char *key)
{
    const json_int_t count = json_integer_value(json_object_get(object, key));
    return count > 0 && count <= MAX_SWEEP_SIZE ? (size_t)count : 0;
}

static bool read_variant(const json_t *object, variant *change)
{
    const json_t *keys = json_object_get(object, "varied");
    change->candidate = member_text(object, "candidate");
    if (json_array_size(keys) > MAX_AXES) {
        return false;
    }
    for (size_t i = 0; i < json_array_size(keys); i++) {
        const json_t *key = json_array_get(keys, i);
        const varied_key varied = {member_text(key, "key"),
                                   {member_text(key, "text"), member_number(key, "value")},
                                   json_is_true(json_object_get(key, "drawn"))};
        if (!varied.key || !varied.value.text) {
            return false;
        }
        change->varied[change->varied_count++] = varied;
    }
    return true;
}

lc_status provenance_read(const json_t *document, record_provenance *provenance, lc_error *error)
{
    *provenance = (record_provenance){0};
    const json_t *object = json_object_get(document, "study");
    if (!object) {
        return LC_OK;
    }
    const char *kind_name = member_text(object, "kind");
    const int kind = kind_name ? words_find(study_kind_names, kind_name) : -1;
    provenance->id = member_text(object, "id");
    provenance->index = member_count(object, "channel") - 1;
    provenance->count = member_count(object, "channels");
    provenance->shard = (shard){member_count(object, "shard"), member_count(object, "shards")};
    provenance->shard = provenance->shard.count > 0 ? provenance->shard : (shard){1, 1};
    provenance->samples = member_count(object, "samples");
    provenance->fingerprint = member_text(object, "fingerprint");
    if (kind < 0 || !provenance->id || provenance->index >= provenance->count ||
        !read_variant(object, &provenance->change)) {
        return error_set(error, LC_ERROR_FORMAT, "the member \"study\" is damaged");
    }
    provenance->kind = (lc_study_kind)kind;
    return LC_OK;
}

void provenance_remove_shard(record *item)
{
    json_t *provenance = json_object_get(item->json, "study");
    json_object_del(provenance, "shard");
    json_object_del(provenance, "shards");
}

bool record_inputs_hold(const record *item)
{
    for (size_t i = 0; i < item->result->input_count; i++) {
        const input_result *file = &item->result->inputs[i];
        checksum now;
        if (path_is_stream(file->path) || checksum_of_file(file->path, &now, NULL) != LC_OK ||
            strcmp(now.hex, file->sum.hex) != 0) {
            return false;
        }
    }
    return true;
}

static lc_status rebuild_pattern(const json_t *provenance, lc_channel *pattern, lc_error *error)
{
    const json_t *segments = json_object_get(provenance, "segments");
    for (size_t i = 0; i < json_array_size(segments); i++) {
        const char *text = json_string_value(json_array_get(segments, i));
        TRY(lc_channel_add(pattern, text ? text : "", error));
    }
    const json_t *assignments = json_object_get(provenance, "set");
    for (size_t i = 0; i < json_array_size(assignments); i++) {
        const char *key = member_text(json_array_get(assignments, i), "key");
        const char *text = member_text(json_array_get(assignments, i), "text");
        TRY(lc_channel_set(pattern, key ? key : "", text ? text : "", error));
    }
    return LC_OK;
}

static lc_status rebuild(const record *item, lc_channel **channel, lc_error *error)
{
    lc_channel *pattern;
    TRY(lc_channel_create(&pattern, error));
    lc_status status = rebuild_pattern(json_object_get(item->json, "study"), pattern, error);
    if (status == LC_OK) {
        status = variant_apply(pattern, &item->provenance.change, channel, error);
    }
    lc_channel_free(pattern);
    return status;
}

static lc_status check_again(const record *item, lc_channel *channel, bool with_eye,
                             channel_cache *cache, lc_result **result, lc_error *error)
{
    checksum fingerprint;
    TRY(channel_fingerprint(channel, &fingerprint, error));
    if (strcmp(fingerprint.hex, item->provenance.fingerprint) != 0) {
        return error_set(error, LC_ERROR_DATA, "another release of lanecheck checked it");
    }
    if (!with_eye) {
        TRY(lc_channel_set(channel, "checks", "masks", error));
    }
    return check_channel(channel, DEPTH_PLOTS, cache, result, error);
}

lc_status record_replay(const record *item, bool with_eye, channel_cache *cache, lc_result **result,
                        lc_error *error)
{
    if (!item->provenance.fingerprint) {
        return error_set(error, LC_ERROR_DATA, "its result does not say how it was made");
    }
    if (!record_inputs_hold(item)) {
        return error_set(error, LC_ERROR_DATA, "its files have changed, or cannot be read again");
    }
    lc_channel *channel = NULL;
    TRY(rebuild(item, &channel, error));
    const lc_status status = check_again(item, channel, with_eye, cache, result, error);
    lc_channel_free(channel);
    return status;
}

#include "study/results/provenance.h"

#include <string.h>

#include "base/bounds.h"
#include "base/io/path.h"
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

static void add_pattern(json_node provenance, const lc_channel *pattern)
{
    const json_node segments = builder_array(provenance, "segments");
    for (size_t i = 0; i < pattern->added_count; i++) {
        builder_text(segments, NULL, pattern->added[i]);
    }
    const json_node assignments = builder_array(provenance, "set");
    for (size_t i = 0; i < pattern->assignment_count; i++) {
        const json_node object = builder_object(assignments, NULL);
        builder_text(object, "key", pattern->assignments[i].key);
        builder_text(object, "text", pattern->assignments[i].text);
    }
}

static void add_variant(json_node provenance, const variant *change)
{
    builder_text(provenance, "candidate", change->candidate);
    const json_node keys = builder_array(provenance, "varied");
    for (size_t i = 0; i < change->varied_count; i++) {
        const varied_key *varied = &change->varied[i];
        const json_node object = builder_object(keys, NULL);
        builder_text(object, "key", varied->key);
        builder_text(object, "text", varied->value.text);
        builder_flag(object, "drawn", varied->is_drawn);
        builder_number(object, "value", varied->value.number);
    }
    builder_prune(provenance, "varied");
}

lc_status provenance_write(json_t *document, const study_plan *plan, size_t index,
                           const variant *change, const checksum *fingerprint, lc_error *error)
{
    const lc_study *study = plan->study;
    json_builder builder;
    const json_node provenance = builder_object(builder_extend(&builder, document), "study");
    builder_text(provenance, "kind", study_kind_names[study->kind]);
    builder_text(provenance, "id", plan->id.hex);
    builder_count(provenance, "channel", index + 1);
    builder_count(provenance, "channels", plan->count);
    if (study->shard.count > 1) {
        builder_count(provenance, "shard", study->shard.number);
        builder_count(provenance, "shards", study->shard.count);
    }
    if (plan->samples > 0) {
        builder_count(provenance, "samples", plan->samples);
        builder_count(provenance, "seed", (size_t)study->seed);
    }
    add_pattern(provenance, study->pattern);
    add_variant(provenance, change);
    builder_text(provenance, "fingerprint", fingerprint ? fingerprint->hex : NULL);
    return builder_status(&builder, error);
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
        if (attachment_is_label(file->path)) {
            continue; /* its numbers are in the fingerprint */
        }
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

static lc_status rebuild(const record *item, attachment *attachments, lc_channel **channel,
                         lc_error *error)
{
    for (size_t i = 0; !attachments && i < item->result->input_count; i++) {
        if (attachment_is_label(item->result->inputs[i].path)) {
            return error_set(error, LC_ERROR_DATA, "its networks were in memory, and are gone");
        }
    }
    lc_channel *pattern;
    TRY(lc_channel_create(&pattern, error));
    pattern->attachments = attachment_hold(attachments);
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
    TRY(rebuild(item, channel_cache_attachments(cache), &channel, error));
    const lc_status status = check_again(item, channel, with_eye, cache, result, error);
    lc_channel_free(channel);
    return status;
}

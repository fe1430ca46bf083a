#include "study/results/json_builder.h"

#include <math.h>

#include "base/text/escape.h"
#include "check/result.h"

json_node builder_extend(json_builder *document, json_t *object)
{
    *document = (json_builder){.root = object};
    return (json_node){document, object};
}

json_node builder_start(json_builder *document)
{
    const json_node top = builder_extend(document, json_object());
    builder_count(top, "schema", RESULT_SCHEMA);
    return top;
}

lc_status builder_status(const json_builder *document, lc_error *error)
{
    return document->failed ? error_no_memory(error) : LC_OK;
}

lc_status builder_take(json_builder *document, json_t **object, lc_error *error)
{
    const json_builder built = *document;
    *document = (json_builder){0};
    if (built.failed) {
        json_decref(built.root);
        return error_no_memory(error);
    }
    *object = built.root;
    return LC_OK;
}

lc_status builder_finish(json_builder *document, char **text, lc_error *error)
{
    json_t *object = NULL;
    TRY(builder_take(document, &object, error));
    const lc_status status = builder_line(object, text, error);
    json_decref(object);
    return status;
}

static int add_dumped(const char *bytes, size_t count, void *out)
{
    buffer_add_bytes(out, bytes, count);
    return 0;
}

/* Not json_dumps(), whose text must go back to the allocator that the program gave Jansson. */
lc_status builder_line(const json_t *value, char **text, lc_error *error)
{
    const size_t flags = JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(WRITTEN_DIGITS);
    buffer out = {0};
    if (json_dump_callback(value, add_dumped, &out, flags) != 0) {
        out.failed = true;
    }
    buffer_add(&out, "\n");
    return buffer_finish(&out, text, error);
}

/* Jansson releases `value` when it cannot place it, also for a NULL parent. */
static bool placed(json_node parent, const char *key, json_t *value)
{
    if (!key) {
        return json_array_append_new(parent.value, value) == 0;
    }
    buffer name = {0};
    escape_utf8(&name, key);
    const bool done =
        json_object_set_new(parent.value, buffer_text(&name), value) == 0 && !name.failed;
    buffer_free(&name);
    return done;
}

/* Takes over the reference to `value`; NULL counts as a failure to allocate it. */
static void builder_put(json_node parent, const char *key, json_t *value)
{
    if (!placed(parent, key, value)) {
        parent.owner->failed = true;
    }
}

static json_node add_branch(json_node parent, const char *key, json_t *branch)
{
    builder_put(parent, key, branch);
    return (json_node){parent.owner, parent.owner->failed ? NULL : branch};
}

json_node builder_object(json_node parent, const char *key)
{
    return add_branch(parent, key, json_object());
}

json_node builder_array(json_node parent, const char *key)
{
    return add_branch(parent, key, json_array());
}

static void add_unknown(json_node parent, const char *key)
{
    if (!key) {
        builder_put(parent, NULL, json_null());
    }
}

void builder_number(json_node parent, const char *key, double value)
{
    if (isfinite(value)) {
        builder_put(parent, key, json_real(value == 0 ? 0 : value)); /* never "-0.0" */
    } else {
        add_unknown(parent, key);
    }
}

void builder_count(json_node parent, const char *key, size_t count)
{
    builder_put(parent, key, json_integer((json_int_t)count));
}

void builder_flag(json_node parent, const char *key, bool flag)
{
    builder_put(parent, key, json_boolean(flag));
}

void builder_text(json_node parent, const char *key, const char *text)
{
    if (!text) {
        add_unknown(parent, key);
        return;
    }
    buffer valid = {0};
    escape_utf8(&valid, text);
    builder_put(parent, key, valid.failed ? NULL : json_string(buffer_text(&valid)));
    buffer_free(&valid);
}

void builder_notes(json_node parent, const char *key, const notes *list)
{
    const json_node items = builder_array(parent, key);
    for (size_t i = 0; i < list->count; i++) {
        builder_text(items, NULL, list->items[i]);
    }
}

void builder_prune(json_node parent, const char *key)
{
    const json_t *branch = json_object_get(parent.value, key);
    if (json_object_size(branch) + json_array_size(branch) == 0) {
        json_object_del(parent.value, key);
    }
}

const char *member_text(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

/* Rounded as it is written, so that a record is the same before and after it has been in a file. */
double member_number(const json_t *object, const char *key)
{
    const json_t *member = json_object_get(object, key);
    return json_is_number(member) ? number_round(json_number_value(member), WRITTEN_DIGITS) : NAN;
}

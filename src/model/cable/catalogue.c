#include "model/cable/catalogue.h"

#include <string.h>

#include "base/config/document.h"
#include "base/io/path.h"
#include "base/io/text_file.h"
#include "base/text/escape.h"
#include "base/text/words.h"
#include "model/cable/cable_types.h"
#include "model/data_file.h"
#include "model/line/line_model.h"

static const char BUILT_IN[] = "data/catalogue.yaml";
static const char NAME_LETTERS[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";

static const char *const file_keys[] = {"format", "cables", NULL};
/* The keys of an entry that are not its model's. */
static const char *const entry_keys[] = {"model", "about", "source", "usual_lanes", NULL};
static const model_type *const cable_types[] = {&ffc_type, &fpc_type, &coax_type, &cable_type};

static const key_spec keys[] = {
    {.name = "cable", .type = KEY_TEXT, .help = "its name, as `lanecheck catalogue` lists it"},
    {.name = "file", .type = KEY_FILE, .help = "your own catalogue, in place of the built-in one"},
    LENGTH_KEY("length", 1e-4, 100, NULL, "length; by default the catalogue's, or 100 mm"),
    LANES_KEY(LINE_MOST_LANES, NULL),
};

/* Start from zeros, and release `values` with settings_free(). */
typedef struct named_cable {
    const model_type *type;
    settings values;
    size_t usual_lanes; /* 0 if the entry gives none */
} named_cable;

static bool is_file_key(const char *word)
{
    return words_find(file_keys, word) >= 0;
}

static lc_status load(arena *memory, const char *path, const tree_node **cables, checksum *sum,
                      lc_error *error)
{
    const tree_node *root = NULL;
    if (path == NULL) {
        TRY(tree_built_in(BUILT_IN, &root, error));
    } else {
        char *text = NULL;
        TRY(text_file_read(memory, path, &text, sum, error));
        TRY(document_parse(memory, path, text, is_file_key, &root, error));
    }
    TRY(tree_check_keys(root, file_keys, error));
    TRY(tree_require(root, "cables", TREE_MAP, cables, error));
    for (size_t i = 0; i < (*cables)->count; i++) {
        const tree_node *entry = &(*cables)->children[i];
        if (*entry->key == '\0' || entry->key[strspn(entry->key, NAME_LETTERS)] != '\0') {
            return tree_error(entry, error, "a cable's name takes only letters, digits, - and _");
        }
    }
    return (*cables)->count > 0 ? LC_OK : tree_error(*cables, error, "it lists no cables");
}

static lc_status read_key(arena *memory, const tree_node *node, named_cable *cable, lc_error *error)
{
    const key_spec *key = NULL;
    TRY(key_require(&cable->type->kind.keys, 1, node->key, &key, error));
    const char *beside = path_beside(memory, node->file, node->text);
    const bool is_path = key->type == KEY_FILE && path_exists(beside);
    return settings_set(&cable->values, key, is_path ? beside : node->text, error);
}

static lc_status read_usual_lanes(const tree_node *node, named_cable *cable, lc_error *error)
{
    static const key_spec key = {.name = "usual_lanes",
                                 .type = KEY_COUNT,
                                 .ranges = {{DIMENSION_NUMBER, 1, LINE_MOST_LANES}}};
    key_value parsed;
    TRY(error_located(key_parse(&key, node->text, &parsed, error), error, node->file, node->line));
    cable->usual_lanes = (size_t)parsed.amount.value;
    return LC_OK;
}

static lc_status read_entry(arena *memory, const tree_node *entry, named_cable *cable,
                            lc_error *error)
{
    const tree_node *kind = NULL;
    TRY(tree_expect(entry, TREE_MAP, error));
    TRY(tree_require(entry, "model", TREE_TEXT, &kind, error));
    for (size_t i = 0; i < COUNT_OF(cable_types); i++) {
        if (words_equal(cable_types[i]->kind.name, kind->text)) {
            cable->type = cable_types[i];
        }
    }
    if (cable->type == NULL) {
        return tree_error(kind, error, "model cannot be '%.40s'; it takes ffc, fpc, coax or cable",
                          kind->text);
    }
    for (size_t i = 0; i < entry->count; i++) {
        const tree_node *node = &entry->children[i];
        TRY(tree_expect(node, TREE_TEXT, error));
        if (words_find(entry_keys, node->key) < 0) {
            TRY(error_located(read_key(memory, node, cable, error), error, node->file, node->line));
        }
    }
    const tree_node *usual = tree_find(entry, "usual_lanes");
    return usual ? read_usual_lanes(usual, cable, error) : LC_OK;
}

/* The cable that a segment's keys name. */
static lc_status find_cable(arena *memory, const settings *values, named_cable *cable,
                            checksum *sum, lc_error *error)
{
    const tree_node *cables = NULL;
    const tree_node *entry = NULL;
    if (!settings_given(values, "cable")) {
        return error_set(
            error, LC_ERROR_USAGE,
            "name one with cable=NAME, or rank them all with `lanecheck compare --with "
            "catalogue:length=300mm`; `lanecheck catalogue` lists them");
    }
    TRY(load(memory, settings_text(values, "file"), &cables, sum, error));
    TRY(data_find(memory, cables, "cable", settings_text(values, "cable"), &entry, error));
    return read_entry(memory, entry, cable, error);
}

/* As a segment of its own model. */
static const char *construction(arena *memory, const named_cable *cable)
{
    const char *text = cable->type->kind.name;
    for (size_t i = 0; i < cable->values.count; i++) {
        const setting *item = &cable->values.items[i];
        text = arena_format(memory, "%s%c%s=%s", text, i == 0 ? ':' : ',', item->key->name,
                            item->text);
    }
    return text;
}

/* A fault in the catalogue is left for create_named() to report. */
static size_t count_lanes(const settings *values, size_t wires_per_lane)
{
    arena memory = {0};
    named_cable cable = {0};
    const bool found = find_cable(&memory, values, &cable, NULL, NULL) == LC_OK;
    const size_t lanes = found ? model_type_lanes(cable.type, &cable.values, wires_per_lane) : 0;
    settings_free(&cable.values);
    arena_free(&memory);
    return lanes;
}

size_t catalogue_usual_lanes(const model_kind *kind, const settings *values, size_t wires_per_lane)
{
    if (kind != &catalogue_type.kind || wires_per_lane != 2 ||
        model_type_lanes(&catalogue_type, values, wires_per_lane) > 0) {
        return 0;
    }
    arena memory = {0};
    named_cable cable = {0};
    const bool found = find_cable(&memory, values, &cable, NULL, NULL) == LC_OK;
    settings_free(&cable.values);
    arena_free(&memory);
    return found ? cable.usual_lanes : 0;
}

static lc_status pass_on(const model_job *job, const char *name, named_cable *cable)
{
    return settings_set(&cable->values, key_find(&cable->type->kind.keys, name),
                        settings_text(job->values, name), job->error);
}

/* Turns `made` into a model of the cable's own type. */
static lc_status become(const model_job *job, named_cable *cable, model *made)
{
    checksum sum = {0};
    TRY(find_cable(&made->memory, job->values, cable, &sum, job->error));
    TRY(settings_add_fallbacks(&cable->values, &cable->type->kind.keys, job->error));
    model_request request = *job->request;
    request.kind = &cable->type->kind;
    request.stated_length = settings_number(&cable->values, "length");
    request.lacks_stated_length = !settings_given(&cable->values, "length");
    TRY(job_default(job, "length", request.stated_length));
    if (!settings_given(job->values, "length") && !settings_given(&cable->values, "length")) {
        notes_add(job->warnings, "no length is given, so %s is assumed",
                  show_length(request.stated_length).text);
    }
    TRY(pass_on(job, "length", cable));
    TRY(pass_on(job, "lanes", cable));
    model_job own = *job;
    own.request = &request;
    own.values = &cable->values;
    own.data_file = cable->type->data_file;
    made->type = cable->type;
    TRY(cable->type->create(&own, made));
    notes_add(job->remarks, "it is %s", construction(&made->memory, cable));
    if (settings_given(job->values, "file")) {
        made->facts.table_path = arena_text(&made->memory, settings_text(job->values, "file"));
        made->facts.table_sum = sum;
    }
    return LC_OK;
}

static lc_status create_named(const model_job *job, model *made)
{
    named_cable cable = {0};
    const lc_status status = become(job, &cable, made);
    settings_free(&cable.values);
    return status;
}

const model_type catalogue_type = {
    .kind = {.name = CATALOGUE_MODEL,
             .help = "a cable by name, from the built-in catalogue or your own",
             .role = ROLE_CABLE,
             .keys = {keys, COUNT_OF(keys)}},
    .count_lanes = count_lanes,
    .create = create_named,
};

bool catalogue_has(const char *name)
{
    arena memory = {0};
    const tree_node *cables = NULL;
    const bool found =
        load(&memory, NULL, &cables, NULL, NULL) == LC_OK && tree_find(cables, name) != NULL;
    arena_free(&memory);
    return found;
}

/* The value of `key` in "key=value,key=value", or NULL. */
static const char *value_of(arena *memory, const char *list, const char *key)
{
    for (; *list != '\0'; list += strcspn(list, ",")) {
        list += strspn(list, ", ");
        const size_t name = strcspn(list, "=,");
        if (list[name] == '=' && words_equal(arena_format(memory, "%.*s", (int)name, list), key)) {
            return arena_format(memory, "%.*s", (int)path_value_length(list + name + 1),
                                list + name + 1);
        }
    }
    return NULL;
}

static lc_status expand(arena *memory, const char *segment, notes *segments, lc_error *error)
{
    const size_t length = strcspn(segment, ":");
    const char *list = segment + length + (segment[length] == ':');
    if (!words_equal(arena_format(memory, "%.*s", (int)length, segment), CATALOGUE_MODEL) ||
        value_of(memory, list, "cable") != NULL) {
        return LC_OK;
    }
    const tree_node *cables = NULL;
    TRY(load(memory, value_of(memory, list, "file"), &cables, NULL, error));
    for (size_t i = 0; i < cables->count; i++) {
        const char *name = cables->children[i].key;
        notes_add(segments, CATALOGUE_MODEL ":name=%s,cable=%s%s%s", name, name, *list ? "," : "",
                  list);
    }
    TRY(arena_status(memory, error));
    return notes_status(segments, error);
}

lc_status catalogue_expand(const char *segment, notes *segments, lc_error *error)
{
    arena memory = {0};
    const lc_status status = expand(&memory, segment, segments, error);
    arena_free(&memory);
    return status;
}

static lc_status describe(arena *memory, const char *path, buffer *out, lc_error *error)
{
    const tree_node *cables = NULL;
    TRY(load(memory, path, &cables, NULL, error));
    lc_status status = LC_OK;
    for (size_t i = 0; status == LC_OK && i < cables->count; i++) {
        const tree_node *entry = &cables->children[i];
        named_cable cable = {0};
        status = read_entry(memory, entry, &cable, error);
        if (status == LC_OK) {
            const tree_node *about = tree_find(entry, "about");
            const char *lines[] = {about ? about->text : NULL, construction(memory, &cable)};
            for (size_t k = about == NULL; k < COUNT_OF(lines); k++) {
                buffer_format(out, "%-20s  ", k == 0 || about == NULL ? entry->key : "");
                escape_terminal(out, lines[k]);
                buffer_add(out, "\n");
            }
        }
        settings_free(&cable.values);
    }
    return status == LC_OK ? arena_status(memory, error) : status;
}

lc_status catalogue_describe(const char *path, buffer *out, lc_error *error)
{
    arena memory = {0};
    const lc_status status = describe(&memory, path, out, error);
    arena_free(&memory);
    return status;
}

#include "channel/description/channel_file.h"

#include <string.h>

#include "base/config/document.h"
#include "base/io/path.h"
#include "base/io/text_file.h"
#include "base/text/words.h"

static lc_status at_node(lc_status status, const tree_node *node, lc_error *error)
{
    return error_located(status, error, node->file, node->line);
}

/* One entry of a list or map; [1, 2] within a list of ports is "1-2". */
static lc_status serialise_entry(const tree_node *entry, buffer *out, lc_error *error)
{
    if (entry->key) {
        buffer_format(out, "%s=", entry->key);
    }
    if (entry->kind != TREE_LIST) {
        TRY(tree_expect(entry, TREE_TEXT, error));
        buffer_add(out, entry->text);
    }
    for (size_t i = 0; i < entry->count; i++) {
        TRY(tree_expect(&entry->children[i], TREE_TEXT, error));
        buffer_format(out, "%s%s", i ? "-" : "", entry->children[i].text);
    }
    return LC_OK;
}

/* A value as the command line has it: a list is "a+b" and a map "key=a,other=b". */
static lc_status serialise_value(arena *memory, const tree_node *node, const key_spec *key,
                                 const char **text, lc_error *error)
{
    const bool takes_commas = node->kind == TREE_MAP || strcmp(key->name, "profile") == 0;
    buffer out = {0};
    buffer_add(&out, node->kind == TREE_TEXT ? node->text : "");
    if (node->kind == TREE_LIST && node->count == 1 && strcmp(key->name, "lanes") == 0 &&
        node->children[0].kind == TREE_TEXT && !strchr(node->children[0].text, '-')) {
        buffer_format(&out, "%s-", node->children[0].text); /* [2] is lane 2, not two lanes */
    }
    lc_status status = LC_OK;
    for (size_t i = 0; status == LC_OK && i < node->count; i++) {
        buffer_add(&out, i == 0 ? "" : takes_commas ? "," : "+");
        status = serialise_entry(&node->children[i], &out, error);
    }
    *text = arena_text(memory, buffer_text(&out));
    buffer_free(&out);
    TRY(status);
    return **text ? LC_OK
                  : tree_error(node, error, "%s has no value; give one, or leave the key out",
                               node->key);
}

/* A comma before a letter would start the next waiver, so in a reason it gets a space. */
static void add_reason(const char *reason, buffer *out)
{
    for (const char *next = reason; *next; next++) {
        buffer_add_bytes(out, *next == '\n' ? " " : next, 1);
        buffer_add(out, *next == ',' && !strchr(" 0123456789", next[1]) ? " " : "");
    }
}

/* A list of ids, or a map from each to its reason. */
static lc_status serialise_waivers(arena *memory, const tree_node *node, const key_spec *key,
                                   const char **text, lc_error *error)
{
    if (node->count == 0) {
        return serialise_value(memory, node, key, text, error);
    }
    for (size_t i = 0; i < node->count; i++) {
        TRY(tree_expect(&node->children[i], TREE_TEXT, error));
    }
    buffer out = {0};
    for (size_t i = 0; i < node->count; i++) {
        const tree_node *entry = &node->children[i];
        buffer_format(&out, "%s%s%s", i ? "," : "", entry->key ? entry->key : "",
                      entry->key ? "=" : "");
        add_reason(entry->text, &out);
    }
    *text = arena_text(memory, buffer_text(&out));
    buffer_free(&out);
    return LC_OK;
}

static const char *profiles_from(arena *memory, const char *home, const char *list)
{
    notes names = {0};
    profile_list_split(list, &names);
    const char *located = "";
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        located = arena_format(memory, "%s%s%s", located, i ? "," : "",
                               profile_name_is_path(name) ? path_beside(memory, home, name) : name);
    }
    notes_free(&names);
    return located;
}

static lc_status read_link_key(arena *memory, lc_channel *channel, const char *name,
                               const tree_node *node, lc_error *error)
{
    key_table tables[LINK_TABLE_COUNT];
    link_key_tables(tables);
    const key_spec *key = NULL;
    const char *text = NULL;
    TRY(at_node(key_require(tables, LINK_TABLE_COUNT, name, &key, error), node, error));
    if (settings_given(&channel->values, key->name)) {
        return tree_error(node, error, "%s is given twice; keep one", key->name);
    }
    const setting *rate = link_rate_setting(&channel->values);
    if (rate && (strcmp(key->name, "rate") == 0 || strcmp(key->name, "link_frequency") == 0)) {
        return tree_error(node, error, "%s and %s both set the rate; keep one", rate->key->name,
                          key->name);
    }
    TRY((strcmp(key->name, "waive") == 0 ? serialise_waivers : serialise_value)(memory, node, key,
                                                                                &text, error));
    text = strcmp(key->name, "profile") == 0 ? profiles_from(memory, channel->path, text)
                                             : key_text_from(memory, channel->path, key, text);
    return at_node(link_set(&channel->values, key, text, error), node, error);
}

static lc_status read_link_entry(arena *memory, lc_channel *channel, const tree_node *entry,
                                 lc_error *error)
{
    if (entry->kind != TREE_MAP || strchr(entry->key, '.') || words_equal(entry->key, "waive")) {
        return read_link_key(memory, channel, entry->key, entry, error);
    }
    for (size_t i = 0; i < entry->count; i++) {
        const tree_node *child = &entry->children[i];
        const char *name = arena_format(memory, "%s.%s", entry->key, child->key);
        TRY(read_link_key(memory, channel, name, child, error));
    }
    return LC_OK;
}

static lc_status start_segment(arena *memory, const char *home, const tree_node *entry,
                               segment_spec *made, lc_error *error)
{
    TRY(tree_expect(entry, TREE_MAP, error));
    const tree_node *file = tree_find(entry, "file");
    const tree_node *kind = tree_find(entry, "model");
    const model_kind *named = kind && kind->text ? model_kind_named(kind->text) : NULL;
    file = named && key_find(&named->keys, "file") ? NULL : file; /* it is the model's own key */
    if (!file == !kind) {
        return tree_error(entry, error, "a segment needs either `file:` or `model:`%s",
                          file ? ", not both" : "");
    }
    const tree_node *source = file ? file : kind;
    TRY(tree_expect(source, TREE_TEXT, error));
    if (kind) {
        return at_node(segment_of_model(kind->text, made, error), kind, error);
    }
    const char *path = *file->text ? path_beside(memory, home, file->text) : "";
    return at_node(segment_of_file(path, made, error), file, error);
}

static lc_status read_segment(arena *memory, const char *home, const tree_node *entry,
                              segment_spec *made, lc_error *error)
{
    if (entry->kind == TREE_TEXT) {
        return at_node(segment_parse(entry->text, home, made, error), entry, error);
    }
    TRY(start_segment(memory, home, entry, made, error));
    for (size_t i = 0; i < entry->count; i++) {
        const tree_node *node = &entry->children[i];
        if (words_equal(node->key, made->path ? "file" : "model")) {
            continue;
        }
        const key_spec *key = NULL;
        const char *text = NULL;
        TRY(at_node(segment_find_key(made, node->key, &key, error), node, error));
        TRY(serialise_value(memory, node, key, &text, error));
        text = key_text_from(memory, home, key, text);
        TRY(at_node(segment_state(made, key->name, text, error), node, error));
    }
    return LC_OK;
}

static lc_status read_segments(arena *memory, lc_channel *channel, const tree_node *list,
                               lc_error *error)
{
    TRY(tree_expect(list, TREE_LIST, error));
    for (size_t i = 0; i < list->count; i++) {
        const tree_node *entry = &list->children[i];
        if (entry->kind == TREE_TEXT && !*entry->text) {
            continue;
        }
        segment_spec segment = {0};
        const lc_status status = read_segment(memory, channel->path, entry, &segment, error);
        if (status != LC_OK) {
            segment_free(&segment);
            return status;
        }
        TRY(at_node(channel_append(channel, &segment, error), entry, error));
    }
    return LC_OK;
}

static lc_status refuse_without_segments(const tree_node *root, lc_error *error)
{
    for (size_t i = 0; root->kind == TREE_MAP && i < root->count; i++) {
        const tree_node *entry = &root->children[i];
        suggestion search = {.typed = entry->key};
        suggestion_offer(&search, "segments");
        if (search.best && !words_equal(entry->key, search.best)) {
            return tree_error(entry, error, "unknown key '%s'; did you mean segments?", entry->key);
        }
    }
    const tree_node *checks = tree_find(root, "checks");
    return tree_error(root, error, "%s",
                      checks && checks->kind == TREE_LIST
                          ? "this is a profile, not a channel file; give it with --profile"
                          : "a channel file needs `segments:`, a list of files and models from "
                            "transmitter to receiver");
}

static bool is_channel_key(const char *word)
{
    key_table tables[LINK_TABLE_COUNT];
    link_key_tables(tables);
    for (size_t t = 0; t < LINK_TABLE_COUNT; t++) {
        if (key_find(&tables[t], word)) {
            return true;
        }
    }
    return words_equal(word, "segments");
}

static lc_status read_channel(arena *memory, lc_channel *channel, lc_error *error)
{
    char *text = NULL;
    const tree_node *root = NULL;
    TRY(text_file_read(memory, channel->path, &text, &channel->sum, error));
    TRY(document_parse(memory, channel->path, text, is_channel_key, &root, error));
    const tree_node *segments = tree_find(root, "segments");
    if (!segments) {
        return refuse_without_segments(root, error);
    }
    for (size_t i = 0; i < root->count; i++) {
        const tree_node *entry = &root->children[i];
        if (entry == segments) {
            TRY(read_segments(memory, channel, entry, error));
        } else if (!words_equal(entry->key, "format")) {
            TRY(read_link_entry(memory, channel, entry, error));
        }
    }
    return channel->count > 0 ? arena_status(memory, error) : refuse_without_segments(root, error);
}

lc_status channel_file_read(lc_channel *channel, const char *path, lc_error *error)
{
    channel->path = arena_text(&channel->memory, path);
    TRY(arena_status(&channel->memory, error));
    settings_free(&channel->values); /* the assignments bring them back */
    channel->values = (settings){0};
    arena memory = {0};
    const lc_status status = read_channel(&memory, channel, error);
    arena_free(&memory);
    return status;
}

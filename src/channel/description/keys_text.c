/* The reference of keys, from the tables that the parsers use. */
#include "base/argument.h"
#include "channel/description/board_keys.h"
#include "channel/description/channel.h"
#include "channel/description/segment_keys.h"

static void add_table(buffer *out, const key_table *table, const model_kind *kind)
{
    arena memory = {0};
    for (size_t i = 0; i < table->count; i++) {
        const key_spec *key = &table->keys[i];
        const char *usual = kind ? model_default_text(&memory, kind, key) : key->fallback;
        buffer_format(out, "  %-18s  %s\n", key->name, key->help);
        const bool is_free_text = key->type == KEY_TEXT || key->type == KEY_FILE;
        if (is_free_text && !usual) {
            continue;
        }
        buffer_format(out, "  %-18s  (", "");
        if (!is_free_text) {
            key_describe_values(key, out);
        }
        if (usual) {
            buffer_format(out, "%sdefault %s", is_free_text ? "" : "; ", usual);
        }
        buffer_add(out, ")\n");
    }
    arena_free(&memory);
}

lc_status lc_keys_text(char **text, lc_error *error)
{
    REQUIRE_OUTPUT(text);
    buffer out = {0};
    key_table tables[LINK_TABLE_COUNT];
    link_key_tables(tables);
    buffer_add(&out, "Keys of the link: in a channel file, or --set KEY=VALUE\n");
    for (size_t i = 0; i < LINK_TABLE_COUNT; i++) {
        add_table(&out, &tables[i], NULL);
    }
    buffer_add(&out, "\nKeys of any segment: after its colon, or --set NAME.KEY=VALUE\n");
    add_table(&out, &segment_keys, NULL);
    buffer_add(&out, "\nKeys of a Touchstone file\n");
    add_table(&out, &file_keys, NULL);
    buffer_format(&out, "\nKeys of %s: %s\n", board_kind.name, board_kind.help);
    add_table(&out, &board_kind.keys, NULL);
    for (size_t i = 0; model_kind_at(i); i++) {
        const model_kind *kind = model_kind_at(i);
        buffer_format(&out, "\nKeys of %s: %s\n", kind->name, kind->help);
        add_table(&out, &kind->keys, kind);
    }
    return buffer_finish(&out, text, error);
}

#include "base/config/document.h"

#include <string.h>

static const char NO_BREAK_SPACE[] = "\xC2\xA0";

static void mend_spaces(char *text)
{
    char *kept = text;
    while (*text) {
        const bool is_space = strncmp(text, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE)) == 0;
        *kept++ = (char)(is_space ? ' ' : *text);
        text += is_space ? strlen(NO_BREAK_SPACE) : 1;
    }
    *kept = '\0';
}

/* A setting taken for a title would be dropped unseen, so whatever looks like one is none. */
static lc_status is_title(arena *memory, const char *line, key_test *is_key, bool *title,
                          lc_error *error)
{
    const size_t length = strcspn(line, "\n");
    const size_t first = strcspn(line, " \t\n");
    const char *word = arena_format(memory, "%.*s", (int)first, line);
    *title = strcspn(line, ":=[{") >= length && !strchr("-%", *line);
    if (*title && is_key(word)) {
        return error_set(
            error, LC_ERROR_FORMAT,
            "write '%s:%.*s' if this is a setting, or start it with # if it is a title", word,
            (int)(length - first), line + first);
    }
    return LC_OK;
}

/* Lines are blanked, not removed, so that the others keep their numbers. */
static lc_status blank_what_is_no_yaml(arena *memory, const char *name, char *text,
                                       key_test *is_key, lc_error *error)
{
    bool above_keys = true;
    for (size_t number = 1; *text; number++) {
        const size_t length = strcspn(text, "\n");
        const char *start = text + strspn(text, " \t");
        const bool is_fence = strncmp(text, "```", 3) == 0;
        const bool is_yaml = !is_fence && !strchr("#\n", *start);
        if (above_keys && is_yaml) {
            TRY(error_located(is_title(memory, start, is_key, &above_keys, error), error, name,
                              number));
        }
        if (is_fence || (above_keys && is_yaml)) {
            memset(text, ' ', length);
        }
        text += length + (text[length] == '\n');
    }
    return LC_OK;
}

lc_status document_parse(arena *memory, const char *name, const char *text, key_test *is_key,
                         const tree_node **root, lc_error *error)
{
    char *mended = arena_text(memory, text);
    TRY(arena_status(memory, error));
    mend_spaces(mended);
    TRY(blank_what_is_no_yaml(memory, name, mended, is_key, error));
    TRY(tree_parse(memory, name, mended, root, error));
    const tree_node *format = tree_find(*root, "format");
    if (format && (format->kind != TREE_TEXT || strcmp(format->text, "1") != 0)) {
        return tree_error(format, error,
                          "this release reads format 1; a later format needs a later lanecheck");
    }
    return LC_OK;
}

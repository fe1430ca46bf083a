#include "report/text/screen.h"

#include <string.h>

#include "base/argument.h"
#include "base/text/escape.h"
#include "lanecheck/report.h"

enum {
    LABEL_COLUMNS = 12,
    LEAST_WRAP_COLUMNS = 32 /* a narrower paragraph is harder to read than a long line */
};

char *screen_keep(screen *page, buffer *phrase)
{
    return buffer_keep(phrase, &page->memory);
}

static char *made_safe(screen *page, const char *raw)
{
    buffer escaped = {0};
    escape_terminal(&escaped, raw);
    return screen_keep(page, &escaped);
}

size_t screen_width(screen *page, const char *text)
{
    return text_width(made_safe(page, text));
}

static void put(screen *page, tint shade, const char *safe)
{
    static const char *const codes[] = {[TINT_GOOD] = "32",
                                        [TINT_BAD] = "1;31",
                                        [TINT_DOUBT] = "33",
                                        [TINT_FAINT] = "2",
                                        [TINT_STRONG] = "1"};
    if (*safe == '\0') {
        return;
    }
    buffer_format(&page->out, "%*s", (int)page->owed, "");
    page->owed = 0;
    if (page->colour && shade != TINT_NONE) {
        buffer_format(&page->out, "\033[%sm%s\033[0m", codes[shade], safe);
    } else {
        buffer_add(&page->out, safe);
    }
    page->column += text_width(safe);
}

/* Takes `safe` apart at its spaces. */
static void put_wrapped(screen *page, tint shade, size_t indent, char *safe)
{
    const size_t least = indent + LEAST_WRAP_COLUMNS;
    const size_t edge = least > SCREEN_COLUMNS ? least : SCREEN_COLUMNS;
    for (char *word = safe; word;) {
        char *space = strchr(word, ' ');
        if (space) {
            *space = '\0';
        }
        if (*word != '\0' && page->column > indent && page->column + text_width(word) > edge) {
            screen_end_line(page);
            screen_move_to(page, indent);
        }
        put(page, shade, word);
        screen_move_to(page, page->column + (space != NULL));
        word = space ? space + 1 : NULL;
    }
}

void screen_add(screen *page, tint shade, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    put(page, shade, made_safe(page, arena_vformat(&page->memory, format, arguments)));
    va_end(arguments);
}

void screen_wrap(screen *page, tint shade, size_t indent, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *safe = made_safe(page, arena_vformat(&page->memory, format, arguments));
    va_end(arguments);
    put_wrapped(page, shade, indent, safe);
}

void screen_move_to(screen *page, size_t column)
{
    if (column > page->column) {
        page->owed += column - page->column;
        page->column = column;
    }
}

void screen_end_line(screen *page)
{
    buffer_add(&page->out, "\n");
    page->column = page->owed = 0;
}

void screen_gap(screen *page)
{
    const size_t length = page->out.length;
    if (length >= 2 && strcmp(page->out.bytes + length - 2, "\n\n") != 0) {
        screen_end_line(page);
    }
}

void screen_headline(screen *page, tint shade, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    screen_wrap(page, shade, 0, "%s", arena_vformat(&page->memory, format, arguments));
    va_end(arguments);
    screen_end_line(page);
    screen_gap(page);
}

void screen_item(screen *page, const char *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&page->memory, format, arguments);
    va_end(arguments);
    screen_item_with_flags(page, label, text, NULL);
}

void screen_item_with_flags(screen *page, const char *label, const char *text, const char *flags)
{
    screen_add(page, TINT_STRONG, "%s", label);
    screen_move_to(page, page->column < LABEL_COLUMNS ? LABEL_COLUMNS : page->column + 1);
    screen_wrap(page, TINT_NONE, LABEL_COLUMNS, "%s", text);
    if (flags) {
        const bool fits =
            page->column + screen_width(page, flags) + strlen(" ()") <= SCREEN_COLUMNS;
        if (!fits) {
            screen_end_line(page);
        }
        screen_move_to(page, fits ? page->column + 1 : LABEL_COLUMNS);
        screen_add(page, TINT_NONE, "(%s)", flags);
    }
    screen_end_line(page);
}

void screen_items(screen *page, const char *label, const notes *list)
{
    for (size_t i = 0; i < list->count; i++) {
        screen_item(page, i == 0 ? label : "", "%s", list->items[i]);
    }
}

lc_status screen_finish(screen *page, char **text, lc_error *error)
{
    page->out.failed |= page->memory.failed;
    arena_free(&page->memory);
    return buffer_finish(&page->out, text, error);
}

lc_status lc_text_escape(const char *raw, char **text, lc_error *error)
{
    REQUIRE_OUTPUT(text);
    REQUIRE(raw);
    buffer out = {0};
    escape_terminal(&out, raw);
    return buffer_finish(&out, text, error);
}

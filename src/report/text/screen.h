/* Text for a terminal. All that is added is escaped, so users' text can be passed as it is.
 * Start from `screen page = {.colour = ...};`. A failure is remembered for screen_finish(). */
#ifndef REPORT_TEXT_SCREEN_H
#define REPORT_TEXT_SCREEN_H

#include "report/show.h"

enum {
    SCREEN_COLUMNS = 100
};

typedef struct screen {
    bool colour;
    buffer out;
    size_t column; /* where the next text would start */
    size_t owed;   /* of those columns, the spaces not yet written: no line ends in one */
    arena memory;  /* for texts that need only last until screen_finish() */
} screen;

/* Goes on in the present line, however long that makes it. */
void screen_add(screen *page, tint shade, const char *format, ...) PRINTF_LIKE(3, 4);
/* Likewise, but breaks between words; later lines start at column `indent`. */
void screen_wrap(screen *page, tint shade, size_t indent, const char *format, ...)
    PRINTF_LIKE(4, 5);
/* Does nothing if the line is already that long. */
void screen_move_to(screen *page, size_t column);
void screen_end_line(screen *page);
/* One empty line, unless the page is empty or already ends in one. */
void screen_gap(screen *page);

/* A sentence that answers the question, and an empty line. */
void screen_headline(screen *page, tint shade, const char *format, ...) PRINTF_LIKE(3, 4);
/* A whole paragraph, with `label` (which may be empty) in a margin to its left. */
void screen_item(screen *page, const char *label, const char *format, ...) PRINTF_LIKE(3, 4);
/* Likewise, followed in brackets by flags that stay on one line to be copied; they may be NULL. */
void screen_item_with_flags(screen *page, const char *label, const char *text, const char *flags);
/* An item for each, labelled once. */
void screen_items(screen *page, const char *label, const notes *list);

/* The columns that `text` will take once escaped. */
size_t screen_width(screen *page, const char *text);
/* Moves what `phrase` holds into the page's memory, and leaves it empty. */
char *screen_keep(screen *page, buffer *phrase);

/* Hands the text to the caller, who frees it, and releases the rest. */
lc_status screen_finish(screen *page, char **text, lc_error *error);

#endif

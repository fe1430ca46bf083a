/* Aligned columns on a screen:
 *
 *     table rows = table_start(page, "lr");
 *     table_heading(&rows, (const char *const[]){"cable", "loss", NULL});
 *     table_row(&rows);
 *     table_cell(&rows, TINT_NONE, "%s", name);
 *     table_cell(&rows, TINT_NONE, "%s", show_amount(loss, "dB").text);
 *     table_finish(&rows);
 *
 * A column with nothing under its heading is left out. */
#ifndef REPORT_TEXT_TABLE_H
#define REPORT_TEXT_TABLE_H

#include "report/text/screen.h"

typedef struct table {
    screen *page;
    const char *alignment;
    struct table_entry *entries;
    size_t count, capacity;
    size_t next_column;
} table;

/* `alignment` has a letter for each column: l for left, r for right. */
table table_start(screen *page, const char *alignment);
/* A whole row; `titles` ends with NULL. */
void table_heading(table *rows, const char *const *titles);
/* Starts a row, which may stop short of the last column. */
void table_row(table *rows);
void table_cell(table *rows, tint shade, const char *format, ...) PRINTF_LIKE(3, 4);
/* A plain cell; NULL leaves it empty. */
void table_text(table *rows, const char *text);
/* So many decimals and then `unit`, so that a column lines up; NAN leaves it empty. */
void table_fixed(table *rows, double value, int decimals, const char *unit);
/* The row's last cell: it runs over the columns after it, wraps, and widens none. */
void table_rest(table *rows, tint shade, const char *format, ...) PRINTF_LIKE(3, 4);
/* Puts the table on its screen, and releases it. */
void table_finish(table *rows);

#endif

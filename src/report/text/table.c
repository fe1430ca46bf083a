#include "report/text/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text/number.h"

enum {
    COLUMN_GAP = 2
};

typedef enum entry_kind {
    ENTRY_TITLE,
    ENTRY_CELL,
    ENTRY_REST
} entry_kind;

typedef struct table_entry {
    entry_kind kind;
    tint shade;
    const char *text;
    size_t column, width;
} table_entry;

typedef struct column_layout {
    bool used;
    size_t start, width;
} column_layout;

table table_start(screen *page, const char *alignment)
{
    return (table){.page = page, .alignment = alignment};
}

static void add_entry(table *rows, entry_kind kind, tint shade, const char *text)
{
    table_entry *entries =
        memory_grow(rows->entries, &rows->capacity, rows->count + 1, sizeof *entries, NULL);
    if (!entries) {
        rows->page->out.failed = true;
        return;
    }
    rows->entries = entries;
    if (rows->next_column < strlen(rows->alignment)) {
        entries[rows->count++] =
            (table_entry){kind, shade, text, rows->next_column++, screen_width(rows->page, text)};
    }
}

void table_heading(table *rows, const char *const *titles)
{
    table_row(rows);
    for (; *titles; titles++) {
        add_entry(rows, ENTRY_TITLE, TINT_STRONG, arena_text(&rows->page->memory, *titles));
    }
}

void table_row(table *rows)
{
    rows->next_column = 0;
}

void table_cell(table *rows, tint shade, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_entry(rows, ENTRY_CELL, shade, arena_vformat(&rows->page->memory, format, arguments));
    va_end(arguments);
}

void table_text(table *rows, const char *text)
{
    table_cell(rows, TINT_NONE, "%s", text ? text : "");
}

void table_fixed(table *rows, double value, int decimals, const char *unit)
{
    if (isfinite(value)) {
        table_cell(rows, TINT_NONE, "%s %s", number_fixed(value, decimals).text, unit);
    } else {
        table_text(rows, NULL);
    }
}

void table_rest(table *rows, tint shade, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_entry(rows, ENTRY_REST, shade, arena_vformat(&rows->page->memory, format, arguments));
    va_end(arguments);
}

static void lay_out(const table *rows, column_layout *columns, size_t column_count)
{
    for (size_t i = 0; i < rows->count; i++) {
        const table_entry *entry = &rows->entries[i];
        column_layout *column = &columns[entry->column];
        const bool is_last = entry->column + 1 == column_count;
        column->used |= entry->width > 0 &&
                        (entry->kind == ENTRY_CELL || (entry->kind == ENTRY_REST && is_last));
        if (entry->kind != ENTRY_REST && entry->width > column->width) {
            column->width = entry->width;
        }
    }
    for (size_t i = 1; i < column_count; i++) {
        const column_layout *before = &columns[i - 1];
        columns[i].start = before->start + (before->used ? before->width + COLUMN_GAP : 0);
    }
}

static void put_entry(const table *rows, const table_entry *entry, const column_layout *column)
{
    if (entry->kind == ENTRY_REST) {
        screen_move_to(rows->page, column->start);
        const size_t indent = column->start + strspn(entry->text, " ");
        screen_wrap(rows->page, entry->shade, indent, "%s", entry->text);
    } else if (column->used) {
        const bool to_right = rows->alignment[entry->column] == 'r';
        screen_move_to(rows->page, column->start + (to_right ? column->width - entry->width : 0));
        screen_add(rows->page, entry->shade, "%s", entry->text);
    }
}

void table_finish(table *rows)
{
    const size_t column_count = strlen(rows->alignment);
    column_layout *columns = arena_array(&rows->page->memory, column_count, sizeof *columns);
    if (columns) {
        lay_out(rows, columns, column_count);
        for (size_t i = 0; i < rows->count; i++) {
            put_entry(rows, &rows->entries[i], &columns[rows->entries[i].column]);
            if (i + 1 == rows->count || rows->entries[i + 1].column == 0) {
                screen_end_line(rows->page);
            }
        }
    }
    free(rows->entries);
    *rows = (table){0};
}

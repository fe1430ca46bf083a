/* Any text is refused, or gives rows in line order whose numbers have no commas left. */
#include "base/csv/csv.h"
#include "base/csv/csv_grid.h"
#include "fuzz/fuzzing.h"

static void check_table(const csv_table *table)
{
    REQUIRE(table->count > 0);
    size_t line = table->header.line;
    for (const csv_row *row = table->rows; row < table->rows + table->count; row++) {
        REQUIRE(row->line > line && row->count > 0 && row->cells[row->count - 1][0] != '\0');
        line = row->line;
        for (size_t i = 0; i < row->count; i++) {
            REQUIRE(!cell_is_number(row->cells[i]) || !strchr(row->cells[i], ','));
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    char *text = fuzz_text(bytes, count);
    arena memory = {0};
    csv_table table;
    lc_error error = {0};
    if (csv_parse(&memory, "table.csv", text, &table, &error) == LC_OK) {
        check_table(&table);
    } else {
        REQUIRE(strcmp(error.file, "table.csv") == 0);
    }
    arena_free(&memory);
    free(text);
    return 0;
}

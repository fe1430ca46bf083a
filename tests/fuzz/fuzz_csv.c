/* Any text is refused with its name, or gives columns of loss whose entries are numbers. */
#include <math.h>

#include "fuzz/fuzzing.h"
#include "model/datasheet/loss_series.h"

static lc_status list_series(arena *memory, const char *text, series_list *list, lc_error *error)
{
    sheet_grid grid;
    sheet_layout layout;
    TRY(sheet_grid_parse(memory, "table.csv", text, &grid, error));
    TRY(sheet_layout_find(grid, &layout, error));
    return loss_series_list(memory, &layout, list, error);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    char *text = fuzz_text(bytes, count);
    arena memory = {0};
    series_list list = {0};
    lc_error error = {0};
    if (list_series(&memory, text, &list, &error) == LC_OK) {
        for (const loss_series *series = list.items; series < list.items + list.count; series++) {
            REQUIRE(series->count > 0 || series->fault != NULL);
            for (size_t i = 0; i < series->count; i++) {
                REQUIRE(!isnan(series->entries[i].hz) && series->entries[i].line > 0);
            }
        }
    } else {
        REQUIRE(strcmp(error.file, "table.csv") == 0);
    }
    arena_free(&memory);
    free(text);
    return 0;
}

/* A data sheet's table of loss against frequency, as CSV. */
#ifndef MODEL_DATASHEET_LOSS_TABLE_H
#define MODEL_DATASHEET_LOSS_TABLE_H

#include "model/datasheet/loss_sheet.h"

/* Finds the columns by their headings, and the units in the headings or the cells. */
lc_status loss_table_read(arena *memory, const char *path, loss_sheet *sheet, notes *warnings,
                          lc_error *error);

#endif

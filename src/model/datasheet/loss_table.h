/* A data sheet's table of loss against frequency, as CSV. It is read in four steps: the cells
 * (sheet_grid.h), the tables among them (table_layout.h), every column that could be the insertion
 * loss (loss_series.h), and here the choice of one. */
#ifndef MODEL_DATASHEET_LOSS_TABLE_H
#define MODEL_DATASHEET_LOSS_TABLE_H

#include "model/datasheet/loss_sheet.h"

/* The file is the request's `text`. A remark says which column and length were used. */
lc_status loss_table_read(arena *memory, const sheet_request *request, loss_sheet *sheet,
                          lc_error *error);

#endif

/* A KiCad board's links, and what a check found on it, as text. */
#ifndef REPORT_TEXT_BOARD_TEXT_H
#define REPORT_TEXT_BOARD_TEXT_H

#include "board/summary.h"
#include "report/text/screen.h"

/* The heading of `info`, with a table of wires for each link. */
void board_to_screen(const char *name, const board_summary *board, screen *page);

/* "reference-plane: D0_P on F.Cu at (40.00, 20.00) mm: it crosses ..." */
const char *finding_describe(arena *memory, const lc_result *result, const layout_finding *finding);
/* They are numbered as on the board's picture. */
void findings_to_screen(const lc_result *result, screen *page);

#endif

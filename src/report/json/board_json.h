/* A KiCad board's links as JSON. */
#ifndef REPORT_JSON_BOARD_JSON_H
#define REPORT_JSON_BOARD_JSON_H

#include "board/summary.h"
#include "report/json/result_json.h"

/* Adds `kicad_version`, `layers`, `stackup` and `links`. */
void board_add_json(const board_summary *board, json_node object);
/* Adds `findings`, if there are any. */
void findings_add_json(const lc_result *result, json_node object);

#endif

/* A board's stack-up, and how far it can be believed. */
#ifndef BOARD_EXTRACT_BOARD_STACKUP_H
#define BOARD_EXTRACT_BOARD_STACKUP_H

#include "board/extract/assumptions.h"
#include "board/kicad/pcb.h"
#include "model/stackup/stackup.h"

typedef enum stackup_origin {
    STACKUP_GIVEN,
    STACKUP_OF_FILE,
    STACKUP_DEFAULT, /* the file's, but it looks as KiCad made it */
    STACKUP_MISSING  /* the file has none that is whole, and a guess stands in */
} stackup_origin;

typedef struct board_stackup {
    stackup layers;
    stackup_origin origin;
    bool df_assumed; /* for some dielectric */
} board_stackup;

/* `given` is the value of stackup=, or NULL. */
lc_status board_stackup_choose(const pcb *board, const char *given,
                               const board_assumptions *assumed, board_stackup *chosen,
                               lc_error *error);

#endif

/* A study as text for a terminal. */
#ifndef REPORT_TEXT_STUDY_TEXT_H
#define REPORT_TEXT_STUDY_TEXT_H

#include "report/study_summary.h"
#include "report/text/screen.h"

enum {
    BLOCK_ROWS = 100
};

/* A long table is printed a block at a time, each with its own heading and widths, so that rows
 * appear as the study goes. Start from `{.kind = ..., .colour = ...}`. */
typedef struct text_block {
    lc_study_kind kind;
    bool colour;
    size_t rows_before; /* in earlier blocks */
    channel_row rows[BLOCK_ROWS];
    size_t count;
    move_row *moves;
    size_t move_count, move_capacity;
    notes advice, remarks; /* of a comparison's candidates */
    arena memory;
} text_block;

/* Flush the block when `count` reaches BLOCK_ROWS. */
lc_status text_block_add(text_block *block, const record *item, lc_error *error);
/* Only how the record differs from the baseline. */
lc_status text_block_add_moves(text_block *block, const record *item, lc_error *error);
void text_block_to_screen(const text_block *block, screen *page);
/* Empties the block into `*text`, which the caller frees. */
lc_status text_block_flush(text_block *block, char **text, lc_error *error);
void text_block_free(text_block *block);

/* The verdict and the summary items; of a single result, only the items. */
void summary_to_screen(const study_summary *summary, screen *page);

#endif

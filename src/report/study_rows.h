/* A record as rows of a table, alike in the terminal and on the page. Texts live in `memory`. */
#ifndef REPORT_STUDY_ROWS_H
#define REPORT_STUDY_ROWS_H

#include "report/show.h"
#include "study/results/baseline.h"

typedef struct cell {
    const char *text;
    double order; /* what it sorts by; NAN for its text */
    tint shade;
} cell;

typedef enum row_column {
    COLUMN_NAME,
    COLUMN_VERDICT,
    COLUMN_SIGNAL,
    COLUMN_LIMITS,
    COLUMN_LOSS,
    COLUMN_TIGHTEST,
    COLUMN_MARGIN,
    COLUMN_HEIGHT,
    COLUMN_WIDTH,
    COLUMN_TRACE,
    COLUMN_CAVEATS,
    COLUMN_COUNT
} row_column;

typedef struct channel_row {
    cell cells[COLUMN_COUNT];
    const char *source; /* empty if the name says as much */
    const char *reason; /* why it is in error or incomplete; or NULL */
} channel_row;

const char *row_heading(lc_study_kind kind, row_column column);
/* The text is empty if the question was not asked. */
cell partial_verdict_cell(partial_verdict answer);
/* Borrows nothing from `item`. */
channel_row row_of_record(arena *memory, const record *item);

/* The advice that it misses, as "crosstalk-common by 17.0 dB, ..."; NULL if there is none. */
const char *advice_sentence(arena *memory, const lc_result *result);

/* "-8.0 dB against -6.8 dB, margin -1.2 dB at 1.25 GHz, lane 2", then the check's note. */
const char *check_sentence(arena *memory, const lc_check *check);

enum {
    MOVE_COLUMNS = 5
};

typedef struct move_row {
    cell cells[MOVE_COLUMNS];
} move_row;

/* NULL-ended. */
extern const char *const move_headings[];

/* How a record differs from the baseline: its verdict first, if that changed, then its checks. */
size_t move_row_count(const record *item);
move_row move_row_at(arena *memory, const record *item, size_t index);

/* "insertion-loss went from pass +2.10 dB to pass +1.30 dB; ...". Empty if it did not regress. */
const char *regression_sentence(arena *memory, const record *item);

#endif

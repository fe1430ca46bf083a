/* Every result of a sweep as a point that can be plotted. */
#ifndef REPORT_PLOT_SWEEP_POINTS_H
#define REPORT_PLOT_SWEEP_POINTS_H

#include "report/folder.h"

enum {
    MOST_CURVES = 6,
    MOST_LEVELS = 400
};

typedef struct sweep_level {
    const char *text; /* as the user typed it */
    double number;
} sweep_level;

/* One key's value at each point. */
typedef struct sweep_column {
    const char *key;
    double *numbers;  /* in `unit` */
    const char *unit; /* as the user typed it; NULL if the values are not all numbers of one kind */
    /* Its different values: numbers rise, and words keep the order in which they came. There are
     * none if there would be more than MOST_LEVELS. */
    sweep_level levels[MOST_LEVELS];
    size_t level_count;
    double *places; /* of each point among them; without levels, the result's number */

    /* While gathering. */
    sweep_level largest;
    bool has_words, has_ui, has_other_units, has_too_many_levels;
} sweep_column;

typedef struct sweep_points {
    size_t count;
    sweep_column *columns;
    size_t column_count;
    lc_verdict *verdicts;
    double *margins; /* the tightest, dB; NAN if no check has one */
    /* With one key, the checks that come nearest to their limits, and their margins. */
    const check_totals *checks[MOST_CURVES];
    double *check_margins[MOST_CURVES];
    size_t check_count;
    arena memory;
} sweep_points;

/* Free `points->memory` whatever this returns. */
lc_status sweep_points_gather(const report_content *content, sweep_points *points, lc_error *error);

#endif

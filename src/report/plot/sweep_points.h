/* A sweep's results as points that can be plotted. */
#ifndef REPORT_PLOT_SWEEP_POINTS_H
#define REPORT_PLOT_SWEEP_POINTS_H

#include "report/folder.h"

enum {
    MOST_CURVES = 6,
    MOST_LEVELS = 400
};

/* One key's value at each point. */
typedef struct sweep_column {
    const char *key;
    const char **texts;
    double *numbers;  /* in `unit` */
    const char *unit; /* as the user typed it; NULL if the values are not all numbers of one kind */
    /* Its different values, in order; none if there are more than MOST_LEVELS. */
    const char *levels[MOST_LEVELS];
    size_t level_count;
    double *places; /* of each point among them */
} sweep_column;

typedef struct sweep_points {
    size_t count;
    size_t stride; /* every so many results are taken */
    sweep_column *columns;
    size_t column_count;
    lc_verdict *verdicts;
    double *margins; /* the tightest, dB */
    /* The checks that come nearest to their limits, and their margins. */
    const check_totals *checks[MOST_CURVES];
    double *check_margins[MOST_CURVES];
    size_t check_count;
    arena memory;
} sweep_points;

/* At most `most` points. Free `points->memory` whatever this returns. */
lc_status sweep_points_gather(const report_content *content, size_t most, sweep_points *points,
                              lc_error *error);

#endif

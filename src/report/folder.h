/* The folder that a report is written into. */
#ifndef REPORT_FOLDER_H
#define REPORT_FOLDER_H

#include "channel/cache.h"
#include "report/study_summary.h"
#include "study/results/result_index.h"

/* Start from `{.path = ..., .plot_format = ...}`. */
typedef struct report_folder {
    const char *path;
    lc_plot_format plot_format;
    notes inputs;        /* those that a plot's files could be mistaken for */
    lc_error plot_fault; /* why gnuplot drew nothing; its status is LC_OK if it did */
    FILE *lock;          /* while it is claimed */
    const char *lock_path;
    bool is_new; /* it was made by folder_claim() */
    arena memory;
} report_folder;

/* Refuses an input that the report would overwrite. `context` is the folder. */
lc_status folder_guard(void *context, const char *path, lc_error *error);
lc_status folder_guard_inputs(report_folder *folder, const lc_result *result, lc_error *error);

/* Makes the folder and locks it until folder_free(), and clears what a killed run left half
 * written. Refuses one that is in use, or in which the report of a single result or of a study
 * could overwrite a file that lanecheck did not write. */
lc_status folder_claim(report_folder *folder, bool is_single, lc_error *error);

typedef struct report_content {
    const study_summary *summary;
    result_index *results;   /* in the order of the output; left in any */
    channel_cache *cache;    /* for checking the plotted channels again */
    const lc_result *single; /* with its plots, if the summary is of a single result */
} report_content;

/* Writes the results as JSON Lines, CSV and JUnit, the summary, the plots and the page. The folder
 * must be claimed. A fault of gnuplot is no failure. */
lc_status folder_write(report_folder *folder, const report_content *content, lc_error *error);
void folder_free(report_folder *folder);

#endif

/* Reading a file of results, a line at a time. */
#ifndef STUDY_RESULTS_RECORD_FILE_H
#define STUDY_RESULTS_RECORD_FILE_H

#include "study/results/record.h"

#define RESULTS_FILE "results.jsonl"

typedef struct record_reader {
    lc_status (*take)(void *context, record *item, lc_error *error); /* does not keep `item` */
    void *context;
    bool forgiving; /* any damaged line is passed over, not only a last one that was cut short */
    notes *warnings;
} record_reader;

/* The path "-" is standard input. */
lc_status record_file_read(const char *path, const record_reader *reader, lc_error *error);

/* The file that a user means: a report's folder stands for the results in it. */
const char *record_file_path(arena *memory, const char *typed);

#endif

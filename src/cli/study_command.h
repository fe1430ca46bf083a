/* The commands `batch`, `compare`, `sweep` and `merge`, and the code that runs their studies. */
#ifndef CLI_STUDY_COMMAND_H
#define CLI_STUDY_COMMAND_H

#include "command.h"

extern const command batch_command, compare_command, sweep_command, merge_command;

extern const flag listing_flags[];  /* --list, --recursive */
extern const flag long_run_flags[]; /* --shard, --resume */

/* The first `segment_count` words are the segments that all channels share; the other words, and
 * the values of --with, are the study's entries. */
exit_code run_study(const arguments *typed, lc_study_kind kind, size_t segment_count);

#endif

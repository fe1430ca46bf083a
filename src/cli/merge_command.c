#include "study_command.h"

static exit_code run(const arguments *typed)
{
    return run_study(typed, LC_STUDY_MERGE, 0);
}

const command merge_command = {
    .name = "merge",
    .usage = "RESULTS... [FLAGS]",
    .summary = "join the results of shards into one report",
    .details = "Each of RESULTS is the output of --json, or a folder made by --out. The result is "
               "the same as from a single run; a missing or repeated shard is an error. For plots, "
               "run it where the shards ran: they are drawn from the channels' files.",
    .examples = "  lanecheck merge shard-*.jsonl --out report\n",
    .flags = {json_flags, out_flags},
    .run = run};

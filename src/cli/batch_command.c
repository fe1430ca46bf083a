#include "study_command.h"

static exit_code run(const arguments *typed)
{
    return run_study(typed, LC_STUDY_BATCH, 0);
}

const command batch_command = {
    .name = "batch",
    .usage = "PATH... [FLAGS]",
    .summary = "check many channels: each file, or each file in a folder",
    .details = "A folder gives its Touchstone and channel files in name order. A file that cannot "
               "be read becomes an error row, and the run continues.",
    .examples = "  lanecheck batch models/ --rate 2.5Gbps --out report\n"
                "  lanecheck batch front.yaml rear.yaml --baseline last-week/results.jsonl\n",
    .flags = {listing_flags, channel_flags, json_flags, out_flags, long_run_flags},
    .run = run};

#include <string.h>

#include "study_command.h"
#include "terminal.h"

static const flag compare_flags[] = {{.name = "--with",
                                      .value = "CANDIDATE...",
                                      .help = "files, models or folders to put in the slot",
                                      .takes_many = true},
                                     {0}};

static exit_code run(const arguments *typed)
{
    for (size_t i = 0; i < typed->flag_count; i++) {
        const typed_flag *given = &typed->flags[i];
        if (given->flag == compare_flags && strcmp(given->value, "_") == 0) {
            return complain("--with takes every argument up to the next flag as a candidate; write "
                            "the segments and their _ before it");
        }
    }
    return run_study(typed, LC_STUDY_COMPARE, typed->word_count);
}

const command compare_command = {
    .name = "compare",
    .usage = "[SEGMENT... _ SEGMENT...] --with CANDIDATE... [FLAGS]",
    .summary = "rank cables or other parts, by putting each in place of the _",
    .details =
        "Candidates are ranked by verdict, then by how complete their data is, then by eye height, "
        "and then by loss at half the rate. --set _.KEY=VALUE sets a key of every candidate.",
    .examples = "  lanecheck compare board.s8p _ --with cables/*.s8p --rate 2.1Gbps --out report\n"
                "  lanecheck compare --with a.s4p cable:length=6in,loss=2.3dB@1.05GHz --rate "
                "2.1Gbps\n",
    .flags = {compare_flags, listing_flags, channel_flags, json_flags, out_flags, long_run_flags},
    .run = run};

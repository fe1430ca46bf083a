#include "study_command.h"

static const flag sweep_flags[] = {
    {.name = "--vary",
     .value = "KEY=VALUES",
     .help = "a,b,c or first:last:step or 100mm+-10%; repeat it for more keys"},
    {.name = "--samples",
     .value = "N",
     .help = "random samples within the tolerances (default 200)"},
    {.name = "--seed", .value = "N", .help = "the same seed gives the same samples (default 1)"},
    {0}};

static exit_code run(const arguments *typed)
{
    return run_study(typed, LC_STUDY_SWEEP, typed->word_count);
}

const command sweep_command = {
    .name = "sweep",
    .usage = "SEGMENT... --vary KEY=VALUES [FLAGS]",
    .summary = "check a grid of values, or random samples within tolerances",
    .details =
        "Lists and ranges make a grid, in which the last key varies fastest. Tolerances are "
        "sampled from a uniform distribution, and give the yield and the key that matters most.",
    .examples = "  lanecheck sweep camera.yaml --vary flex.length=50mm:400mm:50mm --out report\n"
                "  lanecheck sweep stackup.yaml --vary main.width=115um+-10% --samples 500\n",
    .flags = {sweep_flags, channel_flags, json_flags, out_flags, long_run_flags},
    .run = run};

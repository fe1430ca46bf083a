/* The commands `solve` and `budget`. */
#include "solve_command.h"

#include "terminal.h"
#include "waiting.h"

static exit_code show_solution(const arguments *typed, lc_status status, lc_solution **solution,
                               lc_error *error)
{
    if (status != LC_OK) {
        return complain_of(error);
    }
    for (size_t i = 0; lc_solution_warning(*solution, i); i++) {
        warn(lc_solution_warning(*solution, i));
    }
    char *text = NULL;
    const bool printed = print_made(
        lc_solution_format(*solution, arguments_format(typed), &text, error), &text, error);
    const exit_code code = printed ? (exit_code)lc_solution_verdict(*solution) : EXIT_BAD_INPUT;
    lc_solution_free(*solution);
    return code;
}

/* NULL if the flags ask one question. */
static const char *find_muddle(const arguments *typed)
{
    const bool has_key = arguments_has(typed, "--for");
    const bool has_target = arguments_has(typed, "--target");
    if (arguments_has(typed, "--throughput")) {
        const bool is_alone = !has_key && !has_target && !arguments_has(typed, "--within");
        return is_alone ? NULL : "--throughput takes no --for, --within or --target";
    }
    if (has_target) {
        return arguments_has(typed, "--within") ? "--target takes no --within" : NULL;
    }
    return has_key ? NULL
                   : "say what to solve for: --for flex.length, --for rate, --target 100ohm or "
                     "--throughput 10Gbps";
}

static lc_status ask(const arguments *typed, const lc_channel *channel, lc_solution **solution,
                     lc_error *error)
{
    const char *key = arguments_value(typed, "--for");
    const char *target = arguments_value(typed, "--target");
    const char *throughput = arguments_value(typed, "--throughput");
    if (throughput) {
        return lc_solve_throughput(channel, throughput, solution, error);
    }
    if (target) {
        return lc_solve_impedance(channel, key, target, solution, error);
    }
    return lc_solve_limit(channel, key, arguments_value(typed, "--within"), solution, error);
}

static exit_code run_solve(const arguments *typed)
{
    const char *muddle = find_muddle(typed);
    if (muddle) {
        return complain("%s", muddle);
    }
    lc_channel *channel = arguments_channel(typed, typed->word_count);
    if (!channel) {
        return EXIT_BAD_INPUT;
    }
    lc_error error;
    lc_solution *solution = NULL;
    waiting_start("searching");
    const lc_status status = ask(typed, channel, &solution, &error);
    lc_channel_free(channel);
    return show_solution(typed, status, &solution, &error);
}

static exit_code run_budget(const arguments *typed)
{
    if (typed->word_count > 0) {
        return complain("budget takes no segments, and '%s' is not a flag; give --rate and "
                        "--cable-loss, or use `lanecheck solve` on a channel",
                        typed->words[0]);
    }
    lc_error error;
    lc_solution *solution = NULL;
    const lc_status status =
        lc_solve_budget(arguments_value(typed, "--profile"), arguments_value(typed, "--rate"),
                        arguments_value(typed, "--cable-loss"), &solution, &error);
    return show_solution(typed, status, &solution, &error);
}

static const flag solve_flags[] = {
    {.name = "--for",
     .value = "KEY",
     .help = "the number to solve for: flex.length, rate, ...",
     .only_once = true},
    {.name = "--within", .value = "LOW:HIGH", .help = "search only this range, such as 50mm:300mm"},
    {.name = "--target",
     .value = "OHMS",
     .help = "find a trace's width or spacing for this differential impedance"},
    {.name = "--throughput",
     .value = "RATE",
     .help = "find how many D-PHY or C-PHY lanes this throughput needs"},
    {0},
};

const command solve_command = {
    .name = "solve",
    .usage = "SEGMENT... --for KEY | --target OHMS | --throughput RATE [FLAGS]",
    .summary = "find the longest length, or the fastest rate, that passes",
    .details = "Tries the key over its whole range, and lists every range that passes with the "
               "checks at its ends. The value shown was itself checked. Exits 0 if some value "
               "passes, 1 if all fail, and 3 if the data cannot tell.",
    .examples = "  lanecheck solve cable:name=flex,loss=20dB/m@1.25GHz --rate 2.5Gbps "
                "--for flex.length\n"
                "  lanecheck solve trace:length=150mm cable:length=6in,loss=2dB@1GHz --for rate\n"
                "  lanecheck solve trace:name=main,height=4mil --for main.width --target 100ohm\n"
                "  lanecheck solve cable:length=300mm,loss=4dB@1GHz --throughput 10Gbps\n",
    .flags = {solve_flags, channel_flags, json_flags},
    .run = run_solve,
};

static const flag budget_flags[] = {
    {.name = "--rate", .value = "RATE", .help = "each lane's rate; without it, the whole table"},
    {.name = "--cable-loss",
     .value = "LOSS",
     .help = "the cable's loss, such as 0.8dB, at the frequency in the table"},
    {.name = "--profile",
     .value = "NAME",
     .help = "another profile with such a table",
     .only_once = true},
    {0},
};

const command budget_command = {
    .name = "budget",
    .usage = "[--rate RATE [--cable-loss LOSS]]",
    .summary = "look up the longest trace for a cable's loss in Qualcomm's table",
    .details = "Needs no files. Exits 1 if the cable is too lossy for any trace.",
    .examples = "  lanecheck budget\n"
                "  lanecheck budget --rate 1.5Gbps --cable-loss 0.8dB\n",
    .flags = {budget_flags, json_flags},
    .run = run_budget,
};

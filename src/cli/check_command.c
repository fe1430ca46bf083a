#include "check_command.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/file.h"
#include "terminal.h"
#include "waiting.h"

/* What has been printed of a result, since its verdict comes out before its fixes are found. */
typedef struct printout {
    const arguments *typed;
    size_t warnings, characters;
    bool failed;
} printout;

static void remark_on_page(const char *folder)
{
    char message[PATH_MAX];
    const bool has_slash = *folder && strchr(OS_SEPARATORS, folder[strlen(folder) - 1]);
    (void)snprintf(message, sizeof message, "wrote %s%sreport.html", folder, has_slash ? "" : "/");
    remark(message);
}

/* Without gnuplot the verdict still stands. */
static bool write_report(const arguments *typed, const lc_result *result, lc_report *output)
{
    lc_error error;
    waiting_start("drawing the report");
    const lc_status status = lc_report_write(output, result, &error);
    if (status == LC_ERROR_TOOL) {
        warn(error.message);
    } else if (status != LC_OK) {
        complain_of(&error);
        return false;
    }
    remark_on_page(arguments_value(typed, "--out"));
    return true;
}

static void print_warnings(printout *printed, const lc_result *result)
{
    while (lc_result_warning(result, printed->warnings)) {
        warn(lc_result_warning(result, printed->warnings++));
    }
}

/* JSON is one record, and a comparison with a baseline follows the fixes; both wait for them. */
static void print_verdict(void *context, const lc_result *result)
{
    printout *printed = context;
    const arguments *typed = printed->typed;
    char *text = NULL;
    if (!arguments_has(typed, "--json") && !arguments_has(typed, "--baseline") &&
        lc_result_format(result, arguments_format(typed), &text, NULL) == LC_OK) {
        print_warnings(printed, result);
        printed->characters = strlen(text);
        printed->failed = !print_text(text);
        free(text);
    }
    waiting_start("searching for fixes");
}

static void find_fixes(printout *printed, lc_result *result, const lc_channel *channel)
{
    lc_error error;
    const lc_status status =
        lc_result_find_fixes_after(result, channel, print_verdict, printed, &error);
    if (status != LC_OK) {
        warn(error.message);
    }
}

static exit_code report(printout *printed, const lc_result *result, lc_report *output)
{
    const arguments *typed = printed->typed;
    if (printed->failed) {
        return EXIT_BAD_INPUT;
    }
    print_warnings(printed, result);
    lc_error error;
    char *text = NULL;
    lc_verdict verdict;
    const lc_status made =
        lc_report_format(output, result, arguments_format(typed), &text, &verdict, &error);
    if (made == LC_OK && verdict != lc_result_verdict(result) && arguments_has(typed, "--json")) {
        remark("regression: the result is worse than the baseline's, or of another channel");
    }
    if (made == LC_OK) {
        const char *rest = text + strnlen(text, printed->characters);
        memmove(text, rest, strlen(rest) + 1);
    }
    const bool done = print_made(made, &text, &error) &&
                      (!arguments_has(typed, "--out") || write_report(typed, result, output));
    return done ? (exit_code)verdict : EXIT_BAD_INPUT;
}

static exit_code judge(const arguments *typed, bool eye_only)
{
    lc_plot_format format = LC_PLOT_SVG;
    lc_channel *channel =
        arguments_plot_format(typed, &format) ? arguments_channel(typed, typed->word_count) : NULL;
    if (!channel) {
        return EXIT_BAD_INPUT;
    }
    lc_error error;
    lc_result *result = NULL;
    const lc_detail detail = arguments_has(typed, "--out") ? LC_DETAIL_PLOTS : LC_DETAIL_NUMBERS;
    lc_report *output = NULL;
    lc_status status = lc_report_open(arguments_value(typed, "--baseline"),
                                      arguments_value(typed, "--max-regression"),
                                      arguments_value(typed, "--out"), format, &output, &error);
    if (status == LC_OK && eye_only) {
        status = lc_channel_set(channel, "checks", "eye", &error);
    }
    printout printed = {.typed = typed};
    if (status == LC_OK) {
        waiting_start("checking");
        status = lc_channel_check(channel, detail, &result, &error);
    }
    if (status == LC_OK && !eye_only && !arguments_has(typed, "--no-fixes")) {
        find_fixes(&printed, result, channel);
    }
    const exit_code code = status == LC_OK ? report(&printed, result, output) : complain_of(&error);
    lc_report_close(output);
    lc_result_free(result);
    lc_channel_free(channel);
    return code;
}

static exit_code run_check(const arguments *typed)
{
    return judge(typed, false);
}

static exit_code run_eye(const arguments *typed)
{
    if (arguments_has(typed, "--no-eye")) {
        return complain("--no-eye leaves `eye` nothing to do; use `lanecheck check`");
    }
    return judge(typed, true);
}

static const flag check_flags[] = {
    {.name = "--no-fixes", .help = "do not search for fixes to a failure"},
    {0},
};

const command check_command = {
    .name = "check",
    .usage = "SEGMENT... --rate RATE [FLAGS]",
    .summary = "check one link against the limits, and simulate its eye",
    .details =
        "Prints a row for each check with its worst value, limit and margin, then the verdict. A "
        "failure names the segment that contributes most to it, and changes that were found to fix "
        "it. A check that the data cannot answer is incomplete, never passed.",
    .examples =
        "  lanecheck check board.s8p via.s8p flex.s8p --rate 2.5Gbps --profile agilex3 --out "
        "report\n"
        "  lanecheck check camera.yaml --set flex.length=120mm\n"
        "  lanecheck check trace:length=100mm,lanes=2 via:stub=0.8mm --rate 1.5Gbps --json\n"
        "  lanecheck check trio.s6p --profile cphy --rate 2.5Gsps\n",
    .flags = {channel_flags, check_flags, json_flags, out_flags},
    .run = run_check,
};

const command eye_command = {
    .name = "eye",
    .usage = "SEGMENT... --rate RATE [FLAGS]",
    .summary = "simulate only the eye, and show what closes it",
    .details =
        "Gives each lane's eye three ways (statistical, peak distortion and bit by bit), the "
        "equaliser that was chosen, and what closes the eye.",
    .examples = "  lanecheck eye flex.s4p --rate 4.5Gbps --deemphasis auto --out report\n"
                "  lanecheck eye reference:class=standard --rate 9Gbps --ctle auto --dfe 2\n"
                "  lanecheck eye camera.yaml --corner worst --set eye.ber=1e-15\n",
    .flags = {channel_flags, json_flags, out_flags},
    .run = run_eye,
};

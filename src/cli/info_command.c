/* The commands `info` and `profiles`. */
#include "file_commands.h"
#include "terminal.h"
#include "waiting.h"

static bool show_segment(const arguments *typed)
{
    lc_channel *channel = arguments_channel(typed, typed->word_count > 0);
    if (!channel) {
        return false;
    }
    lc_error error;
    lc_info *info = NULL;
    char *text = NULL;
    waiting_start("reading");
    lc_status status = lc_channel_info(channel, arguments_value(typed, "--at"), &info, &error);
    for (size_t i = 0; status == LC_OK && lc_info_warning(info, i); i++) {
        warn(lc_info_warning(info, i));
    }
    if (status == LC_OK) {
        status = lc_info_format(info, arguments_format(typed), &text, &error);
    }
    lc_info_free(info);
    lc_channel_free(channel);
    return print_made(status, &text, &error);
}

static exit_code run_info(const arguments *typed)
{
    bool all_shown = show_segment(typed);
    for (arguments rest = *typed; rest.word_count > 1;) {
        rest.words++;
        rest.word_count--;
        if (!arguments_has(typed, "--json") && !print_text("\n")) {
            return EXIT_BAD_INPUT;
        }
        all_shown = show_segment(&rest) && all_shown;
    }
    return all_shown ? EXIT_PASS : EXIT_BAD_INPUT;
}

static const flag info_flags[] = {
    {.name = "--at",
     .value = "FREQUENCY",
     .help = "also print the S-matrix at this frequency, at 50 ohm"},
    {0},
};

const command info_command = {
    .name = "info",
    .usage = "SEGMENT... [--at FREQUENCY]",
    .summary = "describe a file or model: port map, quality, impedance, delay",
    .details = "Each segment is shown alone. Values that the data cannot give are left out. The "
               "exit code is 0 for any readable file.",
    .examples = "  lanecheck info flex.s8p\n"
                "  lanecheck info flex.s8p --at 1.25GHz --json\n"
                "  lanecheck info trace:type=stripline,width=4mil,spacing=6mil,height=6mil\n",
    .flags = {info_flags, segment_flags, json_flags},
    .run = run_info,
};

static exit_code run_profiles(const arguments *typed)
{
    if (typed->word_count > 1) {
        return complain("profiles prints one at a time; give one name, or none for the list");
    }
    lc_error error;
    char *text = NULL;
    const lc_status status =
        lc_profile_text(typed->word_count ? typed->words[0] : NULL, &text, &error);
    return print_made(status, &text, &error) ? EXIT_PASS : EXIT_BAD_INPUT;
}

const command profiles_command = {
    .name = "profiles",
    .usage = "[NAME]",
    .summary = "list the built-in limits, or print one set as YAML",
    .details = "Save a printed profile, edit it, and give its path to --profile.",
    .examples = "  lanecheck profiles\n"
                "  lanecheck profiles agilex3 > mine.yaml\n",
    .run = run_profiles,
};

static exit_code run_catalogue(const arguments *typed)
{
    if (typed->word_count > 1) {
        return complain(
            "catalogue lists one at a time; give one file, or none for the built-in one");
    }
    lc_error error;
    char *text = NULL;
    const lc_status status =
        lc_catalogue_text(typed->word_count ? typed->words[0] : NULL, &text, &error);
    return print_made(status, &text, &error) ? EXIT_PASS : EXIT_BAD_INPUT;
}

const command catalogue_command = {
    .name = "catalogue",
    .usage = "[FILE]",
    .summary = "list the cables that can be used by name",
    .details =
        "They are typical constructions, not makers' data. A name is a segment, with the keys "
        "length and lanes. For a cable in your own FILE, write catalogue:file=FILE,cable=NAME. "
        "After compare's --with, a catalogue with no cable named stands for all of its cables.",
    .examples = "  lanecheck catalogue\n"
                "  lanecheck check rpi-15pin:length=200mm --rate 1Gbps\n"
                "  lanecheck compare --with catalogue:length=300mm --rate 1.5Gbps\n",
    .run = run_catalogue,
};

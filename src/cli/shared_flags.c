/* The flags that several commands have, and what they stand for. */
#include <stdlib.h>
#include <string.h>

#include "base/os/file.h"
#include "base/os/process.h"
#include "terminal.h"

enum {
    LONGEST_KEY = 4096
};

const flag channel_flags[] = {
    {.name = "--rate",
     .value = "RATE",
     .help = "each lane's rate: 2.5Gbps, or 2.5Gsps for C-PHY",
     .key = "rate"},
    {.name = "--profile",
     .value = "A,B",
     .help = "the limits: built-in names or YAML files (default dphy)",
     .key = "profile"},
    {.name = "--set", .value = "KEY=VALUE", .help = "any key; `lanecheck help keys` lists them"},
    {.name = "--deemphasis",
     .value = "DB",
     .help = "the transmitter's: off, 3.5dB, 7dB or auto",
     .key = "tx.deemphasis"},
    {.name = "--ctle",
     .value = "SHAPE",
     .help = "off, auto or gain=-6dB,zero=1GHz,pole1=2GHz,pole2=9GHz",
     .key = "rx.ctle"},
    {.name = "--dfe",
     .value = "TAPS",
     .help = "the receiver's DFE taps: a count, or auto",
     .key = "rx.dfe"},
    {.name = "--corner",
     .value = "typical|worst",
     .help = "the transmitter and receiver to assume (default typical)",
     .key = "corner"},
    {.name = "--no-eye",
     .help = "judge the masks alone, which is quicker",
     .key = "checks",
     .implied = "masks"},
    {.name = "--waive",
     .value = "ID,ID",
     .help = "accept these checks if they fail; ID=REASON gives a reason",
     .key = "waive"},
    {.name = "--strict",
     .help = "count a skipped check, or a pass with a caveat, as incomplete",
     .key = "strict",
     .implied = "true"},
    {.name = "--jobs", .value = "N", .help = "cores to use (default all)"},
    {0},
};

const flag segment_flags[] = {
    {.name = "--profile",
     .value = "NAME",
     .help = "with cphy, models have trios instead of pairs",
     .key = "profile"},
    {.name = "--set", .value = "KEY=VALUE", .help = "any key; `lanecheck help keys` lists them"},
    {.name = "--jobs", .value = "N", .help = "cores to use (default all)"},
    {0},
};

const flag json_flags[] = {
    {.name = "--json", .help = "print JSON in place of text"},
    {0},
};

const flag out_flags[] = {
    {.name = "--out",
     .value = "DIR",
     .help = "write report.html, plots, CSV, JSON and JUnit there"},
    {.name = "--plot-format",
     .value = "svg|png",
     .help = "the format of the plots in --out (default svg)"},
    {.name = "--baseline",
     .value = "FILE",
     .help = "show what changed since this earlier results.jsonl",
     .only_once = true},
    {.name = "--max-regression",
     .value = "DB",
     .help = "fail if a margin fell by more than this, or a verdict worsened"},
    {0},
};

bool arguments_plot_format(const arguments *typed, lc_plot_format *format)
{
    static const char *const names[] = {"svg", "png", NULL};
    int place = LC_PLOT_SVG;
    const bool known = arguments_word(typed, "--plot-format", names, &place);
    *format = (lc_plot_format)place;
    return known;
}

lc_format arguments_format(const arguments *typed)
{
    if (arguments_has(typed, "--json")) {
        return LC_FORMAT_JSON;
    }
    const char *no_colour = getenv("NO_COLOR");
    return os_is_terminal(stdout) && !(no_colour && *no_colour) ? LC_FORMAT_COLOUR : LC_FORMAT_TEXT;
}

static bool set_key(lc_channel *channel, const char *key, const char *value)
{
    lc_error error;
    const bool set = lc_channel_set(channel, key, value, &error) == LC_OK;
    if (!set) {
        complain_of(&error);
    }
    return set;
}

static bool set_pair(lc_channel *channel, const char *pair)
{
    const char *equals = strchr(pair, '=');
    if (!equals) {
        complain("--set cannot be '%s'; it takes KEY=VALUE, such as tx.swing=200mV", pair);
        return false;
    }
    char key[LONGEST_KEY];
    (void)snprintf(key, sizeof key, "%.*s", (int)(equals - pair), pair);
    return set_key(channel, key, equals + 1);
}

/* A second --profile or --waive adds to the first, so that nothing asked for is dropped. */
static bool set_list(lc_channel *channel, const arguments *typed, const flag *kind)
{
    const char *opening = strcmp(kind->name, "--waive") == 0 ? "+" : ""; /* to a file's own */
    size_t size = strlen(opening) + 1;
    for (size_t i = 0; i < typed->flag_count; i++) {
        size += typed->flags[i].value ? strlen(typed->flags[i].value) + 1 : 0;
    }
    char *list = calloc(size, 1);
    if (!list) {
        complain("out of memory");
        return false;
    }
    char *end = list;
    for (size_t i = 0; i < typed->flag_count; i++) {
        if (typed->flags[i].value && typed->flags[i].flag == kind) {
            end += snprintf(end, size - (size_t)(end - list), "%s%s", end == list ? opening : ",",
                            typed->flags[i].value);
        }
    }
    const bool set = set_key(channel, kind->key, list);
    free(list);
    return set;
}

static bool apply_flag(lc_channel *channel, const arguments *typed, const typed_flag *given)
{
    const flag *kind = given->flag;
    if (strcmp(kind->name, "--set") == 0) {
        return set_pair(channel, given->value);
    }
    if (strcmp(kind->name, "--profile") == 0 || strcmp(kind->name, "--waive") == 0) {
        return set_list(channel, typed, kind);
    }
    return !kind->key || set_key(channel, kind->key, given->value ? given->value : kind->implied);
}

/* A key parted from its segment or its --set by a space would be looked for as a file. */
static bool has_stray_key(const arguments *typed, size_t segment_count)
{
    for (size_t i = 0; i < segment_count; i++) {
        const char *word = typed->words[i];
        if (word[strcspn(word, "=/")] == '=' && !strchr(word, ':') &&
            os_path_info(word).kind == OS_MISSING) {
            complain("there is no file '%s'; a segment's keys follow its colon with no spaces, as "
                     "in cable:length=6in,z=90ohm, and any other key needs its own --set",
                     word);
            return true;
        }
    }
    return false;
}

lc_channel *arguments_channel(const arguments *typed, size_t segment_count)
{
    if (has_stray_key(typed, segment_count)) {
        return NULL;
    }
    if (arguments_has(typed, "--plot-format") && !arguments_has(typed, "--out")) {
        warn("--plot-format does nothing without --out DIR, where the plots are written");
    }
    lc_error error;
    lc_channel *channel = NULL;
    bool whole = lc_channel_create(&channel, &error) == LC_OK;
    for (size_t i = 0; whole && i < segment_count; i++) {
        whole = lc_channel_add(channel, typed->words[i], &error) == LC_OK;
    }
    if (!whole) {
        complain_of(&error);
    }
    for (size_t i = 0; whole && i < typed->flag_count; i++) {
        whole = apply_flag(channel, typed, &typed->flags[i]);
    }
    if (!whole) {
        lc_channel_free(channel);
    }
    return whole ? channel : NULL;
}

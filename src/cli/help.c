#include "help.h"

#include <stdio.h>
#include <string.h>

#include "base/text/words.h"
#include "key_help.h"
#include "terminal.h"

enum {
    PARAGRAPH_WIDTH = 96
};

static const char OVERVIEW_HEAD[] =
    "lanecheck says whether a MIPI D-PHY or C-PHY channel will work, by how much, and what to "
    "change.\n"
    "\n"
    "Usage:\n"
    "  lanecheck COMMAND [SEGMENT...] [FLAGS]\n"
    "\n"
    "Commands:\n";

static const char OVERVIEW_TAIL[] =
    "\n"
    "Segments, from transmitter to receiver:\n"
    "  FILE[:key=value,...]   a Touchstone file, such as flex.s4p:flip,length=80mm\n"
    "  BOARD.kicad_pcb[:...]  a routed KiCad board, such as carrier.kicad_pcb:from=J1\n"
    "  MODEL:key=value,...    trace, via, ffc, fpc, coax, cable, connector, choke, shunt, series,\n"
    "                         stub, skew, reference, or a name from `lanecheck catalogue`\n"
    "  CHANNEL.yaml           a channel file, instead of all the segments\n"
    "\n"
    "Examples:\n"
    "  lanecheck check board.s8p via.s8p flex.s8p --rate 2.5Gbps --profile agilex3 --out report\n"
    "  lanecheck check trace:length=100mm cable:length=6in,loss=1.6dB@750MHz --rate 1.5Gbps\n"
    "  lanecheck compare board.s8p _ --with cables/*.s8p --rate 2.5Gbps\n"
    "\n"
    "Exit codes:\n"
    "  0  pass\n"
    "  1  fail\n"
    "  2  bad input or usage\n"
    "  3  incomplete: the data cannot tell\n"
    "\n"
    "More:\n"
    "  lanecheck help COMMAND   its flags and examples\n"
    "  lanecheck help MODEL     its keys and their defaults\n"
    "  lanecheck help keys      every key of segments, channel files and --set\n"
    "  lanecheck --version\n";

static exit_code finish(void)
{
    return finish_printing() ? EXIT_PASS : EXIT_BAD_INPUT;
}

const command *find_command(const char *name)
{
    suggestion search = {.typed = name};
    for (size_t i = 0; commands[i]; i++) {
        if (strcmp(commands[i]->name, name) == 0) {
            return commands[i];
        }
        suggestion_offer(&search, commands[i]->name);
    }
    if (*name == '-') {
        complain("the command comes before %s, as in `lanecheck check`; see `lanecheck --help`",
                 name);
    } else if (strcmp(name, "keys") == 0) {
        complain("there is no command 'keys'; did you mean `lanecheck help keys`?");
    } else if (search.best || strpbrk(name, ".:")) {
        complain("there is no command '%s'; did you mean `lanecheck %s%s%s`?", name,
                 search.best ? search.best : "check", search.best ? "" : " ",
                 search.best ? "" : name);
    } else {
        complain("there is no command '%s'; `lanecheck --help` lists them", name);
    }
    return NULL;
}

exit_code help_overview(void)
{
    printf("%s", OVERVIEW_HEAD);
    for (size_t i = 0; commands[i]; i++) {
        printf("  %-10s%s\n", commands[i]->name, commands[i]->summary);
    }
    printf("%s", OVERVIEW_TAIL);
    return finish();
}

static void print_paragraph(const char *text)
{
    size_t column = 0;
    while (*(text += strspn(text, " "))) {
        const size_t length = strcspn(text, " ");
        const bool wraps = column > 0 && column + 1 + length > PARAGRAPH_WIDTH;
        printf("%s%.*s", wraps ? "\n" : column > 0 ? " " : "", (int)length, text);
        column = wraps || column == 0 ? length : column + 1 + length;
        text += length;
    }
    printf("\n");
}

exit_code help_command(const command *chosen)
{
    printf("lanecheck %s: %s\n\nUsage:\n  lanecheck %s %s\n", chosen->name, chosen->summary,
           chosen->name, chosen->usage);
    if (strstr(chosen->usage, "SEGMENT")) {
        printf("\nA SEGMENT is FILE[:key=value,...] or MODEL:key=value,...; see `lanecheck help "
               "keys`.\n");
    }
    if (chosen->details) {
        printf("\n");
        print_paragraph(chosen->details);
    }
    for (size_t i = 0; command_flag_at(chosen, i); i++) {
        const flag *next = command_flag_at(chosen, i);
        char typed[64];
        (void)snprintf(typed, sizeof typed, "%s %s", next->name, next->value ? next->value : "");
        printf("%s  %-24s  %s\n", i == 0 ? "\nFlags:\n" : "", typed, next->help);
    }
    printf("\nExamples:\n%s", chosen->examples);
    return finish();
}

/* For shell completion: the commands, or one's flags. */
static exit_code print_words(const command *chosen)
{
    for (size_t i = 0; chosen ? command_flag_at(chosen, i) != NULL : commands[i] != NULL; i++) {
        printf("%s\n", chosen ? command_flag_at(chosen, i)->name : commands[i]->name);
    }
    return finish();
}

exit_code help_topic(int count, char **words)
{
    const bool for_completion = count > 0 && strcmp(words[0], "--words") == 0;
    const char *topic = count > for_completion ? words[for_completion] : NULL;
    if (!topic || (!for_completion && strcmp(topic, "help") == 0)) {
        return for_completion ? print_words(NULL) : help_overview();
    }
    if (!for_completion && strcmp(topic, "keys") == 0) {
        lc_error error;
        char *text = NULL;
        return print_made(lc_keys_text(&text, &error), &text, &error) ? EXIT_PASS : EXIT_BAD_INPUT;
    }
    if (!for_completion && print_model_keys(topic)) {
        return finish();
    }
    const command *chosen = find_command(topic);
    if (!chosen) {
        return EXIT_BAD_INPUT;
    }
    return for_completion ? print_words(chosen) : help_command(chosen);
}

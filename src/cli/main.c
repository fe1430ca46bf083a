#include <stdio.h>
#include <string.h>

#include "base/os/pages.h"
#include "base/os/process.h"
#include "check_command.h"
#include "file_commands.h"
#include "help.h"
#include "jobs.h"
#include "solve_command.h"
#include "study_command.h"
#include "terminal.h"
#include "waiting.h"

const command *const commands[] = {
    &check_command,    &eye_command,    &compare_command,  &batch_command,     &sweep_command,
    &solve_command,    &budget_command, &info_command,     &cascade_command,   &convert_command,
    &assemble_command, &merge_command,  &profiles_command, &catalogue_command, NULL};

static bool asks_for_help(int count, char **words)
{
    for (int i = 0; i < count && strcmp(words[i], "--") != 0; i++) {
        if (strcmp(words[i], "--help") == 0 || strcmp(words[i], "-h") == 0) {
            return true;
        }
    }
    return false;
}

static exit_code run(const command *chosen, int count, char **words)
{
    arguments typed;
    exit_code code = EXIT_BAD_INPUT;
    if (arguments_parse(chosen, count, words, &typed) && jobs_choose(&typed)) {
        code = chosen->run(&typed);
    }
    waiting_stop();
    arguments_free(&typed);
    return code;
}

static exit_code dispatch(int count, char **words)
{
    if (count == 0) {
        (void)help_overview();
        return EXIT_BAD_INPUT;
    }
    if (strcmp(words[0], "--version") == 0 || strcmp(words[0], "version") == 0) {
        printf("lanecheck %s\n", lc_version());
        return finish_printing() ? EXIT_PASS : EXIT_BAD_INPUT;
    }
    if (strcmp(words[0], "help") == 0 || asks_for_help(1, words)) {
        return help_topic(count - 1, words + 1);
    }
    const command *chosen = find_command(words[0]);
    if (!chosen) {
        return EXIT_BAD_INPUT;
    }
    return asks_for_help(count, words) ? help_command(chosen) : run(chosen, count - 1, words + 1);
}

int main(int count, char **words)
{
    jobs_start(words);
    os_reuse_freed_pages();
    words = os_start_program(&count, words);
    return (int)(words ? dispatch(count - 1, words + 1) : complain("out of memory"));
}

/* The output of `lanecheck help`, and finding a command by its name. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "command.h"

/* Complains, and returns NULL, if there is no such command. */
const command *find_command(const char *name);

exit_code help_overview(void);
exit_code help_command(const command *chosen);
/* The words after "lanecheck help". */
exit_code help_topic(int count, char **words);

#endif

/* The commands that show or write what a file holds. */
#ifndef CLI_FILE_COMMANDS_H
#define CLI_FILE_COMMANDS_H

#include "command.h"

extern const command info_command, cascade_command, convert_command, assemble_command,
    profiles_command, catalogue_command;

#endif

/* The commands `solve` and `budget`, which search for a value that passes. */
#ifndef CLI_SOLVE_COMMAND_H
#define CLI_SOLVE_COMMAND_H

#include "command.h"

extern const command solve_command, budget_command;

#endif

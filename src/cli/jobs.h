/* How many threads the program uses. */
#ifndef CLI_JOBS_H
#define CLI_JOBS_H

#include "command.h"

/* For main() to call before all else, with its own arguments. It may start the program again. */
void jobs_start(char *const *words);

/* Follows --jobs, as far as an address-space limit allows. Prints why not, if it fails. */
bool jobs_choose(const arguments *typed);

#endif

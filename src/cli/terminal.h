/* Results to standard output; warnings and errors to standard error, with users' text made safe. */
#ifndef CLI_TERMINAL_H
#define CLI_TERMINAL_H

#include "base/os/compiler.h"
#include "command.h"

/* Both return EXIT_BAD_INPUT. */
exit_code complain(const char *format, ...) __attribute__((format(PRINTF_DIALECT, 1, 2)));
exit_code complain_of(const lc_error *error);

void warn(const char *message);
void remark(const char *message);

/* Prints and frees what a call made, or complains of its failure. False if it failed or standard
 * output could not take it. */
bool print_made(lc_status status, char **text, const lc_error *error);
/* False, with a complaint, if standard output could not take it. */
bool print_text(const char *text);

/* The same for what has been printed by other means. */
bool finish_printing(void);

#endif

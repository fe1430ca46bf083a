/* A line that counts the seconds of a long wait, on standard error if that is a terminal. */
#ifndef CLI_WAITING_H
#define CLI_WAITING_H

/* Takes the place of any earlier line, and draws nothing in the first second. `doing` is such as
 * "searching for fixes"; with NULL, it only acknowledges Ctrl-C. */
void waiting_start(const char *doing);
/* Clears the line, if there is one. All of terminal.h calls this before it prints. */
void waiting_stop(void);

#endif

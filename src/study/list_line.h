/* One line of a --list file. */
#ifndef STUDY_LIST_LINE_H
#define STUDY_LIST_LINE_H

#include "base/error.h"

/* Cuts `*line` down to its entry, which may be empty. Quotes around the entry are dropped, as is a
 * comment, which starts with a # at the start or after a blank. A line that names an existing file,
 * beside `list` or in the current folder, is left whole. */
lc_status list_line_trim(const char *list, char **line, lc_error *error);

#endif

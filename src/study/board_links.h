/* A KiCad board in a study stands for each of its links. */
#ifndef STUDY_BOARD_LINKS_H
#define STUDY_BOARD_LINKS_H

#include "base/notes.h"

/* If `text` is a board with several links, adds a segment's text for each, and returns true. Any
 * other text, and a board that cannot be read, is left for its own check to judge. */
bool board_expand_links(const char *text, notes *segments);

/* Whether the file is a board that has a MIPI link, or cannot be read. */
bool board_is_worth_checking(const char *path);

#endif

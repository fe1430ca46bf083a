/* The keys of a KiCad board. */
#ifndef CHANNEL_DESCRIPTION_BOARD_KEYS_H
#define CHANNEL_DESCRIPTION_BOARD_KEYS_H

#include "model/model.h"

/* A board is a model that also has a path. */
extern const model_kind board_kind;

/* One entry of parts=FL*=choke:z=90ohm:r=2ohm+D1=esd.s2p. */
typedef struct part_entry {
    const char *pattern;
    const char *segment; /* as segment_parse() takes it */
} part_entry;

/* Reads the entry at `*text`, and moves past it. False if there is none. A file that is not found
 * from the present folder is taken from beside `board_path`, unless that is NULL. */
bool board_next_part(arena *memory, const char **text, const char *board_path, part_entry *entry);

/* Adds the files that `parts` names. */
void board_list_part_files(const settings *values, const char *board_path, notes *paths);

#endif

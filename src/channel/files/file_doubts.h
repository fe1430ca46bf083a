/* A file's flaws and coarse steps, kept as source_doubts through interpolation and writing. */
#ifndef CHANNEL_FILES_FILE_DOUBTS_H
#define CHANNEL_FILES_FILE_DOUBTS_H

#include "channel/files/file_network.h"

/* Adds what its flaws spoil and, if its samples are to be interpolated, what they are too coarse
 * for. */
void file_record_doubts(const file_network *file, bool is_interpolated, source_doubts *doubts);

/* The other way: lists the bands that `doubts` rule out among `flaws`. */
void flaws_add_doubts(flaw_list *flaws, const source_doubts *doubts);

#endif

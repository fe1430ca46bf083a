/* File names. Texts returned live in `memory`. */
#ifndef BASE_IO_PATH_H
#define BASE_IO_PATH_H

#include "base/notes.h"

bool path_exists(const char *path);
bool path_is_folder(const char *path);
/* Standard input ("-"), a pipe or a device: what cannot be read twice. */
bool path_is_stream(const char *path);
/* Whether both exist and are one file, by whatever links. */
bool path_same_file(const char *first, const char *second);
/* The one of `inputs` (which may be NULL) that writing to `path` would overwrite, or NULL.
 * "-" is standard output as `path`, and standard input among `inputs`. */
const char *path_among_inputs(const char *path, const notes *inputs);

/* 2 if it starts with a drive, as "C:\a", "C:/a" and on Windows "C:a" do, and else 0. That colon
 * starts no keys. */
size_t path_drive_length(const char *path);
/* "a/flex.s4p" gives "flex.s4p", and "a/" gives "". It points into `path`. */
const char *path_name(const char *path);
/* "a/flex.s4p.gz" gives "flex". */
const char *path_stem(arena *memory, const char *path);
/* `path` as seen from the folder that holds `file`; an absolute one is kept. On every system
 * its folders may be parted by backslashes, so that a file written on Windows opens anywhere. */
const char *path_beside(arena *memory, const char *file, const char *path);
/* Ignoring letter case; `ending` includes its dot. */
bool path_ends_with(const char *path, const char *ending);

/* Of a path at the start of "PATH,key=value,flag". A comma is part of it unless a key could follow,
 * as folders have names such as "Acme, Inc". */
size_t path_value_length(const char *value);

#endif

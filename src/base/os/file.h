/* Files and folders. Like all of base/os, a function that fails returns false or NULL and leaves
 * the cause in errno, for error_system(). Streams are binary, and no child process inherits one.
 * Paths are UTF-8 on Windows too. Each function is defined twice, in posix/ and in windows/. */
#ifndef BASE_OS_FILE_H
#define BASE_OS_FILE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "base/os/listing.h"

/* The characters that part a path's folders. '/' is one on every system. Where there are
 * drives, "D:name" is in the current folder of D. */
#ifdef _WIN32
#define OS_SEPARATORS "/\\"
#define OS_HAS_DRIVES true
#else
#define OS_SEPARATORS "/"
#define OS_HAS_DRIVES false
#endif

typedef enum os_file_kind {
    OS_MISSING,
    OS_REGULAR,
    OS_FOLDER,
    OS_DEVICE /* or a pipe */
} os_file_kind;

typedef struct os_file_info {
    os_file_kind kind;
    uint64_t size;
    uint64_t volume, index; /* together, the file's identity */
    unsigned permissions;
} os_file_info;

/* Follows links. */
os_file_info os_path_info(const char *path);
os_file_info os_stream_info(FILE *stream);

typedef enum os_open_mode {
    OS_READ,
    OS_CREATE,  /* to read and write; fails with EEXIST if the path is taken */
    OS_IN_PLACE /* to write to a device or pipe */
} os_open_mode;

FILE *os_open(const char *path, os_open_mode mode);
/* To read and write a file that vanishes when it is closed. Sets `*folder` to where it is made. */
FILE *os_open_temporary(const char **folder);
/* The open descriptor that a name such as "-" or "/dev/stdout" stands for as an output, or -1. */
int os_output_descriptor(const char *path);
/* To write to a duplicate of the descriptor. */
FILE *os_open_descriptor(int descriptor);

/* These four bypass the stream's buffer. os_read() sets `*count` to 0 only at the end of the file.
 * Threads may share a stream through the other three. */
bool os_read(FILE *stream, void *bytes, size_t capacity, size_t *count);
bool os_read_at(FILE *stream, void *bytes, size_t count, int64_t offset);
bool os_write_at(FILE *stream, const void *bytes, size_t count, int64_t offset);
bool os_truncate(FILE *stream, int64_t size);

/* Makes the file `path` if it is missing, and locks it until os_unlock() removes it or the process
 * ends in any way. Fails with EAGAIN while another holds it. On a file system that has no locks,
 * it succeeds without one. */
FILE *os_lock(const char *path);
void os_unlock(FILE *lock, const char *path);

bool os_is_writable(const char *path);
/* Does nothing on a file system that has no permissions. */
void os_set_permissions(FILE *stream, unsigned permissions);
/* The target of a symbolic link, or else a copy of `path`. The caller frees it. */
char *os_follow_link(const char *path);

/* Replaces any file at `to`: in one step, except on Windows while that file is open. */
bool os_rename(const char *from, const char *to);
bool os_hard_link(const char *from, const char *to);
bool os_remove(const char *path);
bool os_make_folder(const char *path);
bool os_remove_empty_folder(const char *path);

/* After a failure the listing is empty. */
bool os_list_folder(const char *path, os_listing *listing);
/* The paths that a word of the command line matches with its * and ?, on a system whose shell
 * leaves that to the program. Elsewhere there are none. */
bool os_expand_wildcards(const char *word, os_listing *paths);

#endif

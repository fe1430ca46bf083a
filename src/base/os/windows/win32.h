/* Between this library's conventions (UTF-8, errno, streams) and Win32's (UTF-16, GetLastError(),
 * handles). A function that returns text allocates it, or returns NULL with errno set. */
#ifndef BASE_OS_WINDOWS_WIN32_H
#define BASE_OS_WINDOWS_WIN32_H

#include <stdbool.h>
#include <stdio.h>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

wchar_t *win32_wide(const char *text);
char *win32_narrow(const wchar_t *text);
/* Absolute, and in the \\?\ form if it is too long for the usual one. */
wchar_t *win32_path(const char *path);

/* Returns whether a call succeeded, and if not sets errno from GetLastError(). */
bool win32_check(BOOL succeeded);

HANDLE win32_handle(FILE *stream);
/* As CreateFileW(), but sets errno. As on POSIX, a folder can be opened, and a file can be renamed
 * or removed while it is open. */
HANDLE win32_open(const char *path, DWORD access, DWORD disposition, DWORD flags);

/* The folder for temporary files. The text belongs to the calling thread. */
const char *win32_temporary_folder(void);
enum {
    WIN32_PATH_SIZE = 4096
};
/* Makes a new file there, to read and write, and gives its path. */
HANDLE win32_open_temporary(DWORD flags, char path[WIN32_PATH_SIZE]);

#endif

#include "base/os/windows/win32.h"

#include <errno.h>
#include <io.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "base/common.h"

enum {
    LONGEST_USUAL_PATH = MAX_PATH - 13, /* a folder must leave room for an 8.3 name */
    TEMPORARY_NAMES = 10000
};

bool win32_check(BOOL succeeded)
{
    static const struct {
        DWORD code;
        int number;
    } causes[] = {{ERROR_FILE_NOT_FOUND, ENOENT},
                  {ERROR_PATH_NOT_FOUND, ENOENT},
                  {ERROR_INVALID_DRIVE, ENOENT},
                  {ERROR_BAD_NETPATH, ENOENT},
                  {ERROR_BAD_NET_NAME, ENOENT},
                  {ERROR_BAD_PATHNAME, ENOENT},
                  {ERROR_INVALID_NAME, EILSEQ},
                  {ERROR_NO_UNICODE_TRANSLATION, EILSEQ},
                  {ERROR_FILENAME_EXCED_RANGE, ENAMETOOLONG},
                  {ERROR_ACCESS_DENIED, EACCES},
                  {ERROR_WRITE_PROTECT, EROFS},
                  {ERROR_SHARING_VIOLATION, EBUSY},
                  {ERROR_LOCK_VIOLATION, EBUSY},
                  {ERROR_FILE_EXISTS, EEXIST},
                  {ERROR_ALREADY_EXISTS, EEXIST},
                  {ERROR_DIRECTORY, ENOTDIR},
                  {ERROR_DIR_NOT_EMPTY, ENOTEMPTY},
                  {ERROR_NOT_SAME_DEVICE, EXDEV},
                  {ERROR_DISK_FULL, ENOSPC},
                  {ERROR_HANDLE_DISK_FULL, ENOSPC},
                  {ERROR_NOT_ENOUGH_MEMORY, ENOMEM},
                  {ERROR_OUTOFMEMORY, ENOMEM},
                  {ERROR_TOO_MANY_OPEN_FILES, EMFILE},
                  {ERROR_BAD_EXE_FORMAT, ENOEXEC},
                  {ERROR_BROKEN_PIPE, EPIPE},
                  {ERROR_NO_DATA, EPIPE}};
    if (succeeded) {
        return true;
    }
    const DWORD code = GetLastError();
    errno = EIO;
    for (size_t i = 0; i < COUNT_OF(causes); i++) {
        errno = causes[i].code == code ? causes[i].number : errno;
    }
    return false;
}

wchar_t *win32_wide(const char *text)
{
    const int count = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, NULL, 0);
    wchar_t *wide = win32_check(count) ? calloc((size_t)count, sizeof *wide) : NULL;
    if (wide) {
        MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, count);
    }
    return wide;
}

char *win32_narrow(const wchar_t *text)
{
    const int count = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *narrow = win32_check(count) ? malloc((size_t)count) : NULL;
    if (narrow) {
        WideCharToMultiByte(CP_UTF8, 0, text, -1, narrow, count, NULL, NULL);
    }
    return narrow;
}

/* C:\a becomes \\?\C:\a, and \\server\a becomes \\?\UNC\server\a. */
static wchar_t *long_form(const wchar_t *full)
{
    const bool is_share = full[0] == L'\\';
    const wchar_t *start = is_share ? L"\\\\?\\UNC" : L"\\\\?\\";
    const size_t size = wcslen(start) + wcslen(full) + 1;
    wchar_t *path = calloc(size, sizeof *path);
    if (path) {
        wcscpy_s(path, size, start);
        wcscat_s(path, size, full + is_share);
    }
    return path;
}

static wchar_t *full_path(const wchar_t *path)
{
    const DWORD size = GetFullPathNameW(path, 0, NULL, NULL);
    wchar_t *full = win32_check(size > 0) ? calloc(size, sizeof *full) : NULL;
    if (full) {
        GetFullPathNameW(path, size, full, NULL);
    }
    return full;
}

wchar_t *win32_path(const char *path)
{
    errno = ENOENT;
    wchar_t *typed = *path ? win32_wide(path) : NULL;
    wchar_t *full = typed ? full_path(typed) : NULL;
    free(typed);
    if (!full || wcslen(full) <= LONGEST_USUAL_PATH || wcsncmp(full, L"\\\\?\\", 4) == 0) {
        return full;
    }
    wchar_t *extended = long_form(full);
    free(full);
    return extended;
}

HANDLE win32_handle(FILE *stream)
{
    return (HANDLE)_get_osfhandle(_fileno(stream)); /* NOLINT(performance-no-int-to-ptr) */
}

HANDLE win32_open(const char *path, DWORD access, DWORD disposition, DWORD flags)
{
    wchar_t *wide = win32_path(path);
    if (!wide) {
        return INVALID_HANDLE_VALUE;
    }
    HANDLE file = CreateFileW(wide, access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                              NULL, disposition, flags | FILE_FLAG_BACKUP_SEMANTICS, NULL);
    (void)win32_check(file != INVALID_HANDLE_VALUE);
    free(wide);
    return file;
}

const char *win32_temporary_folder(void)
{
    static _Thread_local char folder[3 * (MAX_PATH + 1)];
    wchar_t wide[MAX_PATH + 1] = L".";
    const DWORD length = GetEnvironmentVariableW(L"TMPDIR", wide, COUNT_OF(wide));
    if (length == 0 || length >= COUNT_OF(wide)) {
        GetTempPathW(COUNT_OF(wide), wide);
    }
    WideCharToMultiByte(CP_UTF8, 0, wide, -1, folder, sizeof folder, NULL, NULL);
    return folder;
}

HANDLE win32_open_temporary(DWORD flags, char path[WIN32_PATH_SIZE])
{
    static atomic_uint made;
    for (int attempt = 0;; attempt++) {
        snprintf(path, WIN32_PATH_SIZE, "%s/lanecheck-%lu-%u", win32_temporary_folder(),
                 GetCurrentProcessId(), made++);
        HANDLE file = win32_open(path, GENERIC_READ | GENERIC_WRITE, CREATE_NEW,
                                 flags | FILE_ATTRIBUTE_TEMPORARY);
        if (file != INVALID_HANDLE_VALUE || errno != EEXIST || attempt == TEMPORARY_NAMES) {
            return file;
        }
    }
}

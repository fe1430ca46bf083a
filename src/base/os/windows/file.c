#include "base/os/file.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "base/os/windows/win32.h"

enum {
    MOST_AT_ONCE = 1 << 30, /* Win32 counts bytes in 32 bits */
    RENAME_TRIES = 10,
    RENAME_PAUSE_MS = 30
};

/* The path with every link followed, in the \\?\ form. */
static char *final_path(HANDLE file)
{
    const DWORD size = GetFinalPathNameByHandleW(file, NULL, 0, 0);
    wchar_t *wide = win32_check(size > 0) ? calloc(size + 1, sizeof *wide) : NULL;
    char *path = wide && win32_check(GetFinalPathNameByHandleW(file, wide, size + 1, 0) > 0)
                     ? win32_narrow(wide)
                     : NULL;
    free(wide);
    return path;
}

/* Some network drives give every file the index 0, which would make them all one file. */
static uint64_t index_of(HANDLE file, const BY_HANDLE_FILE_INFORMATION *facts)
{
    uint64_t index = (uint64_t)facts->nFileIndexHigh << 32 | facts->nFileIndexLow;
    char *path = index == 0 || index == UINT64_MAX ? final_path(file) : NULL;
    if (path) {
        index = XXH3_64bits(path, strlen(path));
    }
    free(path);
    return index;
}

static os_file_info info_of(HANDLE file)
{
    if (file == INVALID_HANDLE_VALUE) {
        return (os_file_info){.kind = OS_MISSING};
    }
    BY_HANDLE_FILE_INFORMATION facts;
    if (GetFileType(file) != FILE_TYPE_DISK || !GetFileInformationByHandle(file, &facts)) {
        return (os_file_info){.kind = OS_DEVICE};
    }
    const bool is_folder = facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
    return (os_file_info){
        .kind = is_folder ? OS_FOLDER : OS_REGULAR,
        .size = is_folder ? 0 : (uint64_t)facts.nFileSizeHigh << 32 | facts.nFileSizeLow,
        .volume = facts.dwVolumeSerialNumber,
        .index = index_of(file, &facts)};
}

os_file_info os_path_info(const char *path)
{
    HANDLE file = win32_open(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, 0);
    const os_file_info info = info_of(file);
    if (file != INVALID_HANDLE_VALUE) {
        CloseHandle(file);
    }
    return info;
}

os_file_info os_stream_info(FILE *stream)
{
    errno = EBADF;
    return info_of(win32_handle(stream));
}

static FILE *stream_on(HANDLE file, const char *mode)
{
    if (file == INVALID_HANDLE_VALUE) {
        return NULL;
    }
    const int descriptor = _open_osfhandle((intptr_t)file, _O_BINARY | _O_NOINHERIT);
    if (descriptor < 0) {
        CloseHandle(file);
        return NULL;
    }
    FILE *stream = _fdopen(descriptor, mode);
    if (!stream) {
        _close(descriptor);
    }
    return stream;
}

FILE *os_open(const char *path, os_open_mode mode)
{
    static const struct {
        DWORD access, disposition;
        const char *letters;
    } modes[] = {[OS_READ] = {GENERIC_READ, OPEN_EXISTING, "rb"},
                 [OS_CREATE] = {GENERIC_READ | GENERIC_WRITE, CREATE_NEW, "w+b"},
                 [OS_IN_PLACE] = {GENERIC_WRITE, OPEN_EXISTING, "wb"}};
    if (mode == OS_IN_PLACE && os_path_info(path).kind == OS_FOLDER) {
        errno = EISDIR;
        return NULL;
    }
    return stream_on(win32_open(path, modes[mode].access, modes[mode].disposition, 0),
                     modes[mode].letters);
}

FILE *os_open_temporary(const char **folder)
{
    char path[WIN32_PATH_SIZE];
    *folder = win32_temporary_folder();
    return stream_on(win32_open_temporary(FILE_FLAG_DELETE_ON_CLOSE, path), "w+b");
}

int os_output_descriptor(const char *path)
{
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0) {
        return 1;
    }
    return strcmp(path, "/dev/stderr") == 0 ? 2 : -1;
}

FILE *os_open_descriptor(int descriptor)
{
    HANDLE self = GetCurrentProcess(), copy = INVALID_HANDLE_VALUE;
    HANDLE file = win32_handle(descriptor == 2 ? stderr : stdout);
    return win32_check(DuplicateHandle(self, file, self, &copy, 0, FALSE, DUPLICATE_SAME_ACCESS))
               ? stream_on(copy, "wb")
               : NULL;
}

static DWORD at_once(size_t count)
{
    return count < MOST_AT_ONCE ? (DWORD)count : MOST_AT_ONCE;
}

static OVERLAPPED place_at(int64_t offset)
{
    return (OVERLAPPED){.Offset = (DWORD)offset, .OffsetHigh = (DWORD)(offset >> 32)};
}

bool os_read(FILE *stream, void *bytes, size_t capacity, size_t *count)
{
    DWORD got = 0;
    const bool read =
        win32_check(ReadFile(win32_handle(stream), bytes, at_once(capacity), &got, NULL));
    *count = got;
    return read || errno == EPIPE; /* which is how a pipe ends */
}

bool os_read_at(FILE *stream, void *bytes, size_t count, int64_t offset)
{
    OVERLAPPED place = place_at(offset);
    DWORD got = 0;
    errno = EIO; /* stands if the file is too short */
    return win32_check(ReadFile(win32_handle(stream), bytes, at_once(count), &got, &place)) &&
           got == count;
}

bool os_write_at(FILE *stream, const void *bytes, size_t count, int64_t offset)
{
    DWORD put = 0;
    for (size_t done = 0; done < count; done += put) {
        OVERLAPPED place = place_at(offset + (int64_t)done);
        if (!win32_check(WriteFile(win32_handle(stream), (const char *)bytes + done,
                                   at_once(count - done), &put, &place))) {
            return false;
        }
    }
    return true;
}

bool os_truncate(FILE *stream, int64_t size)
{
    FILE_END_OF_FILE_INFO end = {.EndOfFile.QuadPart = size};
    return win32_check(
        SetFileInformationByHandle(win32_handle(stream), FileEndOfFileInfo, &end, sizeof end));
}

FILE *os_lock(const char *path)
{
    wchar_t *wide = win32_path(path);
    if (!wide) {
        return NULL;
    }
    HANDLE file = CreateFileW(wide, GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_ALWAYS,
                              FILE_FLAG_DELETE_ON_CLOSE | FILE_FLAG_OPEN_REPARSE_POINT, NULL);
    if (!win32_check(file != INVALID_HANDLE_VALUE) && errno == EBUSY) {
        errno = EAGAIN;
    }
    free(wide);
    return stream_on(file, "r+b");
}

void os_unlock(FILE *lock, const char *path)
{
    (void)path;
    fclose(lock);
}

bool os_is_writable(const char *path)
{
    wchar_t *wide = win32_path(path);
    const bool writable = wide && _waccess(wide, W_OK) == 0;
    free(wide);
    return writable;
}

void os_set_permissions(FILE *stream, unsigned permissions)
{
    (void)stream, (void)permissions;
}

char *os_follow_link(const char *path)
{
    wchar_t *wide = win32_path(path);
    const DWORD attributes = wide ? GetFileAttributesW(wide) : INVALID_FILE_ATTRIBUTES;
    free(wide);
    if (attributes == INVALID_FILE_ATTRIBUTES || !(attributes & FILE_ATTRIBUTE_REPARSE_POINT)) {
        return strdup(path);
    }
    HANDLE file = win32_open(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, 0);
    if (file == INVALID_HANDLE_VALUE) {
        return NULL;
    }
    char *target = final_path(file);
    CloseHandle(file);
    return target;
}

typedef BOOL WINAPI one_path_call(const wchar_t *path);
typedef BOOL two_path_call(const wchar_t *from, const wchar_t *to);

static bool call_on_path(one_path_call *call, const char *path)
{
    wchar_t *wide = win32_path(path);
    const bool done = wide && win32_check(call(wide));
    free(wide);
    return done;
}

static bool call_on_paths(two_path_call *call, const char *from, const char *to)
{
    wchar_t *wide_from = win32_path(from), *wide_to = win32_path(to);
    const bool done = wide_from && wide_to && win32_check(call(wide_from, wide_to));
    free(wide_from);
    free(wide_to);
    return done;
}

static BOOL move_over(const wchar_t *from, const wchar_t *to)
{
    return MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING);
}

static BOOL link_to(const wchar_t *from, const wchar_t *to)
{
    return CreateHardLinkW(to, from, NULL);
}

static BOOL WINAPI make_folder(const wchar_t *path)
{
    return CreateDirectoryW(path, NULL);
}

/* A file that is open cannot be replaced, but it can be moved away if its holders allow that. */
static bool replace_open_file(const char *from, const char *to)
{
    const size_t size = strlen(to) + sizeof ".4294967295.old";
    char *aside = malloc(size);
    if (!aside) {
        return false;
    }
    snprintf(aside, size, "%s.%lu.old", to, GetCurrentThreadId());
    bool replaced = call_on_paths(MoveFileW, to, aside);
    if (replaced) {
        replaced = call_on_paths(move_over, from, to);
        const int cause = errno;
        (void)(replaced ? os_remove(aside) : call_on_paths(MoveFileW, aside, to));
        errno = cause;
    }
    free(aside);
    return replaced;
}

/* Virus scanners and indexers hold a new file for a moment, so a refusal is tried again. */
bool os_rename(const char *from, const char *to)
{
    for (int tries = 1; !call_on_paths(move_over, from, to); tries++) {
        const bool is_held = errno == EACCES || errno == EBUSY;
        if (is_held && os_path_info(to).kind == OS_REGULAR && os_is_writable(to) &&
            replace_open_file(from, to)) {
            break;
        }
        if (!is_held || tries == RENAME_TRIES) {
            return false;
        }
        Sleep(RENAME_PAUSE_MS);
    }
    return true;
}

bool os_hard_link(const char *from, const char *to)
{
    return call_on_paths(link_to, from, to);
}

bool os_remove(const char *path)
{
    return call_on_path(DeleteFileW, path);
}

bool os_make_folder(const char *path)
{
    return call_on_path(make_folder, path);
}

bool os_remove_empty_folder(const char *path)
{
    return call_on_path(RemoveDirectoryW, path);
}

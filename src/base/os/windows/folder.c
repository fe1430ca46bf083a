/* Listing folders, and the wildcards that cmd.exe and PowerShell pass on unexpanded. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/file.h"
#include "base/os/windows/win32.h"

/* The first `length` bytes of `start`, then the other two. */
static char *joined(const char *start, size_t length, const char *middle, const char *end)
{
    const size_t size = length + strlen(middle) + strlen(end) + 1;
    char *text = malloc(size);
    if (text) {
        snprintf(text, size, "%.*s%s%s", (int)length, start, middle, end);
    }
    return text;
}

static bool read_names(const wchar_t *pattern, os_listing *listing)
{
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileW(pattern, &entry);
    if (search == INVALID_HANDLE_VALUE) { /* an empty drive has not even "." */
        return win32_check(GetLastError() == ERROR_FILE_NOT_FOUND);
    }
    bool whole = true;
    do {
        char *name = win32_narrow(entry.cFileName);
        whole = name && os_listing_add(listing, name);
        free(name);
    } while (whole && FindNextFileW(search, &entry));
    whole = whole && win32_check(GetLastError() == ERROR_NO_MORE_FILES);
    FindClose(search);
    return whole;
}

bool os_list_folder(const char *path, os_listing *listing)
{
    *listing = (os_listing){0};
    const size_t length = strlen(path);
    char *pattern = joined(path, length, length > 0 && path[length - 1] != ':' ? "/" : "", "*");
    wchar_t *wide = pattern ? win32_path(pattern) : NULL;
    const bool whole = wide && read_names(wide, listing);
    free(wide);
    free(pattern);
    return os_listing_finish(listing, whole);
}

/* Not FindFirstFileW()'s matching, which tries 8.3 names too, so that *.s4p finds a.s4p_old. */
static bool matches(const wchar_t *pattern, const wchar_t *name)
{
    const wchar_t *after_star = NULL, *tried = NULL;
    while (*name) {
        if (*pattern == L'*') {
            after_star = ++pattern;
            tried = name;
        } else if (*pattern == L'?' ||
                   CompareStringOrdinal(pattern, 1, name, 1, TRUE) == CSTR_EQUAL) {
            pattern++, name++;
        } else if (after_star) {
            pattern = after_star;
            name = ++tried;
        } else {
            return false;
        }
    }
    return pattern[wcsspn(pattern, L"*")] == L'\0';
}

/* As in a POSIX shell, a wildcard does not match a leading dot. */
static bool name_matches(const wchar_t *pattern, const char *name)
{
    wchar_t *wide = name[0] != '.' || pattern[0] == L'.' ? win32_wide(name) : NULL;
    const bool found = wide && matches(pattern, wide);
    free(wide);
    return found;
}

/* Expands the first component that has a wildcard after `settled` bytes, then the others. */
static bool expand(const char *word, size_t settled, os_listing *paths)
{
    const char *wildcard = strpbrk(word + settled, "*?");
    if (!wildcard) {
        return os_path_info(word).kind == OS_MISSING || os_listing_add(paths, word);
    }
    const char *start = wildcard, *end = wildcard + strcspn(wildcard, OS_SEPARATORS);
    while (start > word && !strchr(OS_SEPARATORS, start[-1]) &&
           !(start == word + 2 && word[1] == ':')) {
        start--;
    }
    const size_t length = (size_t)(start - word);
    char *folder = joined(word, length, "", ""),
         *part = joined(start, (size_t)(end - start), "", "");
    wchar_t *pattern = part ? win32_wide(part) : NULL;
    os_listing members = {0};
    bool whole = folder && pattern && (os_list_folder(folder, &members) || errno != ENOMEM);
    for (size_t i = 0; whole && i < members.count; i++) {
        if (name_matches(pattern, members.names[i])) {
            char *path = joined(word, length, members.names[i], end);
            whole = path && expand(path, length + strlen(members.names[i]), paths);
            free(path);
        }
    }
    os_listing_free(&members);
    free(pattern);
    free(part);
    free(folder);
    return whole;
}

bool os_expand_wildcards(const char *word, os_listing *paths)
{
    *paths = (os_listing){0};
    const size_t settled = strncmp(word, "\\\\?\\", 4) == 0 ? 4 : 0;
    return !strpbrk(word + settled, "*?") || os_listing_finish(paths, expand(word, settled, paths));
}

/* Finding and running another program. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "base/common.h"
#include "base/os/file.h"
#include "base/os/process.h"
#include "base/os/windows/win32.h"

enum {
    STREAM_COUNT = 3,
    POLL_MS = 50,
    LONGEST_COMMAND = 32767
};

typedef struct launch {
    wchar_t program[WIN32_PATH_SIZE];
    char command[LONGEST_COMMAND];
    size_t length;
    char input_copy[WIN32_PATH_SIZE]; /* its path, or empty */
} launch;

/* `folders` is a list such as the PATH. Given one, SearchPathW() leaves the current folder out. */
static bool found_in(const wchar_t *folders, const wchar_t *name, launch *job)
{
    const DWORD length =
        folders && *folders
            ? SearchPathW(folders, name, L".exe", COUNT_OF(job->program), job->program, NULL)
            : 0;
    return length > 0 && length < COUNT_OF(job->program);
}

/* Installers put NAME.exe in NAME\bin, and seldom add that to the PATH. */
static bool installed_in(const wchar_t *parent, const wchar_t *name, launch *job)
{
    return parent &&
           swprintf(job->program, COUNT_OF(job->program), L"%ls\\%ls\\bin\\%ls.exe", parent, name,
                    name) > 0 &&
           GetFileAttributesW(job->program) != INVALID_FILE_ATTRIBUTES;
}

static bool find_program(const char *program, launch *job)
{
    wchar_t home[WIN32_PATH_SIZE] = L"";
    GetModuleFileNameW(NULL, home, COUNT_OF(home) - 1);
    wchar_t *last = wcsrchr(home, L'\\');
    if (last) {
        *last = L'\0';
    }
    wchar_t *name = win32_wide(program);
    const bool found = name && (found_in(_wgetenv(L"PATH"), name, job) ||
                                installed_in(_wgetenv(L"ProgramFiles"), name, job) ||
                                installed_in(_wgetenv(L"ProgramFiles(x86)"), name, job) ||
                                installed_in(home, name, job));
    free(name);
    return found;
}

static void put(launch *job, char character, size_t count)
{
    for (; count > 0 && job->length < sizeof job->command; count--) {
        job->command[job->length++] = character;
    }
}

/* As the C run-time parses a command line: backslashes are doubled only before a quote. */
static void put_quoted(launch *job, const char *word)
{
    put(job, '"', 1);
    for (size_t backslashes = 0;; word++) {
        if (*word == '"' || *word == '\0') {
            put(job, '\\', backslashes + (*word == '"'));
        }
        if (*word == '\0') {
            break;
        }
        backslashes = *word == '\\' ? backslashes + 1 : 0;
        put(job, *word, 1);
    }
    put(job, '"', 1);
}

static bool copy_input(launch *job, FILE *input)
{
    HANDLE copy = win32_open_temporary(0, job->input_copy);
    if (copy == INVALID_HANDLE_VALUE) {
        job->input_copy[0] = '\0';
        return false;
    }
    char chunk[1 << 14];
    size_t count = 0;
    DWORD put_count = 0;
    bool whole = true;
    do {
        whole = os_read(input, chunk, sizeof chunk, &count) &&
                win32_check(WriteFile(copy, chunk, (DWORD)count, &put_count, NULL));
    } while (whole && count > 0);
    CloseHandle(copy);
    return whole;
}

static bool rewind_input(FILE *input)
{
    return win32_check(SetFilePointerEx(win32_handle(input), (LARGE_INTEGER){0}, NULL, FILE_BEGIN));
}

/* The copy of the input goes by its bare name, as the child may not cope with its folder's. */
static bool write_command(launch *job, char *const *arguments, FILE *input)
{
    for (; *arguments; arguments++) {
        const bool is_input = strcmp(*arguments, OS_STANDARD_INPUT) == 0;
        if (is_input && !job->input_copy[0] && !(rewind_input(input) && copy_input(job, input))) {
            return false;
        }
        put_quoted(job, is_input ? strrchr(job->input_copy, '/') + 1 : *arguments);
        put(job, arguments[1] ? ' ' : '\0', 1);
    }
    errno = E2BIG;
    return job->length < sizeof job->command && rewind_input(input);
}

/* The child inherits these handles alone, although other threads may be starting children too. */
static bool create(const launch *job, HANDLE handles[STREAM_COUNT], PROCESS_INFORMATION *child)
{
    SIZE_T size = 0;
    InitializeProcThreadAttributeList(NULL, 1, 0, &size);
    STARTUPINFOEXW start = {.StartupInfo = {.cb = sizeof start,
                                            .dwFlags = STARTF_USESTDHANDLES,
                                            .hStdInput = handles[0],
                                            .hStdOutput = handles[1],
                                            .hStdError = handles[2]},
                            .lpAttributeList = malloc(size)};
    wchar_t *command = win32_wide(job->command);
    wchar_t *folder = job->input_copy[0] ? win32_path(win32_temporary_folder()) : NULL;
    bool created = false;
    if (command && start.lpAttributeList &&
        win32_check(InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &size))) {
        created = win32_check(
            UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                                      handles, STREAM_COUNT * sizeof(HANDLE), NULL, NULL) &&
            CreateProcessW(job->program, command, NULL, NULL, TRUE,
                           EXTENDED_STARTUPINFO_PRESENT | CREATE_NO_WINDOW, NULL, folder,
                           &start.StartupInfo, child));
        DeleteProcThreadAttributeList(start.lpAttributeList);
    }
    free(start.lpAttributeList);
    free(folder);
    free(command);
    return created;
}

static bool spawn(const launch *job, FILE *const *streams, PROCESS_INFORMATION *child)
{
    HANDLE self = GetCurrentProcess(), handles[STREAM_COUNT] = {NULL};
    size_t count = 0;
    while (count < STREAM_COUNT &&
           win32_check(DuplicateHandle(self, win32_handle(streams[count]), self, &handles[count], 0,
                                       TRUE, DUPLICATE_SAME_ACCESS))) {
        count++;
    }
    const bool created = count == STREAM_COUNT && create(job, handles, child);
    while (count > 0) {
        CloseHandle(handles[--count]);
    }
    return created;
}

static os_outcome wait_or_kill(const PROCESS_INFORMATION *child, double seconds)
{
    const double deadline = os_seconds() + seconds;
    bool stopped = false;
    while (WaitForSingleObject(child->hProcess, POLL_MS) == WAIT_TIMEOUT) {
        if (!stopped && (os_seconds() > deadline || os_interrupted())) {
            stopped = TerminateProcess(child->hProcess, 1);
        }
    }
    DWORD code = 0;
    GetExitCodeProcess(child->hProcess, &code);
    CloseHandle(child->hThread);
    CloseHandle(child->hProcess);
    return stopped ? OS_STOPPED : code == 0 ? OS_SUCCEEDED : OS_FAILED;
}

os_outcome os_run(char *const *arguments, FILE *input, FILE *output, FILE *messages, double seconds)
{
    launch job = {0};
    if (!find_program(arguments[0], &job)) {
        return OS_NOT_FOUND;
    }
    PROCESS_INFORMATION child = {0};
    const bool started = write_command(&job, arguments, input) &&
                         spawn(&job, (FILE *[]){input, output, messages}, &child);
    const int cause = errno;
    const os_outcome outcome = started ? wait_or_kill(&child, seconds) : OS_NOT_STARTED;
    if (job.input_copy[0]) {
        os_remove(job.input_copy);
    }
    errno = cause;
    return outcome;
}

#include "base/os/process.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/windows/win32.h"

#include <shellapi.h>

enum {
    OUTPUT_BUFFER_BYTES = 1 << 16
};

void os_restart(char *const *words)
{
    (void)words;
}

long os_process_id(void)
{
    return (long)GetCurrentProcessId();
}

void os_set_environment(const char *name, const char *value)
{
    wchar_t *wide_name = win32_wide(name), *wide_value = win32_wide(value);
    if (wide_name && wide_value) {
        _wputenv_s(wide_name, wide_value);
    }
    free(wide_name);
    free(wide_value);
}

void os_describe_errno(char *text, size_t size)
{
    const int number = errno;
    if (number == EBUSY) {
        snprintf(text, size, "another program has it open; close it there");
    } else if (number == EILSEQ) {
        snprintf(text, size, "no such file, and Windows allows none of < > : \" | ? * in a name");
    } else if (strerror_s(text, size, number) != 0) {
        snprintf(text, size, "error %d", number);
    }
}

double os_seconds(void)
{
    LARGE_INTEGER now, rate;
    QueryPerformanceCounter(&now);
    QueryPerformanceFrequency(&rate);
    return (double)now.QuadPart / (double)rate.QuadPart;
}

bool os_is_terminal(FILE *stream)
{
    /* Wine's console accepts the mode, and then prints the sequences as text. */
    const bool is_wine = GetProcAddress(GetModuleHandleW(L"ntdll"), "wine_get_version") != NULL;
    DWORD mode = 0;
    return !is_wine && GetConsoleMode(win32_handle(stream), &mode) &&
           mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING;
}

void os_print_message(const char *text)
{
    DWORD written = 0;
    fflush(stderr);
    WriteFile(win32_handle(stderr), text, (DWORD)strlen(text), &written, NULL);
}

/* The console outlives the program, so it is left as it was found. */
static struct {
    HANDLE screen;
    DWORD mode;
    UINT code_page;
} console;

static void restore_console(void)
{
    SetConsoleMode(console.screen, console.mode);
    SetConsoleOutputCP(console.code_page);
}

static BOOL WINAPI restore_on_interrupt(DWORD event)
{
    (void)event;
    restore_console();
    return FALSE;
}

static bool prepare_console(FILE *stream)
{
    console.screen = win32_handle(stream);
    if (!GetConsoleMode(console.screen, &console.mode)) {
        return false;
    }
    console.code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    SetConsoleMode(console.screen,
                   console.mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    SetConsoleCtrlHandler(restore_on_interrupt, TRUE);
    atexit(restore_console);
    return true;
}

/* main()'s own arguments are in the ANSI code page, which lacks most characters. */
static char **utf8_arguments(int *count)
{
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), count);
    char **words = wide ? calloc((size_t)*count + 1, sizeof *words) : NULL;
    bool whole = words != NULL;
    for (int i = 0; whole && i < *count; i++) {
        words[i] = win32_narrow(wide[i]);
        whole = words[i] != NULL;
    }
    LocalFree(wide);
    return whole ? words : NULL; /* NOLINT(clang-analyzer-unix.Malloc): the program then ends */
}

char **os_start_program(int *count, char **words)
{
    (void)words;
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    _setmode(_fileno(stderr), _O_BINARY);
    setvbuf(stdout, NULL, _IOFBF,
            OUTPUT_BUFFER_BYTES); /* so that a console gets whole characters */
    if (!prepare_console(stdout)) {
        prepare_console(stderr);
    }
    return utf8_arguments(count);
}

static atomic_bool was_interrupted;

/* Runs on a thread of its own. FALSE passes the event on to the handler that ends the process. */
static BOOL WINAPI catch_interrupt(DWORD event)
{
    return (event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT) &&
           !atomic_exchange(&was_interrupted, true);
}

void os_catch_interrupts(void)
{
    SetConsoleCtrlHandler(catch_interrupt, TRUE);
}

bool os_interrupted(void)
{
    return was_interrupted;
}

void os_end_if_interrupted(void)
{
    if (was_interrupted) {
        exit((int)STATUS_CONTROL_C_EXIT);
    }
}

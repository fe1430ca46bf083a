/* With _GNU_SOURCE, glibc declares another strerror_r(), which need not fill its buffer. */
#undef _GNU_SOURCE
#include "base/os/process.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/common.h"

#ifdef __APPLE__ /* where a shared library cannot name the variable */
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#else
extern char **environ;
#endif

enum {
    STREAM_COUNT = 3,
    POLL_NS = 1000000,
    EXIT_NOT_FOUND = 127 /* how some C libraries report a failed exec */
};

/* Returns an errno value. */
static int spawn(char *const *arguments, FILE *const *streams, pid_t *child)
{
    posix_spawn_file_actions_t actions;
    int fault = posix_spawn_file_actions_init(&actions);
    if (fault != 0) {
        return fault;
    }
    for (int i = 0; i < STREAM_COUNT && fault == 0; i++) {
        fault = posix_spawn_file_actions_adddup2(&actions, fileno(streams[i]), i);
    }
    if (fault == 0) {
        fault = posix_spawnp(child, arguments[0], &actions, NULL, arguments, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    return fault;
}

/* It polls, because a library may take neither SIGCHLD nor SIGALRM from its caller. */
static bool wait_or_kill(pid_t child, double seconds, int *ending)
{
    const double deadline = os_seconds() + seconds;
    while (waitpid(child, ending, WNOHANG) == 0) {
        if (os_seconds() > deadline || os_interrupted()) {
            kill(child, SIGKILL);
            while (waitpid(child, ending, 0) < 0 && errno == EINTR) {
            }
            return false;
        }
        nanosleep(&(struct timespec){.tv_nsec = POLL_NS}, NULL);
    }
    return true;
}

os_outcome os_run(char *const *arguments, FILE *input, FILE *output, FILE *messages, double seconds)
{
    pid_t child = 0;
    if (lseek(fileno(input), 0, SEEK_SET) != 0 ||
        (errno = spawn(arguments, (FILE *[]){input, output, messages}, &child)) != 0) {
        return errno == ENOENT ? OS_NOT_FOUND : OS_NOT_STARTED;
    }
    int ending = 0;
    if (!wait_or_kill(child, seconds, &ending)) {
        return OS_STOPPED;
    }
    if (WIFEXITED(ending) && WEXITSTATUS(ending) == EXIT_NOT_FOUND) {
        return OS_NOT_FOUND;
    }
    return ending == 0 ? OS_SUCCEEDED : OS_FAILED;
}

void os_restart(char *const *words)
{
    execv("/proc/self/exe", words);
}

long os_process_id(void)
{
    return (long)getpid();
}

void os_set_environment(const char *name, const char *value)
{
    setenv(name, value, 1);
}

void os_describe_errno(char *text, size_t size)
{
    const int number = errno;
    if (strerror_r(number, text, size) != 0) {
        snprintf(text, size, "error %d", number);
    }
}

double os_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool os_is_terminal(FILE *stream)
{
    const char *kind = getenv("TERM");
    return isatty(fileno(stream)) && !(kind && strcmp(kind, "dumb") == 0);
}

void os_print_message(const char *text)
{
    (void)fputs(text, stderr);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): Windows changes the count */
char **os_start_program(int *count, char **words)
{
    (void)count;
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    return words;
}

/* Atomic, since any thread may take the signal and any may ask. */
static atomic_int caught_signal;

static void catch_signal(int number)
{
    caught_signal = number;
}

void os_catch_interrupts(void)
{
    static const int numbers[] = {SIGINT, SIGTERM};
    struct sigaction action = {.sa_handler = catch_signal,
                               .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction before;
        if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            sigaction(numbers[i], &action, NULL);
        }
    }
}

bool os_interrupted(void)
{
    return caught_signal != 0;
}

void os_end_if_interrupted(void)
{
    if (caught_signal != 0) {
        raise(caught_signal);
    }
}

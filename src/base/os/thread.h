/* Mutexes and condition variables for OpenMP's threads. OpenMP's own locks spin while they wait,
 * which on a busy machine starves the thread that they wait for. mingw-w64 has pthreads too. */
#ifndef BASE_OS_THREAD_H
#define BASE_OS_THREAD_H

#include <pthread.h>
#include <stdbool.h>
#include <time.h>

typedef pthread_t os_thread;
typedef pthread_mutex_t os_mutex;
typedef pthread_cond_t os_condition;

#define OS_MUTEX_INIT PTHREAD_MUTEX_INITIALIZER
#define os_mutex_lock pthread_mutex_lock
#define os_mutex_unlock pthread_mutex_unlock
#define os_mutex_destroy pthread_mutex_destroy

#define OS_CONDITION_INIT PTHREAD_COND_INITIALIZER
#define os_condition_wait pthread_cond_wait
#define os_condition_broadcast pthread_cond_broadcast
#define os_condition_destroy pthread_cond_destroy

/* As os_condition_wait(), for so many seconds at most. */
static inline bool os_condition_times_out(os_condition *condition, os_mutex *lock, int seconds)
{
    struct timespec until = {0};
    (void)clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += seconds;
    return pthread_cond_timedwait(condition, lock, &until) != 0;
}

/* False if it could not be started. */
static inline bool os_thread_start(os_thread *thread, void *(*run)(void *), void *context)
{
    return pthread_create(thread, NULL, run, context) == 0;
}

static inline void os_thread_join(os_thread thread)
{
    (void)pthread_join(thread, NULL);
}

#endif

/* Mutexes and condition variables for OpenMP's threads. OpenMP's own locks spin while they wait,
 * which on a busy machine starves the thread that they wait for. mingw-w64 has pthreads too. */
#ifndef BASE_OS_THREAD_H
#define BASE_OS_THREAD_H

#include <pthread.h>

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

#endif

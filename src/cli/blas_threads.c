/* The program spreads its own work over the cores. OpenBLAS's threads would spin beside it, and
 * make the last digits depend on the number of cores. */
#include <cblas.h>

#include "base/os/process.h"

/* The earliest priority, so that a linked-in OpenBLAS has not yet read its environment. A shared
 * one has, and can only be told to leave its threads idle. */
__attribute__((constructor(101))) static void keep_blas_to_one_thread(void)
{
#ifdef LANECHECK_STATIC_BLAS
    os_set_environment("OPENBLAS_NUM_THREADS", "1");
#else
    openblas_set_num_threads(1);
#endif
}

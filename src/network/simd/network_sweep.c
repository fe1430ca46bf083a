#include "network/simd/network_sweep.h"

#include "base/text/quantity.h"

lc_status network_sweep(const lc_network *network, simd_step *step, const void *context,
                        size_t matrices, const char *trouble, lc_error *error)
{
    const simd_job job = {step, context, network->points, network->ports, matrices};
    size_t point = 0;
    const lc_status status = simd_sweep(&job, &point, error);
    if (status != LC_ERROR_DATA) {
        return status;
    }
    return error_set(error, status, "at %s %s", quantity_show_hz(network->frequency[point]).text,
                     trouble);
}

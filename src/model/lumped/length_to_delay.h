/* Lengths of board trace as times, for the models that have no cross-section of their own. */
#ifndef MODEL_LUMPED_LENGTH_TO_DELAY_H
#define MODEL_LUMPED_LENGTH_TO_DELAY_H

#include "model/model_type.h"

/* delay = length sqrt(dk) / c, at the model's `dk` key. That defaults to the channel's, or failing
 * that to the one in the model's data. */
static inline lc_status length_to_delay(const model_job *job, double metres, double *seconds)
{
    const double board = job->request->board_dk;
    TRY(board > 0 ? job_default(job, "dk", board) : job_default_from_data(job, "dk"));
    *seconds = metres * sqrt(settings_number(job->values, "dk")) / SPEED_OF_LIGHT;
    return LC_OK;
}

#endif

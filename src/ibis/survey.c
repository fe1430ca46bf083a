#include "ibis/survey.h"

#include <stdlib.h>

#include "base/memory.h"
#include "ibis/keys.h"

lc_status ibis_survey_read(const char *path, const settings *values, ibis_survey **survey,
                           lc_error *error)
{
    ibis_survey *made = memory_array(1, sizeof *made, error);
    *survey = made;
    if (!made) {
        return LC_ERROR_MEMORY;
    }
    TRY(ibis_index_read(&(ibis_source){.path = path}, &made->index, error));
    const ibis_request request = ibis_request_from(values, IBIS_AS_IT_CAN);
    if (request.component) {
        made->component = ibis_find(&made->index, IBIS_COMPONENT, NULL, request.component);
    }
    /* The loader explains a component that is not there. */
    made->has_chip = request.pin || request.model || (request.component && !made->component);
    if (!made->has_chip) {
        return LC_OK;
    }
    TRY(ibis_chip_load(&made->index, &request, NULL, &made->chip, error));
    for (ibis_aspect aspect = IBIS_GENERAL; aspect < IBIS_ASPECTS; aspect++) {
        ibis_chip_caveats(&made->chip, IBIS_TYP, aspect, &made->caveats);
    }
    return notes_status(&made->caveats, error);
}

void ibis_survey_free(ibis_survey *survey)
{
    if (survey) {
        ibis_index_free(&survey->index);
        ibis_chip_free(&survey->chip);
        notes_free(&survey->caveats);
        free(survey);
    }
}

bool ibis_survey_next_pair(const ibis_survey *survey, const ibis_entry **row, ibis_pair *pair)
{
    const ibis_entry *next = *row ? (*row)->next : survey->index.first[IBIS_DIFF_PIN];
    while (next && survey->component && next->owner != survey->component) {
        next = next->next;
    }
    *row = next;
    if (next) {
        const ibis_entry *pin = ibis_find(&survey->index, IBIS_PIN, next->owner, next->name);
        *pair = (ibis_pair){next->owner->name, next->name, next->other, pin ? pin->other : NULL,
                            pin ? pin->model : NULL};
    }
    return next != NULL;
}

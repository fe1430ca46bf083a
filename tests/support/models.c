#include "support/models.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static lc_status set_keys(model_trial *trial, char *keys, lc_error *error)
{
    char *rest = NULL;
    for (char *name = strtok_r(keys, ",", &rest); name != NULL; name = strtok_r(NULL, ",", &rest)) {
        char *value = name + strcspn(name, "=");
        assert_int_equal(*value, '=');
        *value++ = '\0';
        const key_spec *key = NULL;
        TRY(key_require(&trial->request.kind->keys, 1, name, &key, error));
        TRY(settings_set(&trial->values, key, value, error));
    }
    return LC_OK;
}

lc_status trial_try(model_trial *trial, const char *kind, const char *keys, lc_error *error)
{
    trial_free(trial);
    trial->request.kind = model_kind_named(kind);
    assert_non_null(trial->request.kind);
    if (trial->request.wires_per_lane == 0) {
        trial->request.wires_per_lane = 2;
    }
    arena memory = {0};
    const lc_status status = set_keys(trial, arena_text(&memory, keys), error);
    arena_free(&memory);
    TRY(status);
    TRY(model_create(&trial->request, &trial->values, &trial->made, &trial->warnings,
                     &trial->remarks, error));
    trial->facts = model_describe(trial->made);
    return LC_OK;
}

void trial_make(model_trial *trial, const char *kind, const char *keys)
{
    lc_error error;
    assert_ok(trial_try(trial, kind, keys, &error));
}

void trial_free(model_trial *trial)
{
    model_free(trial->made);
    settings_free(&trial->values);
    notes_free(&trial->warnings);
    notes_free(&trial->remarks);
    *trial = (model_trial){.request = trial->request};
}

void assert_model_refused(const char *kind, const char *keys, const char *part)
{
    model_trial trial = {0};
    lc_error error;
    assert_refused(trial_try(&trial, kind, keys, &error), part);
    trial_free(&trial);
}

lc_network *trial_line(const model_trial *trial, double first_hz, double step_hz, size_t count)
{
    double *hz = test_calloc(count, sizeof *hz);
    for (size_t i = 0; i < count; i++) {
        hz[i] = first_hz + (double)i * step_hz;
    }
    lc_network *network = NULL;
    lc_error error;
    assert_ok(model_network(trial->made, (frequency_grid){hz, count}, &network, &error));
    test_free(hz);
    return network;
}

double complex trial_term(const model_trial *trial, double hz, size_t lane, network_end end,
                          mode_kind out, mode_kind in)
{
    const lane_layout layout = {trial->facts->lanes, trial->request.wires_per_lane};
    const mode_vector leaving = lane_mode(layout, lane, end, out, 0);
    const mode_vector entering = lane_mode(layout, 0, END_NEAR, in, 0);
    lc_network *network = trial_line(trial, hz, 0, 1);
    const double complex term = network_mode_term(network, 0, &leaving, &entering);
    lc_network_free(network);
    return term;
}

double trial_loss_db(const model_trial *trial, double hz)
{
    return 20 *
           log10(cabs(trial_term(trial, hz, 0, END_FAR, MODE_DIFFERENTIAL, MODE_DIFFERENTIAL)));
}

bool notes_mention(const notes *list, const char *part)
{
    for (size_t i = 0; i < list->count; i++) {
        if (strstr(list->items[i], part) != NULL) {
            return true;
        }
    }
    return false;
}

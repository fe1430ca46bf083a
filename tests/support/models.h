/* Models made from a line of text, and what tests measure on them. */
#ifndef TESTS_SUPPORT_MODELS_H
#define TESTS_SUPPORT_MODELS_H

#include "model/model.h"
#include "network/mixed_mode.h"
#include "support/testing.h"

/* Start from zeros for pairs, or set members of `request` first. */
typedef struct model_trial {
    model_request request;
    settings values;
    notes warnings, remarks;
    model *made;
    const model_facts *facts;
} model_trial;

/* `keys` is "key=value,key=value". Frees what the trial held before. */
lc_status trial_try(model_trial *trial, const char *kind, const char *keys, lc_error *error);
/* The same, and fails the test if it is refused. */
void trial_make(model_trial *trial, const char *kind, const char *keys);
void trial_free(model_trial *trial);

/* Fails the test unless the model is refused with `part` in the message. */
void assert_model_refused(const char *kind, const char *keys, const char *part);

/* On `count` points from `first_hz` in equal steps. The caller frees it. */
lc_network *trial_line(const model_trial *trial, double first_hz, double step_hz, size_t count);

/* The wave out of one lane and end, for a unit wave into the near end of lane 0. */
double complex trial_term(const model_trial *trial, double hz, size_t lane, network_end end,
                          mode_kind out, mode_kind in);
/* Sdd21 of lane 0, in dB. */
double trial_loss_db(const model_trial *trial, double hz);

bool notes_mention(const notes *list, const char *part);

#endif

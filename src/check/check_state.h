/* The state of one channel while it is being checked, and the judge of each kind of rule. */
#ifndef CHECK_CHECK_STATE_H
#define CHECK_CHECK_STATE_H

#include "channel/chain.h"
#include "check/check.h"
#include "check/chips.h"
#include "check/link_plan.h"
#include "model/datasheet/reference.h"

/* A rule that holds for this link, with its row of the result. */
typedef struct active_rule {
    const profile *limits;
    const rule *limit;
    check_row *row;
    xy_series mask; /* Hz and dB at this rate, for a limit that has one */
} active_rule;

typedef struct check_state {
    check_depth depth; /* DEPTH_VERDICT at the least */
    check_depth asked_depth;
    link_plan plan;
    const link_chips *chips; /* NULL if no IBIS file is named */
    segment_chain chain;
    bool has_clock;
    size_t clock_lane;
    reference_channel references[CLASS_BEYOND];
    active_rule *rules;
    size_t rule_count;

    lc_network *network; /* where the masks are judged; NULL if the data reaches none of them */
    bool steps_reviewed;
    loss_class loss_class;
    const low_power_result *low_power; /* once it has been simulated */
    const rule *aside_limit;           /* the rule that `aside_eye` was simulated for, or NULL */
    eye_result aside_eye;

    lc_result *result;
    arena scratch; /* for what the result does not keep */
} check_state;

/* Each fills in the rule's row. */
typedef lc_status judge(check_state *state, const active_rule *active, lc_error *error);

judge judge_mask;
judge judge_skew, judge_flight_time;
judge judge_impedance;
judge judge_spacing, judge_stub, judge_via_count;
judge judge_cable_loss, judge_trace_length, judge_top_rate;
judge judge_eye, judge_low_power;
/* The eye's status alone, which leaves the result and the choice of equalisers as they are. */
judge judge_eye_aside;

static inline double check_nyquist(const check_state *state)
{
    return state->plan.rate / 2;
}

#endif

/* The answer of `solve` or `budget`. A number that is not known is NAN, and a text NULL. */
#ifndef SOLVE_SOLUTION_H
#define SOLVE_SOLUTION_H

#include "check/profile/profile.h"
#include "check/result.h"
#include "lanecheck/solve.h"

enum {
    SOLUTION_DIGITS = 4, /* as many as quantity_show() prints */
    SIGNALLING_KINDS = SIGNALLING_CPHY18 + 1
};

/* What decided one run of the channel. */
typedef struct trial_outcome {
    lc_verdict verdict;
    lc_check check;      /* the tightest; its id is NULL if there is none */
    const char *refusal; /* with LC_VERDICT_ERROR */
} trial_outcome;

typedef struct range_end {
    double value;         /* it was run, and passed */
    bool is_bound;        /* the search ended here */
    trial_outcome beyond; /* otherwise, what came of the next value out */
} range_end;

typedef struct passing_range {
    range_end low, high;
} passing_range;

typedef struct limit_answer {
    const char *key;
    dimension dimension;
    const char *superlative; /* "longest", "fastest", "greatest" or "least" */
    const char *flags;       /* "--set flex.length=340mm" */
    double least, most;      /* of the values tried */
    size_t trials;
    const passing_range *ranges; /* rising */
    size_t range_count;
    const range_end *chosen; /* the end that is the answer; NULL if nothing passes */
    double closest;          /* then, the value nearest to passing */
    trial_outcome at;        /* at the answer, or at the closest */
    const char *equaliser;   /* what the eye has there, if any is on */
} limit_answer;

typedef struct impedance_answer {
    const char *key;
    dimension dimension;
    const char *flags;
    double target_ohm;
    double nearest; /* the answer; or, if the target is out of reach, the value nearest to it */
    double differential_ohm, common_ohm, single_ended_ohm;
} impedance_answer;

/* With the fewest lanes that pass; if none does, with the most that were tried. */
typedef struct throughput_option {
    signalling signalling;
    const char *profile;
    size_t lanes; /* of data */
    bool has_clock_lane;
    size_t wires;
    size_t simulated_lanes;
    double symbol_rate, rate_bps;
    trial_outcome outcome;
    double eye_ratio;
    const char *equaliser;
} throughput_option;

typedef struct throughput_answer {
    double throughput_bps;
    throughput_option options[SIGNALLING_KINDS];
} throughput_answer;

typedef struct budget_row {
    double up_to; /* the rate */
    double frequency_hz, total_loss_db;
    const cable_tier *tiers;
    size_t tier_count;
} budget_row;

typedef struct budget_answer {
    const char *profile, *basis, *source;
    dimension rate_dimension;
    double rate, cable_loss_db; /* as asked; the loss is negative */
    const budget_row *rows;     /* just one, if a rate was asked */
    size_t row_count;
    const cable_tier *tier; /* of that row, the one that the cable falls in; NULL beyond the last */
} budget_answer;

typedef enum solution_kind {
    SOLUTION_LIMIT,
    SOLUTION_IMPEDANCE,
    SOLUTION_THROUGHPUT,
    SOLUTION_BUDGET
} solution_kind;

struct lc_solution {
    solution_kind kind;
    const char *name; /* of the channel */
    lc_verdict verdict;
    double value;
    const char *limited_by;
    union {
        struct {
            limit_answer limit;
            limit_answer signal; /* the same by the signal alone; its key is NULL if not asked */
        };
        impedance_answer impedance;
        throughput_answer throughput;
        budget_answer budget;
    };
    const char *withheld; /* why no answer is given, though the channel could be checked */
    notes caveats;        /* that the answer rests on */
    notes warnings;
    arena memory;
};

/* With no answer yet. `channel` may be NULL. */
lc_status solution_create(solution_kind kind, const lc_channel *channel, lc_solution **solution,
                          lc_error *error);
/* Returns `status`, or else any failure to allocate; on failure the solution is freed. */
lc_status solution_finish(lc_status status, lc_solution **solution, lc_error *error);

/* Its texts live in `memory`. */
trial_outcome trial_outcome_of(arena *memory, const lc_result *result);

/* "m", "ohm" and so on, as results name units; "ratio" for a plain number. */
const char *si_unit(dimension kind);

#endif

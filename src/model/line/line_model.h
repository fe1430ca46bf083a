/* What the models of uniform lines share: lanes laid side by side, and the step from their RLGC
 * matrices to a model's facts and network. */
#ifndef MODEL_LINE_LINE_MODEL_H
#define MODEL_LINE_LINE_MODEL_H

#include "model/line/coupled_line.h"
#include "model/model_type.h"

enum {
    LINE_MOST_LANES = REAL_MATRIX_MOST / 3
};

#define ROUGHNESS_KEY LENGTH_KEY("roughness", 0, 10e-6, NULL, "rms roughness of the copper")

/* Equal lanes on one layer. Lengths are in m, and gaps are edge to edge. */
typedef struct lane_row {
    lane_layout layout;
    double width, spacing, lane_spacing;
    double ground_gap;   /* to ground copper outside the lanes; 0 if there is none */
    double ground_width; /* of that copper; INFINITY for a pour */
    bool ground_between; /* the lanes too */
} lane_row;

/* Adds the row's strips, with the `bottom` and `top` of `level`. */
void lane_row_add(const lane_row *row, section_strip level, cross_section *section);

/* Puts ground between the lanes if a strip of half the width `usual` fits there; else warns. */
void lane_row_fit_ground(lane_row *row, double usual, notes *warnings);

lc_status line_model_smooth_copper(metal *copper, lc_error *error);
/* Copper with the job's `roughness`, which gets its default from the model's data. */
lc_status line_model_copper(const model_job *job, metal *copper);

/* Makes `made` a line of the job's `length`, and sets its impedances, delays and known effects. */
lc_status line_model_create(const model_job *job, const rlgc_matrices *per_metre, metal conductor,
                            model *made);
/* The `fill` of such a model. */
lc_status line_model_fill(const model *source, lc_network *network, lc_error *error);

#endif

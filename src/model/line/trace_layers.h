/* The layers around a trace: from its `stackup` and `layer`, or else from its heights. */
#ifndef MODEL_LINE_TRACE_LAYERS_H
#define MODEL_LINE_TRACE_LAYERS_H

#include "model/stackup/stackup_file.h"

typedef enum trace_style {
    TRACE_MICROSTRIP,
    TRACE_STRIPLINE,
    TRACE_COPLANAR
} trace_style;

/* In the order of trace_style, NULL-ended. */
extern const char *const trace_style_names[];

/* The key `reference`: one layer's number, or two with a + between them. */
lc_status trace_reference_validate(const char *text, lc_error *error);

/* Starts `section`, and gives `type`, the heights, `thickness` and `mask` their values. `level` is
 * as from stackup_section(). */
lc_status trace_layers_read(const model_job *job, model *made, cross_section *section,
                            section_strip *level);

#endif

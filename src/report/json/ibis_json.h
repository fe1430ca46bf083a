/* `info` of an IBIS file, as JSON. */
#ifndef REPORT_JSON_IBIS_JSON_H
#define REPORT_JSON_IBIS_JSON_H

#include "ibis/survey.h"
#include "study/results/json_builder.h"

void ibis_add_json(const ibis_survey *survey, json_node object);

#endif

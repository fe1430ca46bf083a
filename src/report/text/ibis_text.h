/* `info` of an IBIS file, as text. */
#ifndef REPORT_TEXT_IBIS_TEXT_H
#define REPORT_TEXT_IBIS_TEXT_H

#include "ibis/survey.h"
#include "report/text/screen.h"

void ibis_to_screen(const ibis_survey *survey, screen *page);

#endif

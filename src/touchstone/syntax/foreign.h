/* Recognises files that are not Touchstone. Both return LC_OK if they find no such sign. */
#ifndef TOUCHSTONE_SYNTAX_FOREIGN_H
#define TOUCHSTONE_SYNTAX_FOREIGN_H

#include "touchstone/syntax/place.h"
#include "touchstone/syntax/span.h"

/* Refuses a line that starts as another kind of file does. */
lc_status refuse_foreign(span text, const file_place *place);
/* Refuses control characters. */
lc_status refuse_binary(span text, const file_place *place);

#endif

/* The general reader of a line of numbers, as editors, spreadsheets and other locales write them.
 */
#ifndef TOUCHSTONE_SYNTAX_NUMBERS_H
#define TOUCHSTONE_SYNTAX_NUMBERS_H

#include "touchstone/syntax/place.h"
#include "touchstone/syntax/span.h"

/* What may part the words of a line besides spaces, where no comma can be a decimal one. */
#define FIELD_SEPARATORS ",;\""

/* Start from all zeros, and free `items`. */
typedef struct number_list {
    double *items;
    size_t count, capacity;
} number_list;

lc_status numbers_append(number_list *list, const double *values, size_t count, lc_error *error);

/* Where a file first used each decimal mark; 0 if it has not. */
typedef struct decimal_marks {
    size_t point_line, comma_line;
} decimal_marks;

/* Replaces, in place, the unusual spaces and minus signs of word processors and old systems. */
span numbers_tidy(char *text, size_t length, file_place *place);

/* Whether any word of the line is a number, or stands for a missing one, as "nan" does. */
bool numbers_present(span text);

/* The bytes besides spaces that part the numbers of this line: a comma, unless it is decimal. */
const char *numbers_separators(span text);

/* Puts the line's numbers in `list`, in place of what it held. Only "-inf" is not finite. */
lc_status numbers_read(span text, decimal_marks *marks, number_list *list, file_place *place);

/* Refuses a line of plain numbers whose decimal points contradict the file's commas. */
lc_status numbers_check_marks(span text, decimal_marks *marks, const file_place *place);

/* For the last line of a file with no line end: did the file stop within its last number? */
lc_status numbers_check_whole(span text, const file_place *place);

#endif

/* Escaping users' text for each kind of output, so that it cannot act as markup or as a control
 * sequence. The input may be any bytes; the output is valid UTF-8. */
#ifndef BASE_TEXT_ESCAPE_H
#define BASE_TEXT_ESCAPE_H

#include "base/buffer.h"

/* One line: control characters, bidirectional overrides and invalid bytes are shown, as "\n",
 * "\x1b" or "\u202e". */
void escape_terminal(buffer *out, const char *text);

/* For XML and HTML, as content or in a quoted attribute. What XML 1.0 cannot hold is shown as
 * escape_terminal() shows it. */
void escape_xml(buffer *out, const char *text);

/* One cell, quoted if need be. Text that a spreadsheet would run as a formula gets an apostrophe
 * before it. */
void escape_csv(buffer *out, const char *text);

/* Invalid bytes become U+FFFD, as JSON needs. */
void escape_utf8(buffer *out, const char *text);

/* One path component of 1 to 100 ASCII letters, digits, '.', '_' and '-' that starts with neither
 * '.' nor '-'. Different texts can give the same name. */
void escape_file_name(buffer *out, const char *text);

/* The columns that escaped text takes in a terminal. */
size_t text_width(const char *text);

#endif

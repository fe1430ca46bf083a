/* Building a JSON document with Jansson, by the rules of every result: what is not known is left
 * out, and any bytes are text. A failure is remembered for builder_finish().
 *
 *     json_builder document;
 *     const json_node top = builder_start(&document);
 *     builder_number(builder_array(top, "losses_db"), NULL, -3.1);
 *     return builder_finish(&document, text, error);
 *
 * To add to an array, give a NULL key. */
#ifndef STUDY_RESULTS_JSON_BUILDER_H
#define STUDY_RESULTS_JSON_BUILDER_H

#include <jansson.h>

#include "base/notes.h"

typedef struct json_builder {
    json_t *root;
    bool failed;
} json_builder;

/* An object or array, which its builder owns. */
typedef struct json_node {
    json_builder *owner;
    json_t *value;
} json_node;

/* The top object, which holds "schema" already. */
json_node builder_start(json_builder *document);
/* Adds to an object that stays the caller's. End with builder_status(). */
json_node builder_extend(json_builder *document, json_t *object);
lc_status builder_status(const json_builder *document, lc_error *error);
/* Each of these releases the builder: the first gives it as one line with its newline, which the
 * caller frees; the second as an object, which the caller passes to json_decref(). */
lc_status builder_finish(json_builder *document, char **text, lc_error *error);
lc_status builder_take(json_builder *document, json_t **object, lc_error *error);

json_node builder_object(json_node parent, const char *key);
json_node builder_array(json_node parent, const char *key);
/* NAN and infinity are left out of an object; in an array they are null, to keep the places. */
void builder_number(json_node parent, const char *key, double value);
void builder_count(json_node parent, const char *key, size_t count);
void builder_flag(json_node parent, const char *key, bool flag);
/* A NULL text is treated as NAN is. */
void builder_text(json_node parent, const char *key, const char *text);
void builder_notes(json_node parent, const char *key, const notes *list);
/* Removes an object or array that nothing was put in. */
void builder_prune(json_node parent, const char *key);

/* Any Jansson value as builder_finish() would write it. */
lc_status builder_line(const json_t *value, char **text, lc_error *error);

/* Reads a member back: NULL or NAN if it is missing or of another type. */
const char *member_text(const json_t *object, const char *key);
double member_number(const json_t *object, const char *key);

#endif

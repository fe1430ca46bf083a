/* Results as JSON, as docs/results.md describes them. */
#ifndef REPORT_JSON_RESULT_JSON_H
#define REPORT_JSON_RESULT_JSON_H

#include "check/info.h"
#include "study/results/json_builder.h"

/* Each adds its fields to an object, which may be a document's top or lie within another document.
 */
void result_add_json(const lc_result *result, json_node object);
void check_add_json(const lc_check *check, json_node object);
void info_add_json(const lc_info *info, json_node object);
/* Each key with its text; after "`owner`." unless that is NULL. */
void settings_add_json(const settings *values, const char *owner, json_node object);

/* The whole document. The caller passes `*object` to json_decref(). */
lc_status result_to_json(const lc_result *result, json_t **object, lc_error *error);

#endif

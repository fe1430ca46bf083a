/* Turns libyaml's errors into messages that name the likely typing mistake. Used by yaml_parse.c.
 */
#ifndef BASE_CONFIG_YAML_FAULT_H
#define BASE_CONFIG_YAML_FAULT_H

#include <yaml.h>

#include "base/error.h"

/* Describes why `parser` stopped in `text`, which errors call `name`. */
void yaml_fault_describe(const yaml_parser_t *parser, const char *name, const char *text,
                         lc_error *error);

#endif

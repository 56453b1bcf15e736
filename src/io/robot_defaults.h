/* Values for the keys that a robot file may leave out. */
#ifndef TRV_IO_ROBOT_DEFAULTS_H
#define TRV_IO_ROBOT_DEFAULTS_H

#include "core/robot_fields.h"

/* False if the field has no default. One is derived from fields that have none, or that come
 * before it in the schema. */
bool trv_robot_default(const trv_robot_config *config, const trv_field *field, double *value);

#endif

/* Floor plans for the commands that take one. */
#ifndef TRV_CLI_FLOOR_PLAN_H
#define TRV_CLI_FLOOR_PLAN_H

#include <traverse/occupancy.h>

/* Prints any warning to standard error. */
trv_status cli_load_occupancy(const char *path, trv_occupancy **out);

#endif

/* ROS bags, which the Python package reads for the command. */
#ifndef TRV_CLI_BAG_H
#define TRV_CLI_BAG_H

#include "cli/options.h"

/* Whether it is a ROS 2 bag's folder, or a file that begins like a bag or has the name of one. */
bool cli_is_bag(const char *path);

/* Whether it is a named option that holds a text, or numbers other than NaN. */
bool cli_has_value(const cli_option *option);

/* Has Python do the command of `call` on a bag, with those `options` that have a value, and prints
 * the result. Exits with 1 if Python has reported bad input. */
trv_status cli_run_on_bag(const cli_call *call, const char *path, const cli_option *options,
                          bool json);

#endif

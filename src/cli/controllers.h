/* The names that --controller takes. */
#ifndef TRV_CLI_CONTROLLERS_H
#define TRV_CLI_CONTROLLERS_H

#include "cli/options.h"
#include <traverse/robot.h>

/* An unknown controller is a usage error. */
void cli_require_controller(const cli_call *call, const char *name);

bool cli_needs_model(const char *controller);

/* The posture that a controller holds; NULL if it is not a fixed one. */
const char *cli_fixed_posture(const char *controller);

/* It is a usage error if the controller holds a posture that the robot lacks. */
void cli_require_posture(const cli_call *call, const trv_robot *robot, const char *controller);

#define CLI_STRATEGY_OPTION(target)                                                                \
    {                                                                                              \
        "--strategy", "NAME", "Of touching: decisive (default), thesis, reconstruction or random", \
            .text = (target)                                                                       \
    }

/* A usage error unless `name` is NULL or a strategy of touching. */
void cli_require_strategy(const cli_call *call, const char *name);

#endif

/* The subcommands. To add one, add its line here and define `trv_status cli_NAME(call)`. A failure
 * is printed from trv_last_error(), and exits with status 1. */
#ifndef TRV_CLI_COMMANDS_H
#define TRV_CLI_COMMANDS_H

#include "cli/options.h"

#define CLI_COMMANDS(COMMAND)                                                                      \
    COMMAND(demo, "Drive a simulated robot over obstacles and blind patches, and draw it")         \
    COMMAND(decide, "Judge the way ahead of a robot that stands in a point cloud")                 \
    COMMAND(classify, "Class the ways that fan out from a robot, and choose the easiest")          \
    COMMAND(map, "Build an elevation map from point clouds, and save it")                          \
    COMMAND(plan, "Find a path on a floor plan, or a route that the robot can drive")              \
    COMMAND(explore, "Let a simulated robot explore a building that it does not know")             \
    COMMAND(simulate, "Drive a simulated robot over a course or a terrain file")                   \
    COMMAND(train, "Make a model for a robot, by simulation or from labelled examples")            \
    COMMAND(evaluate, "Measure controllers and models on the standard courses")                    \
    COMMAND(replay, "Decide again on a recorded log, and compare")                                 \
    COMMAND(info, "Describe a cloud, a terrain, a floor plan, a bag or a stored file")

#define CLI_DECLARE(name, summary) trv_status cli_##name(const cli_call *call);
CLI_COMMANDS(CLI_DECLARE)

#endif

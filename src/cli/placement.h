/* A cloud file, and the options that say how it lies in the world. */
#ifndef TRV_CLI_PLACEMENT_H
#define TRV_CLI_PLACEMENT_H

#include "cli/options.h"
#include <traverse/points.h>

#define CLI_SENSOR_POSE_OPTION(...)                                                                \
    {                                                                                              \
        "--sensor-pose", "X,Y,Z,ROLL_DEG,PITCH_DEG,YAW_DEG",                                       \
            "In the world, of a cloud in its sensor's frame; or X,Y,Z,QX,QY,QZ,QW", __VA_ARGS__    \
    }
#define CLI_UP_OPTION(target)                                                                      \
    {                                                                                              \
        "--up", "AXIS", "Which way is up in the cloud: x, -y ... or X,Y,Z (default: z)",           \
            .text = (target)                                                                       \
    }

/* All zero for a cloud that is in the world frame. */
typedef struct cli_placement {
    bool has_sensor;
    trv_pose sensor;
    bool has_up;
    double up[3]; /* of unit length */
} cli_placement;

/* Reads the two options' values, which are NULL if not given. Exits on bad usage. */
cli_placement cli_placement_parse(const cli_call *call, const char *sensor_pose, const char *up);

typedef struct cli_cloud {
    trv_cloud view; /* packed triples */
    trv_points *points;
    double *levelled;
} cli_cloud;

/* `placement` must outlive the cloud. Prints any warning. Release it even if this fails. */
trv_status cli_cloud_load(cli_cloud *cloud, const char *path, const cli_placement *placement);
void cli_cloud_release(cli_cloud *cloud);

#endif

/* The inside of a follower. */
#ifndef TRV_NAV_FOLLOWER_H
#define TRV_NAV_FOLLOWER_H

#include "nav/track.h"
#include <traverse/follower.h>

/* A sharper bend at one point is turned on the spot. */
#define TRV_CORNER (35 * TRV_DEGREE)

struct trv_follower {
    trv_robot_config robot;
    trv_follower_config config;

    trv_track track;
    double last_yaw; /* to turn to at the end, or NaN */
    double progress;
    double leg_start;
    double error;
    bool pivoting;
    bool arrived; /* it stays so, however the robot skids as it turns */
    bool done;
};

/* Moves the progress on, and returns what to ask for. The follower has a path. */
trv_request trv_steer(trv_follower *follower, trv_point place, double yaw);

#endif

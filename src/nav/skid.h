/* Learns how a robot really turns. Its file states one steering efficiency, but the ground and the
 * flippers change that by a factor of two or more; and it turns about the end that bears more. */
#ifndef TRV_NAV_SKID_H
#define TRV_NAV_SKID_H

#include "core/cells.h"
#include <traverse/controller.h>

typedef struct trv_skid {
    double gain;  /* real yaw rate over that asked for */
    double trail; /* how far behind the origin it turns */

    double time, yaw;
    trv_point place;
    trv_request asked;
    double asked_rate, real_rate, sideways_speed; /* smoothed alike */
} trv_skid;

trv_skid trv_skid_begin(const trv_robot_config *robot);

/* Takes in what came of the last request, and returns the one that gives the wanted motion. */
trv_request trv_skid_allow(trv_skid *skid, const trv_robot_config *robot, const trv_state *state,
                           double yaw, trv_request wanted);

#endif

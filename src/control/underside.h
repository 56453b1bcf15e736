/* The robot's underside as points, and its centre of mass. */
#ifndef TRV_CONTROL_UNDERSIDE_H
#define TRV_CONTROL_UNDERSIDE_H

#include "core/geometry.h"
#include <traverse/robot.h>

enum { TRV_UNDERSIDE_POINTS = 448 };

/* In the robot's frame, with the differential level. */
typedef struct trv_underside {
    size_t count;
    double x[TRV_UNDERSIDE_POINTS], y[TRV_UNDERSIDE_POINTS], z[TRV_UNDERSIDE_POINTS];
    double sides[TRV_UNDERSIDE_POINTS]; /* 1 on the left track, -1 on the right, 0 on the hull */
} trv_underside;

void trv_underside_lay(trv_underside *underside, const trv_robot_config *robot,
                       const double flippers[TRV_FLIPPERS]);

/* A stowed arm has its mass at the shoulder, and one that is out half way to its tip. */
trv_vec trv_centre_of_mass(const trv_robot *robot, const double *arm_tip);

#endif

/* The robot as ODE bodies, joints and collision shapes. */
#ifndef TRV_SIM_RIG_H
#define TRV_SIM_RIG_H

#include "core/geometry.h"
#include <ode/ode.h>
#include <traverse/robot.h>

/* Sides are 0 for left and 1 for right; flippers follow in their usual order. */
enum {
    TRV_BODY_HULL,
    TRV_BODY_TRACK,
    TRV_BODY_FLIPPER = TRV_BODY_TRACK + 2,
    TRV_BODY_BALANCE_BAR = TRV_BODY_FLIPPER + TRV_FLIPPERS,
    TRV_BODIES,
    TRV_SHAPES_PER_BODY = 3,
};

typedef struct trv_rig_body {
    dBodyID id; /* NULL for a part that this robot lacks */
    dGeomID shapes[TRV_SHAPES_PER_BODY];
    int shape_count;
} trv_rig_body;

typedef struct trv_rig {
    trv_rig_body bodies[TRV_BODIES];
    dJointID rockers[2];
    dJointID flipper_joints[TRV_FLIPPERS];
    dJointFeedback flipper_loads[TRV_FLIPPERS];
    trv_vec hull_centre; /* of its mass, in the robot's frame */
} trv_rig;

/* Builds the robot at the world's origin, flippers at zero. The world owns all but the shapes. */
void trv_rig_build(trv_rig *rig, dWorldID world, const trv_robot_config *robot);
void trv_rig_release(trv_rig *rig);

/* Moves a freshly built robot to its start. */
void trv_rig_place(trv_rig *rig, const trv_pose *pose, const double flippers[TRV_FLIPPERS]);

trv_pose trv_rig_pose(const trv_rig *rig);

static inline trv_vec trv_vec_from_ode(const dReal *v)
{
    return (trv_vec){v[0], v[1], v[2]};
}

#endif

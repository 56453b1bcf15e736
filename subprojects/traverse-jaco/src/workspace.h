/* Where the arm may go on this robot. Constant after opening, so threads share it. */
#ifndef JACO_WORKSPACE_H
#define JACO_WORKSPACE_H

#include "kinematics.h"
#include <traverse/jaco.h>

typedef struct jaco_workspace {
    jaco_chain chain;
    trv_robot *robot;
    double max_swing;
    jaco_vec stowed_tip;
    jaco_joints stowed;
} jaco_workspace;

trv_status jaco_workspace_begin(jaco_workspace *space, const trv_jaco_config *config,
                                const jaco_model *model);
void jaco_workspace_end(jaco_workspace *space);

bool jaco_is_clear(const jaco_workspace *space, jaco_vec point);
bool jaco_pose_is_clear(const jaco_workspace *space, const jaco_joints *joints);

/* Stricter than jaco_inverse(), so that an arm which ends a little off a point can come back. */
bool jaco_reaches(const jaco_workspace *space, jaco_vec tip);

#endif

/* Under `explore` the robot creeps on while that may improve its view. This says when it no longer
 * does, and the arm is needed. */
#ifndef TRV_CONTROL_CREEP_H
#define TRV_CONTROL_CREEP_H

#include "control/outlook.h"
#include "core/geometry.h"

typedef struct trv_creep {
    trv_vec place; /* where the robot last got further */
    double waited; /* since then */
} trv_creep;

/* Whether flat flippers are about to enter blind ground, which may hide a block. */
bool trv_is_at_blind_ground(const trv_ground *ground, const trv_robot_config *robot);

/* Call it at every step. `wanted` is whether the operator asks to drive. */
bool trv_creep_is_over(trv_creep *creep, const trv_robot_config *robot, const trv_outlook *outlook,
                       const trv_decision *decision, const trv_state *state, bool wanted,
                       double elapsed);

#endif

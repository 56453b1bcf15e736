/* Between joint angles and the stick, in the robot's frame. */
#ifndef JACO_KINEMATICS_H
#define JACO_KINEMATICS_H

#include "vector.h"
#include <stdbool.h>

/* The sixth joint only spins the stick, so it is never driven. */
enum { BASE, SHOULDER, ELBOW, FOREARM, WRIST, DRIVEN_JOINTS };

typedef struct jaco_joints {
    double at[DRIVEN_JOINTS];
} jaco_joints;

/* Kinova's D1, D4 (which equals D5) and D6, and the bend of each wrist link. */
typedef struct jaco_model {
    double shoulder_height, wrist_link, hand, wrist_bend;
} jaco_model;

typedef struct jaco_chain {
    jaco_model model;
    jaco_vec foot;
    double yaw, stick_length, max_tilt;
} jaco_chain;

typedef struct jaco_skeleton {
    jaco_vec elbow, wrist, fingers, tip;
} jaco_skeleton;

jaco_skeleton jaco_forward(const jaco_chain *chain, const jaco_joints *joints);

/* The angles that put the tip at a point, with the elbow up and the stick as upright as it can be.
 * They vary continuously with the point. False if there are none within the joints' ranges. */
bool jaco_inverse(const jaco_chain *chain, jaco_vec tip, jaco_joints *joints);

/* The largest turn of any joint between two poses. */
double jaco_joint_distance(const jaco_joints *a, const jaco_joints *b);

#endif

/* A guarded touch or stowing: readings in, joint speeds out. It knows no device and no clock.
 *
 * A suspected contact stops the arm. The load is measured at rest, and again at rest a little way
 * back. Only a load that was there and has gone is a contact; otherwise the arm goes on. */
#ifndef JACO_MOTION_H
#define JACO_MOTION_H

#include "detector.h"
#include "route.h"

#define JACO_PERIOD 0.01 /* the arm uses one velocity point in this time */

typedef enum jaco_task { TASK_NONE, TASK_TOUCH, TASK_STOW } jaco_task;

typedef struct jaco_order {
    jaco_task task;
    jaco_vec from, to;
} jaco_order;

typedef enum jaco_stage {
    STAGE_ADVANCING,
    STAGE_PRESSING,
    STAGE_BACKING_OFF,
    STAGE_RELEASED,
    STAGE_DONE,
    STAGE_BLOCKED, /* on the way back, or to the stowed pose */
} jaco_stage;

typedef struct jaco_motion {
    const trv_jaco_config *config;
    jaco_order order;
    jaco_route route;
    jaco_stage stage;
    bool returning;
    double along, speed;
    double stroke_start;  /* infinite on a route that feels for nothing */
    double suspected_at;  /* along the route */
    double doubted_until; /* a suspicion before here was dismissed, so it takes more to stop */
    int samples;          /* since the arm came to rest */
    jaco_joints setpoint, error;
    jaco_detector detector;
    jaco_sample latest, pressed;
    double lever; /* torque for each newton on the tip */
    jaco_vec onset;

    trv_arm_phase outcome;
    jaco_vec tip;
    bool slid;
} jaco_motion;

trv_status jaco_motion_begin(jaco_motion *motion, const jaco_workspace *space,
                             const trv_jaco_config *config, const jaco_order *order,
                             const jaco_joints *angles, const double *torques);

/* False if the arm is too far from where it was sent. */
bool jaco_motion_hear_angles(jaco_motion *motion, const jaco_joints *angles);
void jaco_motion_hear_torques(jaco_motion *motion, const double *torques);

/* The speeds for the next period. False while the arm is to stand. */
bool jaco_motion_step(jaco_motion *motion, jaco_joints *speeds);

#endif

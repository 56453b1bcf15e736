/* What the joints bear, draw and report. kinova_double.h lists the magnitudes. */
#include "machine.h"

#define GRAVITY 9.81
#define IDLE 0.05
#define WRIST_FACTOR 2.4
#define DRY_FRICTION 0.06
#define BREAKAWAY_SPEED 0.02
#define VISCOUS_FRICTION 0.1
#define STICTION 0.04
#define RIPPLE 0.015
#define RIPPLES_PER_TURN 272
#define NOISE 0.02
#define LOAD_NOISE 0.03
#define DRIFT_PER_DEGREE 0.002
#define BURSTS_PER_SECOND 0.1
#define TORQUE_NOISE 0.3
#define ENCODER_STEP (0.055 * RADIANS)
#define VISIBLE_SHARE 0.5
#define AMBIENT 25.0
#define HEATING 0.08
#define COOLING_TIME 900.0

/* Each at the middle of the link that this joint turns. */
static const double masses[JOINTS] = {0, 1.0, 0, 0.8, 0.4, 1.4};

static double gravity_torque(const machine *arm, int joint)
{
    double torque = 0;
    for (int link = joint; link < JOINTS; link++) {
        double centre[3];
        double speed[3];
        for (int c = 0; c < 3; c++)
            centre[c] = (arm->links.origin[link][c] + arm->links.origin[link + 1][c]) / 2;
        linkage_point_speed(&arm->links, joint, centre, speed);
        torque += masses[link] * GRAVITY * speed[2];
    }
    return torque;
}

static double contact_torque(const machine *arm, int joint)
{
    if (!arm->touching)
        return 0;
    double force[3];
    double speed[3];
    turn_about_z(arm->force, -arm->setup.mount_yaw, force);
    linkage_point_speed(&arm->links, joint, arm->links.tip, speed);
    return -dot(force, speed);
}

static double load_current(const machine *arm, int joint)
{
    const double gravity = gravity_torque(arm, joint);
    const double contact = contact_torque(arm, joint);
    const double torque =
        arm->setup.contact_unloads ? fabs(gravity + contact) : fabs(gravity) + fabs(contact);
    return torque * arm->setup.amperes_per_torque * (joint < 3 ? 1 : WRIST_FACTOR) *
           (1 + DRIFT_PER_DEGREE * (arm->temperatures[joint] - AMBIENT));
}

void body_tick(machine *arm)
{
    for (int i = 0; i < JOINTS; i++) {
        const double amperes = IDLE + load_current(arm, i);
        arm->temperatures[i] +=
            TICK * (HEATING * amperes * amperes - (arm->temperatures[i] - AMBIENT) / COOLING_TIME);
        if (fabs(arm->speeds[i]) > BREAKAWAY_SPEED)
            arm->stiction[i] = machine_uniform(arm, 0, STICTION);
    }
    if (machine_uniform(arm, 0, 1) < BURSTS_PER_SECOND * TICK) {
        arm->burst_joint = (int)machine_uniform(arm, 0, 3);
        arm->burst_amperes = machine_uniform(arm, 0.1, 0.4);
        arm->burst_end = arm->time + machine_uniform(arm, 0.03, 0.12);
    }
}

void body_read_angles(machine *arm, double angles[JOINTS])
{
    double given[JOINTS] = {0};
    if (arm->touching) {
        double stretch[3];
        double in_arm[3];
        for (int c = 0; c < 3; c++)
            stretch[c] = VISIBLE_SHARE * (arm->view.tip[c] - arm->free_tip[c]);
        turn_about_z(stretch, -arm->setup.mount_yaw, in_arm);
        linkage_solve(&arm->links, arm->links.tip, 3, in_arm, given);
    }
    for (int i = 0; i < JOINTS; i++)
        angles[i] = round((arm->angles[i] + given[i]) / ENCODER_STEP) * ENCODER_STEP;
}

void body_read_currents(machine *arm, double amperes[JOINTS])
{
    for (int i = 0; i < JOINTS; i++) {
        const double load = load_current(arm, i);
        const double speed = fabs(arm->speeds[i]);
        const double moving = fmin(speed / BREAKAWAY_SPEED, 1);
        const double friction =
            moving * DRY_FRICTION + (1 - moving) * arm->stiction[i] + VISCOUS_FRICTION * speed;
        const bool bursts = i == arm->burst_joint && arm->time < arm->burst_end;
        amperes[i] = fabs(IDLE + load + friction + RIPPLE * sin(RIPPLES_PER_TURN * arm->angles[i]) +
                          (NOISE + LOAD_NOISE * load) * machine_normal(arm) +
                          (bursts ? arm->burst_amperes : 0));
    }
}

void body_read_torques(machine *arm, bool with_gravity, double torques[JOINTS])
{
    for (int i = 0; i < JOINTS; i++) {
        const double torque = contact_torque(arm, i) + (with_gravity ? gravity_torque(arm, i) : 0) +
                              arm->torque_bias[i] + TORQUE_NOISE * machine_normal(arm);
        torques[i] = arm->setup.robot_type == 0 ? 0 : torque;
    }
}

double body_temperature(const machine *arm, int joint)
{
    return arm->temperatures[joint] +
           (joint == 1 && arm->faults[KINOVA_DOUBLE_OVERHEATED] ? 60 : 0);
}

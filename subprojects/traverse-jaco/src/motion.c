#include "motion.h"
#include <string.h>

#define ACCELERATION 0.4
#define CORNER_SPEED 0.01
#define PLANNED_SHARE 0.9 /* of a joint's top speed; the rest is for corrections */
#define TRAVEL_GAIN 3.0
#define STROKE_GAIN 1.5 /* gentle, so as not to fight a stick that slides */
#define MOST_ERROR (7 * DEGREE)

#define LEAST_LEVER 0.5
#define TRAVEL_FACTOR 2.0 /* fast motion changes the currents more */
#define DOUBT_FACTOR 2.0
#define SLIDE 0.004
#define HELD_SHARE 0.9 /* of the limit, which must still be there at rest */
#define STROKE_BACK_OFF 0.03
#define TRAVEL_BACK_OFF 0.07
#define PRESS_FURTHER 0.005

enum { SETTLING_SAMPLES = 4, ARRIVING_SAMPLES = 12 };

static const double top_speeds[DRIVEN_JOINTS] = {36 * DEGREE, 36 * DEGREE, 36 * DEGREE, 48 * DEGREE,
                                                 48 * DEGREE};

static void enter(jaco_motion *motion, jaco_stage stage)
{
    motion->stage = stage;
    motion->samples = 0;
    motion->speed = 0;
}

static bool is_in_stroke(const jaco_motion *motion, double along)
{
    return along >= motion->stroke_start;
}

trv_status jaco_motion_begin(jaco_motion *motion, const jaco_workspace *space,
                             const trv_jaco_config *config, const jaco_order *order,
                             const jaco_joints *angles, const double *torques)
{
    const bool touches = order->task == TASK_TOUCH;
    *motion = (jaco_motion){.config = config,
                            .order = *order,
                            .stroke_start = INFINITY,
                            .setpoint = *angles,
                            .outcome = TRV_ARM_STOWED,
                            .tip = {NAN, NAN, NAN}};
    const trv_status status = jaco_route_travel(&motion->route, space, config, angles,
                                                touches ? order->from : space->stowed_tip);
    if (touches) {
        motion->stroke_start = motion->route.length;
        jaco_route_add_stroke(&motion->route, order->from, order->to, config->touch_speed);
    }
    memcpy(motion->latest.torques, torques, sizeof motion->latest.torques);
    jaco_motion_hear_angles(motion, angles);
    jaco_detector_reset(&motion->detector, &motion->latest);
    return status;
}

static jaco_vec nearest_on_stroke(const jaco_order *order, jaco_vec point)
{
    const jaco_vec way = vec_sub(order->to, order->from);
    const double share = vec_dot(vec_sub(point, order->from), way) / vec_dot(way, way);
    return vec_along(order->from, way, share);
}

bool jaco_motion_hear_angles(jaco_motion *motion, const jaco_joints *angles)
{
    const jaco_chain *chain = &motion->route.space->chain;
    const jaco_skeleton bones = jaco_forward(chain, angles);
    const jaco_vec from_foot = vec_sub(bones.tip, chain->foot);
    const jaco_vec from_elbow = vec_sub(bones.tip, bones.elbow);
    motion->lever = fmax(hypot(hypot(from_foot.x, from_foot.y), hypot(from_elbow.x, from_elbow.y)),
                         LEAST_LEVER);
    motion->latest.tip = bones.tip;
    motion->latest.aside = is_in_stroke(motion, motion->along)
                               ? vec_sub(bones.tip, nearest_on_stroke(&motion->order, bones.tip))
                               : (jaco_vec){0};
    for (int i = 0; i < DRIVEN_JOINTS; i++)
        motion->error.at[i] = turn_between(angles->at[i], motion->setpoint.at[i]);
    return jaco_joint_distance(angles, &motion->setpoint) <= MOST_ERROR;
}

/* In travel a blow may come from any side, so the lever may be short. */
static jaco_change limit_at(const jaco_motion *motion, double along, double factor)
{
    const double lever = is_in_stroke(motion, along) ? motion->lever : TRAVEL_FACTOR * LEAST_LEVER;
    return (jaco_change){factor * motion->config->contact_force * lever, factor * SLIDE};
}

static void turn_back(jaco_motion *motion, trv_arm_phase outcome, jaco_vec tip)
{
    motion->outcome = outcome;
    motion->tip = tip;
    if (!is_in_stroke(motion, motion->along)) {
        enter(motion, STAGE_DONE);
        return;
    }
    const jaco_vec here = jaco_forward(&motion->route.space->chain, &motion->setpoint).tip;
    jaco_route_retreat(&motion->route, here, motion->order.from, motion->config->speed);
    motion->returning = true;
    motion->stroke_start = INFINITY;
    motion->along = 0;
    motion->doubted_until = 0;
    enter(motion, STAGE_ADVANCING);
}

static void judge_suspicion(jaco_motion *motion)
{
    const jaco_sample released = jaco_detector_level(&motion->detector);
    const jaco_change change = jaco_change_between(&motion->pressed, &released);
    /* Joints stray from a line by themselves, so only a load proves a contact. */
    if (change.torque < HELD_SHARE * limit_at(motion, motion->suspected_at, 1).torque) {
        motion->doubted_until = motion->suspected_at + PRESS_FURTHER;
        jaco_detector_reset(&motion->detector, &released);
        enter(motion, STAGE_ADVANCING);
    } else if (motion->returning || motion->order.task == TASK_STOW) {
        enter(motion, STAGE_BLOCKED);
    } else {
        motion->slid = is_in_stroke(motion, motion->along) && change.aside > SLIDE;
        turn_back(motion, TRV_ARM_CONTACT,
                  is_in_stroke(motion, motion->suspected_at) ? motion->onset : motion->order.from);
    }
}

static void guard_advance(jaco_motion *motion)
{
    const double factor = motion->along < motion->doubted_until ? DOUBT_FACTOR : 1;
    if (motion->along < motion->route.lift_off)
        jaco_detector_reset(&motion->detector, &motion->latest);
    if (jaco_detector_suspects(&motion->detector, limit_at(motion, motion->along, factor),
                               &motion->onset)) {
        motion->suspected_at = motion->along;
        enter(motion, STAGE_PRESSING);
    } else if (motion->along < motion->route.length) {
        motion->samples = 0;
    } else if (motion->samples >= ARRIVING_SAMPLES && is_in_stroke(motion, motion->along)) {
        turn_back(motion, TRV_ARM_NO_CONTACT, motion->latest.tip);
    } else if (motion->samples >= ARRIVING_SAMPLES) {
        enter(motion, STAGE_DONE);
    }
}

void jaco_motion_hear_torques(jaco_motion *motion, const double *torques)
{
    memcpy(motion->latest.torques, torques, sizeof motion->latest.torques);
    jaco_detector_add(&motion->detector, &motion->latest);
    const bool measured = ++motion->samples >= SETTLING_SAMPLES + MEDIAN_SAMPLES;
    if (motion->stage == STAGE_ADVANCING) {
        guard_advance(motion);
    } else if (motion->stage == STAGE_PRESSING && measured) {
        motion->pressed = jaco_detector_level(&motion->detector);
        enter(motion, STAGE_BACKING_OFF);
    } else if (motion->stage == STAGE_RELEASED && measured) {
        judge_suspicion(motion);
    }
}

/* Moves the setpoint one period towards a goal, more slowly where a joint could not keep up. */
static void move_setpoint(jaco_motion *motion, double goal, double top_speed)
{
    const double left = fabs(goal - motion->along);
    motion->speed = fmin(fmin(top_speed, motion->speed + ACCELERATION * JACO_PERIOD),
                         CORNER_SPEED + sqrt(2 * ACCELERATION * left));
    double along = goal;
    jaco_joints next;
    for (int attempt = 0; attempt < 2; attempt++) {
        const double step = motion->speed * JACO_PERIOD;
        along = step >= left ? goal : motion->along + copysign(step, goal - motion->along);
        if (!jaco_route_joints(&motion->route, along, &next))
            next = motion->setpoint; /* a gap between the points at which the route was checked */
        double excess = 0;
        for (int i = 0; i < DRIVEN_JOINTS; i++)
            excess = fmax(excess, fabs(turn_between(motion->setpoint.at[i], next.at[i])) /
                                      (PLANNED_SHARE * top_speeds[i] * JACO_PERIOD));
        if (excess <= 1)
            break;
        motion->speed /= excess;
    }
    motion->along = along;
    motion->setpoint = next;
}

static void back_off(jaco_motion *motion)
{
    const bool felt = is_in_stroke(motion, motion->suspected_at);
    const double goal = fmax(motion->suspected_at - (felt ? STROKE_BACK_OFF : TRAVEL_BACK_OFF), 0);
    if (motion->along <= goal)
        enter(motion, STAGE_RELEASED);
    else
        move_setpoint(motion, goal, motion->config->speed / 2);
}

bool jaco_motion_step(jaco_motion *motion, jaco_joints *speeds)
{
    const jaco_joints before = motion->setpoint;
    const jaco_leg *leg = jaco_route_leg(&motion->route, motion->along);
    if (motion->stage == STAGE_ADVANCING)
        move_setpoint(motion, leg->start + leg->length, leg->speed);
    else if (motion->stage == STAGE_BACKING_OFF)
        back_off(motion);
    else
        return false;
    const double gain = is_in_stroke(motion, motion->along) ? STROKE_GAIN : TRAVEL_GAIN;
    for (int i = 0; i < DRIVEN_JOINTS; i++) {
        const double planned = turn_between(before.at[i], motion->setpoint.at[i]) / JACO_PERIOD;
        speeds->at[i] = clamp(planned + gain * motion->error.at[i], -top_speeds[i], top_speeds[i]);
    }
    return true;
}

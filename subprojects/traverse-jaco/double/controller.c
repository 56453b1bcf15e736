/* The arm's own 10 ms loop: it takes a point from the queue, and the joints follow. */
#include "machine.h"

#define LAG 0.05
#define SLOWEST_HAND 0.03
#define SLOWEST_TURN 0.05
#define SLOWEST_JOINT (0.1 * RADIANS)
#define AT_REST 1e-5
#define POSITION_GAIN 4.0
#define ARRIVED 1e-3

static const double top_speeds[JOINTS] = {36, 36, 36, 48, 48, 48};
static const double stops[JOINTS] = {INFINITY, 133,      161,
                                     INFINITY, INFINITY, INFINITY}; /* about 180 */

bool controller_enqueue(machine *arm, const queued_point *point)
{
    if (arm->view.queued == QUEUE_SIZE)
        return false;
    arm->queue[(arm->head + arm->view.queued++) % QUEUE_SIZE] = *point;
    if (arm->view.queued > arm->view.most_queued)
        arm->view.most_queued = arm->view.queued;
    return true;
}

static void follow_twist(const machine *arm, const double twist[6], double wanted[JOINTS])
{
    if (sqrt(dot(twist, twist)) >= SLOWEST_HAND || sqrt(dot(twist + 3, twist + 3)) >= SLOWEST_TURN)
        linkage_solve(&arm->links, arm->links.origin[JOINTS], 6, twist, wanted);
}

/* False while the point is to stay at the head of the queue. */
static bool obey(const machine *arm, const queued_point *point, double wanted[JOINTS])
{
    bool done = true;
    if (point->type == HAND_VELOCITY && !arm->joint_control)
        follow_twist(arm, point->values, wanted);
    for (int i = 0; i < JOINTS && point->type == JOINT_VELOCITY; i++)
        wanted[i] = point->values[i] * RADIANS;
    for (int i = 0; i < JOINTS && point->type == JOINT_POSITION; i++) {
        const double error = point->values[i] * RADIANS - arm->angles[i];
        wanted[i] = POSITION_GAIN * error;
        done &= fabs(error) < ARRIVED;
    }
    return done;
}

void controller_tick(machine *arm)
{
    double wanted[JOINTS] = {0};
    const bool obeys = arm->view.in_control && arm->homed && !arm->faults[KINOVA_DOUBLE_JAMMED];
    if (arm->view.queued > 0 && (!obeys || obey(arm, &arm->queue[arm->head], wanted))) {
        arm->head = (arm->head + 1) % QUEUE_SIZE;
        arm->view.queued--;
    }
    bool moves = false;
    for (int i = 0; i < JOINTS; i++) {
        const double top = top_speeds[i] * RADIANS;
        const double speed = fabs(wanted[i]) < SLOWEST_JOINT ? 0 : fmin(fmax(wanted[i], -top), top);
        arm->speeds[i] += (speed * (1 + arm->speed_errors[i]) - arm->speeds[i]) * TICK / LAG;
        const double next = arm->angles[i] + arm->speeds[i] * TICK;
        if (fabs(arm->speeds[i]) < AT_REST || fabs(next - M_PI) > stops[i] * RADIANS)
            arm->speeds[i] = 0;
        arm->angles[i] += arm->speeds[i] * TICK;
        moves |= arm->speeds[i] != 0;
    }
    if (moves)
        linkage_update(arm, arm->angles, &arm->links);
}

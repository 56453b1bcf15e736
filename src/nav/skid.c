#include "nav/skid.h"
#include "core/geometry.h"

#define SMOOTHING 0.3 /* seconds */
#define LONGEST_STEP 0.5
#define LEAST_RATE 0.06 /* below this, noise and the steering that answers it would teach it */
#define MEMORY 0.15     /* radians of turning */
#define LEAST_GAIN 0.7  /* a turn that was refused says nothing of the ground */

#define TRAIL_MEMORY 0.5

trv_skid trv_skid_begin(const trv_robot_config *robot)
{
    const double most = robot->track_length / 4;
    return (trv_skid){1, trv_clamp(-4 * robot->centre_of_mass[0], -most, most), .time = NAN};
}

static void learn(trv_skid *skid, const trv_robot_config *robot, const trv_state *state, double yaw)
{
    const double elapsed = state->time - skid->time;
    if (!(elapsed > 0 && elapsed <= LONGEST_STEP))
        return;
    /* A controller that slows the robot slows its turn alike. */
    const double driven = skid->asked.speed != 0 ? state->speed / skid->asked.speed : 1;
    const double granted = isnan(driven) ? 1 : trv_clamp(driven, 0, 1);
    const double weight = elapsed / (elapsed + SMOOTHING);
    skid->asked_rate += weight * (granted * skid->asked.yaw_rate - skid->asked_rate);
    skid->real_rate += weight * (trv_wrap_angle(yaw - skid->yaw) / elapsed - skid->real_rate);
    const double *place = state->pose.position;
    const double heading = yaw - trv_wrap_angle(yaw - skid->yaw) / 2;
    const double aside =
        (place[1] - skid->place.y) * cos(heading) - (place[0] - skid->place.x) * sin(heading);
    skid->sideways_speed += weight * (aside / elapsed - skid->sideways_speed);
    const double ratio = skid->real_rate / skid->asked_rate;
    if (fabs(skid->real_rate) < LEAST_RATE || !(ratio >= LEAST_GAIN))
        return;
    const double turn = fabs(skid->real_rate) * elapsed;
    const double axle = robot->track_length / 2;
    const double trail = trv_clamp(skid->sideways_speed / skid->real_rate, -2 * axle, 2 * axle);
    skid->gain +=
        fmin(1, turn / MEMORY) * (fmin(ratio, 1 / robot->steering_efficiency) - skid->gain);
    skid->trail += fmin(1, turn / TRAIL_MEMORY) * (trail - skid->trail);
    skid->trail = trv_clamp(skid->trail, -axle, axle);
}

trv_request trv_skid_allow(trv_skid *skid, const trv_robot_config *robot, const trv_state *state,
                           double yaw, trv_request wanted)
{
    learn(skid, robot, state, yaw);
    wanted.yaw_rate /= skid->gain;
    skid->time = state->time;
    skid->yaw = yaw;
    skid->place = trv_point_from(state->pose.position);
    skid->asked = wanted;
    return wanted;
}

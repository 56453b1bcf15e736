#include "control/drive.h"
#include "core/geometry.h"
#include "nav/follower.h"

#define LEAST_TURN 0.05
#define LEAST_PROGRESS 0.02
#define PATIENCE 0.5 /* seconds, beyond the time to raise the flippers */
#define LENGTH 0.3   /* of a shunt, in track lengths */

static double shunt_time(const trv_follower *follower)
{
    return LENGTH * follower->robot.track_length / (follower->config.speed / 2);
}

trv_request trv_shunt_if_stuck(trv_follower *follower, const trv_state *state, double yaw,
                               trv_request request)
{
    trv_shunt *shunt = &follower->shunt;
    const double speed = follower->config.speed / 2;
    const double patience = PATIENCE + TRV_PI / 2 / follower->robot.flipper_speed;
    const bool gets_on = fabs(trv_wrap_angle(yaw - shunt->yaw)) > LEAST_TURN ||
                         follower->progress > shunt->progress + LEAST_PROGRESS;
    const bool time_jumped = !(shunt->due - state->time <= patience + shunt_time(follower));
    if (gets_on || time_jumped || state->arm_out || follower->arrived) {
        const double until = time_jumped || follower->arrived ? -INFINITY : shunt->until;
        *shunt =
            (trv_shunt){state->time + patience, yaw, follower->progress, until, false, shunt->way};
    } else if (state->time > shunt->due && !shunt->barred && request.speed != 0) {
        follower->pivoting = shunt->barred = true;
        trv_try_veering(follower, &state->pose, yaw);
        shunt->due = state->time + patience;
        return (trv_request){.yaw_rate = copysign(LEAST_TURN, request.yaw_rate)};
    } else if (state->time > shunt->due) {
        follower->pivoting = false;
        shunt->way = shunt->way < 0 ? 1 : -1; /* back first: that is the way it came */
        shunt->until = state->time + shunt_time(follower);
        shunt->due = shunt->until + PATIENCE;
    }
    if (state->time >= shunt->until)
        return request;
    /* Driving, the belts climb what their flanks would strike. */
    const double most = speed / trv_turning_speed(&follower->robot, 1);
    return (trv_request){.speed = shunt->way * speed,
                         .yaw_rate = trv_clamp(request.yaw_rate, -most, most)};
}

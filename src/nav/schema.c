/* The laws of Manolis and Zikopis. Their report counts pixels, which are taken here for 0.02 m. */
#include "core/geometry.h"
#include "nav/follower.h"

#define REACHED 0.1  /* 5 pixels */
#define SHORTCUT 0.3 /* 15 pixels */
#define MOST_YAW_RATE 0.3
#define LASER_WEIGHT 0.2

/* Every point of the path is a subgoal. The first is where the robot is taken to be. */
static void choose_subgoal(trv_follower *self, trv_point place)
{
    const trv_knot *knots = self->track.knots;
    const size_t last = self->track.count - 1;
    if (self->subgoal == 0 && last > 0)
        self->subgoal = 1;
    for (size_t i = self->subgoal + 1; i < last; i++)
        if (trv_point_distance(place, knots[i].point) < SHORTCUT) {
            self->subgoal = i;
            break;
        }
    const double distance = trv_point_distance(place, knots[self->subgoal].point);
    if (self->subgoal == last)
        self->arrived |= distance < self->config.tolerance;
    else if (distance < REACHED)
        self->subgoal++;
}

static trv_request seek(const trv_follower *self, trv_point place, double heading)
{
    const trv_point goal = self->track.knots[self->subgoal].point;
    const double angle = trv_wrap_angle(atan2(goal.y - place.y, goal.x - place.x) - heading);
    const double rate = trv_clamp(angle / TRV_PI, -MOST_YAW_RATE, MOST_YAW_RATE);
    return (trv_request){.speed = self->config.speed * pow(1 - fabs(rate), 20), .yaw_rate = rate};
}

static trv_request avoid(const trv_follower *self, double heading)
{
    const trv_point push = self->sight.push;
    const double most = self->config.speed;
    const double ahead = push.x * cos(heading) + push.y * sin(heading);
    const double left = push.y * cos(heading) - push.x * sin(heading);
    return (trv_request){.speed = trv_clamp(most + ahead, -most, most),
                         .yaw_rate = trv_clamp(left / 0.5, -MOST_YAW_RATE, MOST_YAW_RATE)};
}

trv_request trv_steer_by_schema(trv_follower *self, trv_point place, double yaw)
{
    choose_subgoal(self, place);
    const trv_track *track = &self->track;
    const double until = fmax(track->knots[self->subgoal].along, self->progress);
    self->progress = trv_track_project(track, place, self->progress, until);
    const trv_point foot = trv_track_point(track, self->progress);
    const double along = trv_track_yaw(track, self->progress - REACHED, self->progress + REACHED);
    self->error = copysign(trv_point_distance(place, foot),
                           (place.y - foot.y) * cos(along) - (place.x - foot.x) * sin(along));
    if (self->arrived)
        return trv_finish(self, yaw);
    const double heading = self->way < 0 ? yaw + TRV_PI : yaw;
    trv_request request = seek(self, place, heading);
    if (self->sight.seen) {
        const trv_request laser = avoid(self, heading);
        request.speed += LASER_WEIGHT * laser.speed;
        request.yaw_rate += (laser.speed == 0 ? 1 : LASER_WEIGHT) * laser.yaw_rate;
    }
    return request;
}

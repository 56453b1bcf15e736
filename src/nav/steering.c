/* The follower's default law. It drives a path leg by leg, feeding each leg's curvature forward and
 * steering its errors away, and turns on the spot from one leg to the next. */
#include "control/drive.h"
#include "core/geometry.h"
#include "nav/follower.h"

/* In track lengths. */
#define WINDOW 1.5   /* the most that the progress gains in one step */
#define CHORD 0.3    /* to each side, over which the path's direction is taken */
#define APPROACH 0.8 /* over which an error is steered away */
#define LEG_SLACK 0.05
#define VEER_LENGTH 0.5
#define TREND 2.0 /* to each side, over which the path's general direction is taken */

#define OVERSHOOT 0.7 /* of the trail */
#define HEADING_GAIN 3.5
#define WIDEST_APPROACH (25 * TRV_DEGREE)
#define PIVOT_FROM (40 * TRV_DEGREE)
#define PIVOT_TO (4 * TRV_DEGREE)
#define VEER (14 * TRV_DEGREE)
#define STEEPEST_VEER (18 * TRV_DEGREE) /* stairs are taken straight on */
#define LEAST_PIVOT 0.2 /* of the pivoting rate: slower, skidding belts would not turn it */
#define LEAST_SPEED 0.3 /* of the speed */

static trv_request pivot(const trv_follower *self, double angle)
{
    const double most = self->config.speed / trv_turning_speed(&self->robot, 1);
    const double rate = trv_clamp(HEADING_GAIN * fabs(angle), LEAST_PIVOT * most, most);
    return (trv_request){.yaw_rate = copysign(rate, angle)};
}

trv_request trv_finish(trv_follower *self, double yaw)
{
    const double angle = trv_wrap_angle(self->last_yaw - yaw);
    self->progress = trv_track_length(&self->track);
    self->done |= !(fabs(angle) > PIVOT_TO / 2);
    return self->done ? (trv_request){0} : pivot(self, angle);
}

static double yaw_at(const trv_follower *self, double along, double end)
{
    const double chord = CHORD * self->robot.track_length;
    along = trv_clamp(along, self->leg_start, end);
    return trv_track_yaw(&self->track, fmax(along - chord, self->leg_start),
                         fmin(along + chord, end));
}

/* How far a point lies beyond the end of a leg; negative before it. */
static double beyond(const trv_follower *self, trv_point place, double end)
{
    if (self->progress < end)
        return self->progress - end;
    const trv_point corner = trv_track_point(&self->track, end);
    const double yaw = yaw_at(self, end, end);
    return (place.x - corner.x) * cos(yaw) + (place.y - corner.y) * sin(yaw);
}

/* The point that it turns about should be near the corner, unless the way there is barred. */
static bool has_reached_corner(const trv_follower *self, trv_point place, double end)
{
    const double slack = LEG_SLACK * self->robot.track_length;
    const double goal =
        self->shunt.barred ? -4 * slack : OVERSHOOT * self->way * self->skid.trail - slack;
    return beyond(self, place, end) >= goal;
}

/* Returns where the present leg ends. */
static double advance(trv_follower *self, trv_point place)
{
    const double scale = self->robot.track_length;
    double end = trv_track_knot(&self->track, self->leg_start)->leg_end;
    self->progress = trv_track_project(&self->track, place, self->progress,
                                       fmin(self->progress + WINDOW * scale, end));
    if (end < trv_track_length(&self->track) && has_reached_corner(self, place, end)) {
        self->progress = self->leg_start = end;
        self->pivoting = true;
        end = trv_track_knot(&self->track, end)->leg_end;
    }
    return end;
}

static double curvature_at(const trv_follower *self, double along, double end)
{
    const double chord = CHORD * self->robot.track_length;
    return trv_wrap_angle(yaw_at(self, along + chord / 2, end) -
                          yaw_at(self, along - chord / 2, end)) /
           chord;
}

/* The outer track runs no faster than the speed, here or within the way that it takes to slow down.
 */
static double speed_for_curves(const trv_follower *self, double end)
{
    const double most = self->config.speed;
    const double braking = self->robot.deceleration / 4;
    double speed = fmax(LEAST_SPEED * most, sqrt(2 * braking * (end - self->progress)));
    for (int i = 0; i <= 4; i++) {
        const double ahead = i * most * most / (2 * braking) / 4;
        const double bend = fabs(curvature_at(self, self->progress + ahead, end));
        const double there = most / (1 + trv_turning_speed(&self->robot, bend));
        speed = fmin(speed, sqrt(there * there + 2 * braking * ahead));
    }
    return speed;
}

/* First towards the path's trend: walls as a rule run along that. */
void trv_try_veering(trv_follower *self, const trv_pose *pose, double yaw)
{
    const double scale = self->robot.track_length;
    const double end = trv_track_knot(&self->track, self->leg_start)->leg_end;
    trv_veer *veer = &self->veer;
    if (self->progress >= (veer->from + veer->to) / 2) {
        const double trend =
            trv_track_yaw(&self->track, fmax(self->progress - TREND * scale, self->leg_start),
                          fmin(self->progress + TREND * scale, end));
        const double off = trv_wrap_angle(trend - yaw + (self->way < 0 ? TRV_PI : 0));
        *veer = (trv_veer){copysign(VEER, off), self->progress,
                           fmin(self->progress + VEER_LENGTH * scale, end), 0};
    } else {
        veer->angle = ++veer->tries == 1 ? -veer->angle : 0;
    }
    if (trv_frame_from_pose(pose).z.z < cos(STEEPEST_VEER))
        veer->angle = 0;
}

trv_request trv_steer(trv_follower *self, trv_point place, double yaw)
{
    const double end = advance(self, place);
    const double scale = self->robot.track_length;
    const double length = trv_track_length(&self->track);
    const trv_point foot = trv_track_point(&self->track, self->progress);
    const trv_point last = trv_track_point(&self->track, length);
    const double along = yaw_at(self, self->progress, end);
    const double distance = trv_point_distance(place, foot);
    const double aside = (place.y - foot.y) * cos(along) - (place.x - foot.x) * sin(along);
    self->error = copysign(distance, aside);
    self->arrived |= length - self->progress <= self->config.tolerance &&
                     trv_point_distance(place, last) <= self->config.tolerance;
    if (self->arrived)
        return trv_finish(self, yaw);

    /* Past the end, or far from the path, the way along it says nothing. */
    const bool lost = self->lost = self->progress >= length || distance > 1.5 * scale;
    /* For its origin to keep to a curve, it faces as the path did a trail's length back. */
    const double trailing = self->progress - self->way * self->skid.trail;
    const double veer = self->progress < self->veer.to ? self->veer.angle : 0;
    const double wanted =
        lost ? atan2(foot.y - place.y, foot.x - place.x)
             : yaw_at(self, trailing, end) + veer -
                   trv_clamp(atan(aside / (APPROACH * scale)), -WIDEST_APPROACH, WIDEST_APPROACH);
    const double angle = trv_wrap_angle(wanted - yaw + (self->way < 0 ? TRV_PI : 0));
    self->pivoting = fabs(angle) > (self->pivoting ? PIVOT_TO : PIVOT_FROM);
    if (self->pivoting)
        return pivot(self, angle);
    const double slowing = 1 - (1 - LEAST_SPEED) * pow(angle / PIVOT_FROM, 2);
    const double speed =
        slowing * (lost ? fmin(self->config.speed, distance) : speed_for_curves(self, end));
    const double bend = lost ? 0 : curvature_at(self, trailing, end);
    return (trv_request){.speed = speed, .yaw_rate = speed * bend + HEADING_GAIN * angle};
}

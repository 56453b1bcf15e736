/* How the default law heeds a scan. It never steers round an obstacle: that is for a planner. */
#include "core/geometry.h"
#include "nav/follower.h"

/* In track lengths. */
#define STAND_OFF 0.7 /* between the radius and an obstacle on the way: room for the flippers */
#define NEAR 0.6      /* beyond the radius, within which an obstacle slows it */
#define STRIDE 0.2

#define HORIZON 2.0     /* seconds ahead */
#define REACTION 0.3    /* seconds */
#define NOISE 0.03      /* metres */
#define LEAST_SHARE 0.3 /* of the speed */
#define ALIGNED 0.05    /* a slower turn is none */
#define MOST_STRIDES 64

/* Where it expects to be after so many metres: it closes with the path as it drives along it. */
static trv_point foresee(const trv_follower *self, trv_point place, double ahead)
{
    const trv_point foot = trv_track_point(&self->track, self->progress);
    const double off = trv_point_distance(place, foot);
    const double closing = self->lost ? off : 2 * off + self->robot.track_length;
    const double left = ahead < closing ? 1 - ahead / closing : 0;
    const double along = self->lost ? fmax(ahead - off, 0) : ahead;
    const trv_point on = trv_track_point(&self->track, self->progress + along);
    return (trv_point){on.x + left * (place.x - foot.x), on.y + left * (place.y - foot.y)};
}

/* The share of its speed that the way ahead allows. */
static double share_for_way(const trv_follower *self, trv_point place)
{
    const double scale = self->robot.track_length;
    const double slowing = HORIZON * self->config.speed;
    const double reach = STAND_OFF * scale + slowing;
    const int strides = (int)fmin(ceil(reach / (STRIDE * scale)), MOST_STRIDES);
    double clearance = INFINITY;
    double run = INFINITY;
    double driven = 0;
    trv_point from = place;
    for (int i = 1; i <= strides && isinf(run); i++) {
        const trv_point to = foresee(self, place, reach * i / strides);
        const double length = trv_point_distance(from, to);
        if (driven <= STAND_OFF * scale)
            clearance = fmin(clearance, trv_sight_clearance(&self->sight, from));
        if (length > 0) {
            const trv_point way = {(to.x - from.x) / length, (to.y - from.y) / length};
            const double open = trv_sight_free_run(&self->sight, from, way, self->berth);
            run = open < length ? driven + open : run;
        }
        driven += length;
        from = to;
    }
    const double beside = (clearance - self->config.radius) / (NEAR * scale);
    const double share = fmin((run - STAND_OFF * scale) / slowing, (1 + fmax(beside, 0)) / 2);
    return share > 0 ? trv_clamp(share, LEAST_SHARE, 1) : 0;
}

bool trv_slow_for_way(trv_follower *self, trv_point place, trv_request *request)
{
    if (self->sight.count == 0 || self->arrived)
        return true;
    const double room = trv_sight_clearance(&self->sight, place) - NOISE;
    self->berth = fmin(self->config.radius, fmax(self->berth, fmax(room, NOISE)));
    const double share = share_for_way(self, place);
    const double most = share * self->config.speed;
    if (request->speed > most) {
        request->yaw_rate *= most / request->speed;
        request->speed = most;
    }
    return share > 0;
}

bool trv_brake_for_heading(const trv_follower *self, trv_point place, double yaw,
                           trv_request *request)
{
    if (self->sight.count == 0 || request->speed == 0)
        return true;
    const double sign = copysign(1, request->speed);
    const trv_point way = {sign * cos(yaw), sign * sin(yaw)};
    const double run = trv_sight_free_run(&self->sight, place, way, self->berth);
    const double stopping = REACTION + self->config.speed / self->robot.deceleration;
    request->speed = run > NOISE ? sign * fmin(fabs(request->speed), run / stopping) : 0;
    return request->speed != 0 || fabs(request->yaw_rate) >= ALIGNED;
}

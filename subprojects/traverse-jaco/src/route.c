#include "route.h"

#define CHECK_STEP 0.01
#define SHORTEST_LEG 1e-6
#define METRES_PER_RADIAN 0.5 /* gives a leg of joints a length */
#define NEAR_POSE (15 * DEGREE)
#define LIFT_OFF 0.04

/* Radius, bearing and height about the arm's foot. Bearings wrap behind, so ways pass in front. */
static jaco_vec to_polar(const jaco_workspace *space, jaco_vec point)
{
    const jaco_vec way = vec_sub(point, space->chain.foot);
    return (jaco_vec){hypot(way.x, way.y), atan2(way.y, way.x), point.z};
}

static jaco_vec from_polar(const jaco_workspace *space, jaco_vec polar)
{
    return (jaco_vec){space->chain.foot.x + polar.x * cos(polar.y),
                      space->chain.foot.y + polar.x * sin(polar.y), polar.z};
}

static void add_leg(jaco_route *route, jaco_leg leg)
{
    leg.start = route->length;
    leg.length = fmax(leg.length, SHORTEST_LEG);
    route->legs[route->count++] = leg;
    route->length += leg.length;
}

static void add_polar_leg(jaco_route *route, jaco_vec from, jaco_vec to, double speed)
{
    const jaco_vec way = vec_sub(to, from);
    const double length = hypot(hypot(way.x, way.z), way.y * fmax(from.x, to.x));
    add_leg(route, (jaco_leg){LEG_AROUND_FOOT, from, to, .length = length, .speed = speed});
}

static void add_joint_leg(jaco_route *route, const jaco_joints *from, const jaco_joints *to,
                          double speed)
{
    double most = 0;
    route->first = *from;
    for (int i = 0; i < DRIVEN_JOINTS; i++) {
        const bool has_stops = i == SHOULDER || i == ELBOW;
        route->turn.at[i] =
            has_stops ? to->at[i] - from->at[i] : turn_between(from->at[i], to->at[i]);
        most = fmax(most, fabs(route->turn.at[i]));
    }
    add_leg(route, (jaco_leg){LEG_OF_JOINTS, .length = most * METRES_PER_RADIAN, .speed = speed});
}

/* The point at travel height over another, or as far out as the arm gets at that height. */
static jaco_vec overhead(const jaco_workspace *space, jaco_vec polar, double height)
{
    if (polar.z >= height)
        return polar;
    polar.z = height;
    const double innermost = to_polar(space, space->stowed_tip).x;
    while (polar.x > innermost &&
           !jaco_reaches(space, from_polar(space, (jaco_vec){polar.x, 0, height})))
        polar.x -= CHECK_STEP;
    return polar;
}

static bool is_passable(const jaco_route *route, double clear_until)
{
    const int steps = (int)(route->length / CHECK_STEP) + 1;
    for (int step = 1; step <= steps; step++) {
        const double along = route->length * step / steps;
        jaco_joints joints;
        if (!jaco_route_joints(route, along, &joints) ||
            (along < clear_until && !jaco_pose_is_clear(route->space, &joints)))
            return false;
    }
    return true;
}

trv_status jaco_route_travel(jaco_route *route, const jaco_workspace *space,
                             const trv_jaco_config *config, const jaco_joints *start, jaco_vec goal)
{
    *route = (jaco_route){.space = space};
    /* An arm that somebody else has posed first goes joint by joint to the stowed pose. */
    const jaco_vec tip = jaco_forward(&space->chain, start).tip;
    jaco_joints usual;
    const bool is_usual =
        jaco_inverse(&space->chain, tip, &usual) && jaco_joint_distance(start, &usual) < NEAR_POSE;
    add_joint_leg(route, start, is_usual ? &usual : &space->stowed, config->speed);
    const double unfolded = is_usual ? 0 : route->length;

    const jaco_vec first = to_polar(space, is_usual ? tip : space->stowed_tip);
    const jaco_vec last = to_polar(space, goal);
    const jaco_vec over_first = overhead(space, first, config->travel_height);
    const jaco_vec over_last = overhead(space, last, config->travel_height);
    add_polar_leg(route, first, over_first, config->speed);
    if (is_usual)
        route->lift_off = fmin(route->length, route->legs[1].start + LIFT_OFF);
    add_polar_leg(route, over_first, over_last, config->speed);
    /* Coming down is where an obstacle is likeliest. */
    add_polar_leg(route, over_last, last, fmax(config->speed / 2, config->touch_speed));
    if (!is_passable(route, unfolded))
        return trv_set_error(TRV_ERR_DEVICE,
                             "jaco: no way clear of the robot from (%.2f, %.2f, %.2f); raise the "
                             "arm with its joystick",
                             tip.x, tip.y, tip.z);
    return TRV_OK;
}

void jaco_route_add_stroke(jaco_route *route, jaco_vec from, jaco_vec to, double speed)
{
    add_leg(route,
            (jaco_leg){LEG_STRAIGHT, from, to, .length = vec_distance(from, to), .speed = speed});
}

void jaco_route_retreat(jaco_route *route, jaco_vec from, jaco_vec to, double speed)
{
    *route = (jaco_route){.space = route->space, .lift_off = LIFT_OFF};
    jaco_route_add_stroke(route, from, to, speed);
}

bool jaco_stroke_is_possible(const jaco_workspace *space, jaco_vec from, jaco_vec to)
{
    const int steps = (int)(vec_distance(from, to) / CHECK_STEP) + 1;
    for (int step = 1; step < steps; step++) {
        const jaco_vec tip = vec_between(from, to, (double)step / steps);
        jaco_joints joints;
        if (!jaco_is_clear(space, tip) || !jaco_inverse(&space->chain, tip, &joints))
            return false;
    }
    return true;
}

const jaco_leg *jaco_route_leg(const jaco_route *route, double along)
{
    int index = route->count - 1;
    while (index > 0 && along < route->legs[index].start)
        index--;
    return &route->legs[index];
}

bool jaco_route_joints(const jaco_route *route, double along, jaco_joints *joints)
{
    const jaco_leg *leg = jaco_route_leg(route, along);
    const double share = (along - leg->start) / leg->length;
    if (leg->shape == LEG_OF_JOINTS) {
        for (int i = 0; i < DRIVEN_JOINTS; i++)
            joints->at[i] = route->first.at[i] + share * route->turn.at[i];
        return true;
    }
    const jaco_vec point = vec_between(leg->from, leg->to, share);
    return jaco_inverse(&route->space->chain,
                        leg->shape == LEG_STRAIGHT ? point : from_polar(route->space, point),
                        joints);
}

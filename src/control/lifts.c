#include "control/lifts.h"
#include "core/wide.h"

typedef struct wheel {
    double x, z, radius; /* from the centre of mass */
} wheel;

static void lay_strip(trv_strip_ground *ground, const double *heights, int count)
{
    for (int i = -TRV_STATION_ROOM; i < count + TRV_STATION_ROOM; i++) {
        const int next = i < 1 ? 1 : i < count ? i : count - 1;
        ground->heights[TRV_STATION_ROOM + i] = i >= 0 && i < count ? heights[i] : -INFINITY;
        ground->dips[TRV_STATION_ROOM + i] = trv_lesser(heights[next - 1], heights[next]);
    }
}

void trv_side_lay(trv_side *side, const trv_profile *profile, const trv_robot_config *robot,
                  trv_direction direction, double x)
{
    side->robot = robot;
    side->ahead = direction == TRV_REVERSE ? -1 : 1;
    side->first = profile->first - x;
    side->spacing = profile->spacing;
    side->count = profile->count;
    const double taper =
        asin((robot->track_radius - robot->flipper_tip_radius) / robot->flipper_length);
    for (int angle = 0; angle < TRV_ANGLES; angle++) {
        const double line = TRV_LOWEST_ANGLE + angle * TRV_ANGLE_STEP - taper;
        side->tips[angle][0] = robot->flipper_length * cos(line);
        side->tips[angle][1] = robot->flipper_length * sin(line);
    }
    for (int strip = 0; strip < TRV_STRIPS; strip++)
        lay_strip(&side->strips[strip], profile->heights[strip], profile->count);
}

static void drop(trv_lift *lift, wheel round)
{
    for (int station = 0; station < TRV_STATION_ROOM; station++) {
        lift->height[station] = -INFINITY;
        lift->lever[station] = round.x;
    }
}

/* A point of the outline lies `depth` below the centre of mass, over `point` at first. */
static void raise_over(trv_lift *restrict lift, const double *restrict ground, int point,
                       double depth, double lever)
{
    for (int station = 0; station < TRV_STATION_ROOM; station++) {
        const double height = ground[TRV_STATION_ROOM + point + station] + depth;
        const double before = lift->height[station];
        /* A plain choice would compile to branches round a masked store. */
        lift->lever[station] += height > before ? lever - lift->lever[station] : 0;
        lift->height[station] = trv_greater(height, before);
    }
}

static int first_point_from(const trv_side *side, double x)
{
    return (int)ceil(trv_clamp((x - side->first) / side->spacing, -TRV_STATION_ROOM, side->count));
}

static void clear_wheel(trv_lift *lift, const trv_side *side, trv_strip strip, wheel round)
{
    const trv_strip_ground *ground = &side->strips[strip];
    for (int i = first_point_from(side, round.x - round.radius); i < side->count; i++) {
        const double x = side->first + i * side->spacing;
        const double square = round.radius * round.radius - (x - round.x) * (x - round.x);
        if (square < 0)
            break;
        raise_over(lift, ground->heights, i, sqrt(square) - round.z, x);
    }
    /* A small wheel must not sink between two points. */
    raise_over(lift, ground->dips, first_point_from(side, round.x), round.radius - round.z,
               round.x);
}

/* The lower straight run of a belt round two wheels. */
static void clear_run(trv_lift *lift, const trv_side *side, trv_strip strip, wheel a, wheel b)
{
    const wheel left = a.x < b.x ? a : b;
    const wheel right = a.x < b.x ? b : a;
    const double dx = right.x - left.x;
    const double dz = right.z - left.z;
    const double square = dx * dx + dz * dz;
    const double shrink = left.radius - right.radius;
    const double run = sqrt(square - shrink * shrink);
    const double out_x = (dx * shrink + dz * run) / square;
    const double out_z = (dz * shrink - dx * run) / square;
    if (out_z > -0.05)
        return;
    const double from = left.x + left.radius * out_x;
    const double to = right.x + right.radius * out_x;
    const double depth = -left.z - left.radius * out_z;
    const double fall = out_x / out_z;
    for (int i = first_point_from(side, from); i < side->count; i++) {
        const double x = side->first + i * side->spacing;
        if (x > to)
            break;
        raise_over(lift, side->strips[strip].heights, i, depth + (x - from) * fall, x);
    }
}

static wheel wheel_from(wheel origin, const trv_lifts *at, double x, double z, double radius)
{
    return (wheel){origin.x + x * at->cosine - z * at->sine,
                   origin.z + x * at->sine + z * at->cosine, radius};
}

/* A point of the robot's frame, with x along the way of travel. */
static wheel place(const trv_side *side, const trv_lifts *at, double x, double z, double radius)
{
    const double *centre = side->robot->centre_of_mass;
    return wheel_from((wheel){0}, at, x - side->ahead * centre[0], z - centre[2], radius);
}

static wheel axle_at(const trv_side *side, const trv_lifts *at, int end)
{
    const trv_robot_config *robot = side->robot;
    return place(side, at, (0.5 - end) * robot->track_length,
                 robot->track_radius - robot->origin_height, robot->track_radius);
}

static void lift_body(trv_lifts *lifts, const trv_side *side)
{
    const trv_robot_config *robot = side->robot;
    const wheel axles[2] = {axle_at(side, lifts, 0), axle_at(side, lifts, 1)};
    drop(&lifts->body, axles[0]);
    for (int end = 0; end < 2; end++) {
        clear_wheel(&lifts->body, side, TRV_STRIP_TRACK, axles[end]);
        clear_wheel(&lifts->body, side, TRV_STRIP_FLIPPER, axles[end]);
    }
    clear_run(&lifts->body, side, TRV_STRIP_TRACK, axles[0], axles[1]);
    const trv_lift on_belts = lifts->body;
    clear_run(&lifts->body, side, TRV_STRIP_HULL,
              place(side, lifts, side->ahead * robot->body_min[0], robot->body_min[2], 0),
              place(side, lifts, side->ahead * robot->body_max[0], robot->body_min[2], 0));
    for (int station = 0; station < TRV_STATION_ROOM; station++)
        lifts->on_hull[station] = lifts->body.height[station] > on_belts.height[station];
}

TRV_WIDEN(lift_body, (trv_lifts * lifts, const trv_side *side), (lifts, side))

void trv_lift_body(trv_lifts *lifts, const trv_side *side, double nose_up)
{
    lifts->sine = sin(nose_up);
    lifts->cosine = cos(nose_up);
    TRV_WIDEST(lift_body)(lifts, side);
}

static void lift_flipper(trv_lifts *lifts, const trv_side *side, int end, int angle)
{
    const wheel axle = axle_at(side, lifts, end);
    const wheel tip = wheel_from(axle, lifts, (1 - 2 * end) * side->tips[angle][0],
                                 side->tips[angle][1], side->robot->flipper_tip_radius);
    trv_lift *lift = &lifts->flippers[end][angle];
    drop(lift, tip);
    clear_wheel(lift, side, TRV_STRIP_FLIPPER, tip);
    clear_run(lift, side, TRV_STRIP_FLIPPER, axle, tip);
}

TRV_WIDEN(lift_flipper, (trv_lifts * lifts, const trv_side *side, int end, int angle),
          (lifts, side, end, angle))

void trv_lift_flipper(trv_lifts *lifts, const trv_side *side, int end, int angle)
{
    TRV_WIDEST(lift_flipper)(lifts, side, end, angle);
}

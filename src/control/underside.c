#include "control/underside.h"

enum { TRACK_POINTS = 22, FLIPPER_POINTS = 16, WHEEL_POINTS = 5, HULL_POINTS = 12, HULL_LINES = 4 };

_Static_assert(4 * (TRACK_POINTS + 2 * (FLIPPER_POINTS + 3 * WHEEL_POINTS)) +
                       HULL_LINES * HULL_POINTS <=
                   TRV_UNDERSIDE_POINTS,
               "the points fit");
_Static_assert(HULL_LINES *HULL_POINTS % 4 == 0, "they come in fours");

/* Points are laid along both edges of a belt. */
typedef struct belt {
    trv_underside *underside;
    int side;
    double y, width;
} belt;

static void add(const belt *on, double x, double z)
{
    trv_underside *underside = on->underside;
    for (int edge = -1; edge <= 1; edge += 2) {
        const size_t i = underside->count++;
        underside->x[i] = x;
        underside->y[i] = on->y + edge * on->width / 2;
        underside->z[i] = z;
        underside->sides[i] = on->side;
    }
}

static void add_line(const belt *on, trv_vec from, trv_vec to, int count)
{
    for (int i = 0; i < count; i++) {
        const trv_vec point = trv_add(from, trv_scale(trv_sub(to, from), i / (count - 1.0)));
        add(on, point.x, point.z);
    }
}

/* `turn` runs from straight down to outwards. */
static trv_vec on_wheel(trv_vec centre, double radius, double outwards, double turn)
{
    return trv_add(centre, (trv_vec){outwards * radius * sin(turn), 0, -radius * cos(turn)});
}

static void add_arc(const belt *on, trv_vec centre, double radius, double outwards, double from,
                    double to)
{
    for (int i = 0; i < WHEEL_POINTS; i++) {
        const trv_vec point =
            on_wheel(centre, radius, outwards, from + (to - from) * i / (WHEEL_POINTS - 1));
        add(on, point.x, point.z);
    }
}

static void add_flipper(const belt *on, const trv_robot_config *robot, trv_vec axle,
                        double outwards, double angle)
{
    const double line =
        angle - asin((robot->track_radius - robot->flipper_tip_radius) / robot->flipper_length);
    const trv_vec tip = trv_add(
        axle, trv_scale((trv_vec){outwards * cos(line), 0, sin(line)}, robot->flipper_length));
    add_arc(on, axle, robot->track_radius, outwards, 0, TRV_PI / 2);
    add_line(on, on_wheel(axle, robot->track_radius, outwards, angle),
             on_wheel(tip, robot->flipper_tip_radius, outwards, angle), FLIPPER_POINTS);
    add_arc(on, tip, robot->flipper_tip_radius, outwards, -TRV_PI / 3, TRV_PI / 3);
}

void trv_underside_lay(trv_underside *underside, const trv_robot_config *robot,
                       const double flippers[TRV_FLIPPERS])
{
    underside->count = 0;
    const double half = robot->track_length / 2;
    const double sole = -robot->origin_height;
    for (int i = 0; i < 2; i++) {
        const int side = 1 - 2 * i;
        const belt track = {underside, side, side * robot->track_separation / 2,
                            robot->track_width};
        const belt flipper = {underside, side, side * robot->flipper_separation / 2,
                              robot->flipper_width};
        add_line(&track, (trv_vec){-half, 0, sole}, (trv_vec){half, 0, sole}, TRACK_POINTS);
        for (int end = 0; end < 2; end++) {
            const double outwards = 1 - 2 * end;
            const trv_vec axle = {outwards * half, 0, sole + robot->track_radius};
            add_arc(&track, axle, robot->track_radius, outwards, TRV_PI / 10, TRV_PI / 2);
            add_flipper(&flipper, robot, axle, outwards, flippers[i + end * TRV_REAR_LEFT]);
        }
    }
    const double *min = robot->body_min;
    const double *max = robot->body_max;
    for (int line = 1; line < HULL_LINES; line += 2) {
        const belt hull = {underside, 0, (min[1] + max[1]) / 2,
                           (max[1] - min[1]) * line / (HULL_LINES - 1)};
        add_line(&hull, trv_vec_from(min), (trv_vec){max[0], 0, min[2]}, HULL_POINTS);
    }
}

trv_vec trv_centre_of_mass(const trv_robot *robot, const double *arm_tip)
{
    const trv_robot_config *shape = trv_robot_get_config(robot);
    const trv_arm *arm = trv_robot_arm(robot);
    const trv_vec centre = trv_vec_from(shape->centre_of_mass);
    if (!arm)
        return centre;
    const trv_vec load = trv_scale(
        trv_add(trv_vec_from(arm->shoulder), trv_vec_from(arm_tip ? arm_tip : arm->shoulder)), 0.5);
    return trv_add(centre, trv_scale(trv_sub(load, centre), arm->mass / (arm->mass + shape->mass)));
}

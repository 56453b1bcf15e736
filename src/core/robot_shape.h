/* The robot as a solid: a box for the body, and a belt for each track and flipper. */
#ifndef TRV_CORE_ROBOT_SHAPE_H
#define TRV_CORE_ROBOT_SHAPE_H

#include "core/geometry.h"
#include <traverse/robot.h>

typedef struct trv_box {
    trv_vec min, max;
} trv_box;

/* Two wheels with axles along y, and all that a belt round them encloses. */
typedef struct trv_belt {
    trv_box bounds;
    double x, z;             /* the first axle */
    double along_x, along_z; /* unit vector to the second */
    double length;
    double radius, end_radius;
    double taper_sin, taper_cos; /* of the angle between a straight run and the centre line */
} trv_belt;

/* The parts are in the robot's frame. */
typedef struct trv_shape {
    trv_frame frame;
    trv_box bounds;
    trv_box body;
    trv_belt belts[2 + TRV_FLIPPERS];
    size_t belt_count;
    double half_gap; /* no belt comes nearer to y = 0 */
} trv_shape;

/* The pose must be valid. A flipper whose angle is not finite is left out, and a differential that
 * is not finite counts as level. */
trv_shape trv_shape_at(const trv_robot_config *robot, const trv_state *state);

/* Whether a world point lies in the robot, once each face has moved out by `margin`. */
bool trv_shape_contains(const trv_shape *shape, trv_vec point, double margin);

/* How far a world ray with a unit direction goes before it hits: 0 from inside, else INFINITY if
 * it misses. */
double trv_shape_ray(const trv_shape *shape, trv_vec origin, trv_vec direction);

#endif

/* How one side of the robot would rest on its profile, for every pair of flipper angles.
 *
 * Each side carries half the weight, at the x of the centre of mass. It turns about whatever it
 * touches until it has contacts on both sides of that. */
#ifndef TRV_CONTROL_SIDE_REST_H
#define TRV_CONTROL_SIDE_REST_H

#include "control/profile.h"
#include "core/geometry.h"

enum { TRV_ANGLES = 16 };

#define TRV_LOWEST_ANGLE (-60 * TRV_DEGREE)
#define TRV_ANGLE_STEP (10 * TRV_DEGREE)

typedef struct trv_side_rest {
    float height;  /* of the centre of mass */
    float nose_up; /* the track's slope; at TRV_TIPPED_SLOPE it has found no rest */
    bool on_hull;
} trv_side_rest;

#define TRV_TIPPED_SLOPE (72 * TRV_DEGREE)

/* By the front angle, then the rear. */
typedef struct trv_side_rests {
    trv_side_rest at[TRV_ANGLES][TRV_ANGLES];
} trv_side_rests;

/* The angles that are worth trying, as indices: for the front, then the rear. */
typedef struct trv_angle_window {
    int first[2];
    int last[2];
} trv_angle_window;

/* `x` is that of the centre of mass. */
void trv_side_rests_find(trv_side_rests *rests, const trv_angle_window *window,
                         const trv_profile *profile, const trv_robot_config *robot,
                         trv_direction direction, double x);

#endif

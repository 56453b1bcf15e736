#include "control/climb.h"
#include "control/stance.h"

/* As shares of a flipper's length. On upright flippers, the body gets its weight over no more. */
#define TALL 0.8
#define TALLEST 1.02

/* In flat flippers' reaches. */
#define NEAR 1.2
#define LONGEST 2.0

#define SMOOTHING 0.15
#define DIPPED (-5 * TRV_DEGREE)
#define RAISED (15 * TRV_DEGREE)
#define REARING (22 * TRV_DEGREE)
/* If the flippers cannot hold it below this, it will not get over. */
#define STEEPEST (30 * TRV_DEGREE)

/* Of the highest face within reach. */
static double face_height(const trv_robot_config *robot, const trv_profile *profile)
{
    const double *heights = profile->heights[TRV_STRIP_FLIPPER];
    double highest = 0;
    for (int top = TRV_EDGE_BLUR; top < profile->count; top++) {
        const double x = profile->first + top * profile->spacing;
        if (x > robot->track_length / 2 && x < NEAR * trv_flipper_reach(robot, 0))
            highest = fmax(highest, heights[top] - heights[top - TRV_EDGE_BLUR]);
    }
    return highest;
}

/* Stairs go on rising. */
static bool levels_off(const trv_robot_config *robot, const trv_side_view *view)
{
    const double reach = trv_flipper_reach(robot, 0);
    double under = -INFINITY;
    double ahead = -INFINITY;
    for (int side = 0; side < 2; side++) {
        under =
            fmax(under, trv_profile_top(&view->profiles[side], TRV_STRIP_TRACK, 0, 0.8 * reach));
        ahead = fmax(ahead, trv_profile_top(&view->profiles[side], TRV_STRIP_TRACK, 0.8 * reach,
                                            1.5 * reach));
    }
    return ahead - under < 0.7 * robot->track_radius;
}

void trv_climb_follow(trv_climb *climb, const trv_robot_config *robot, const trv_side_view *view)
{
    const double left = face_height(robot, &view->profiles[0]);
    const double right = face_height(robot, &view->profiles[1]);
    climb->left -= view->belt_travel;
    climb->phase = TRV_CLIMB_NONE;
    if (view->nose_up > DIPPED && view->nose_up < RAISED &&
        fmin(left, right) > TALL * robot->flipper_length) {
        climb->phase = TRV_CLIMB_FACE;
        climb->height += ((left + right) / 2 - climb->height) * (climb->left > 0 ? SMOOTHING : 1);
        climb->left = LONGEST * trv_flipper_reach(robot, 0);
    } else if (climb->left > 0 && view->nose_up >= RAISED && view->nose_up < STEEPEST &&
               levels_off(robot, view)) {
        climb->phase = TRV_CLIMB_CREST;
    }
    if (climb->height > TALLEST * robot->flipper_length)
        climb->phase = TRV_CLIMB_NONE;
}

double trv_highest_rear_at_crest(const trv_side_view *view)
{
    return view->nose_up > REARING ? -55 * TRV_DEGREE : INFINITY;
}

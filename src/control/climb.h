/* Takes the robot up a step that is nearly as high as a flipper is long. At the face, the rear
 * flippers rise, which takes weight off the front. At the crest, all four press down and keep the
 * body nearly level until its weight is over the edge. */
#ifndef TRV_CONTROL_CLIMB_H
#define TRV_CONTROL_CLIMB_H

#include "control/profile.h"

typedef enum trv_climb_phase {
    TRV_CLIMB_NONE,
    TRV_CLIMB_FACE,
    TRV_CLIMB_CREST,
} trv_climb_phase;

typedef struct trv_climb {
    trv_climb_phase phase;
    double height; /* of the face, smoothed */
    double left;   /* of the belts' travel from a face within which its crest must come */
} trv_climb;

#define TRV_REAR_AT_FACE (15 * TRV_DEGREE)
#define TRV_FRONT_AT_CREST (-30 * TRV_DEGREE)
#define TRV_REAR_AT_CREST (-60 * TRV_DEGREE)

void trv_climb_follow(trv_climb *climb, const trv_robot_config *robot, const trv_side_view *view);

/* Once the body rears, a flipper that let go would drop it backwards. */
double trv_highest_rear_at_crest(const trv_side_view *view);

#endif

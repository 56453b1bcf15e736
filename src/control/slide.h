/* Notices a robot that slides down steep ground faster than its belts run. Its trailing flippers
 * then dig in between the treads, as a brake. */
#ifndef TRV_CONTROL_SLIDE_H
#define TRV_CONTROL_SLIDE_H

#include "control/profile.h"
#include "core/geometry.h"

/* From the pose, since a base may take its speed from the belts. */
typedef struct trv_slide {
    trv_vec place;
    double time;  /* at that place; NaN at first */
    double belts; /* how far they have run since */
    bool sliding;
} trv_slide;

#define TRV_BRAKING_ANGLE (-20 * TRV_DEGREE)

bool trv_slide_follow(trv_slide *slide, const trv_state *state, const trv_side_view *view);

#endif

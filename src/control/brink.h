/* Takes the robot over an edge at the limit of its flippers' reach: down a deep step, or across a
 * wide gap. Done slowly, either would tip it. So it decides before the edge, and then does not
 * waver. */
#ifndef TRV_CONTROL_BRINK_H
#define TRV_CONTROL_BRINK_H

#include "control/profile.h"
#include "core/geometry.h"

typedef enum trv_brink_phase {
    TRV_BRINK_NONE,
    TRV_BRINK_REFUSED,
    TRV_BRINK_AHEAD,
    TRV_BRINK_REACHED, /* the last place at which to wait for the flippers */
    TRV_BRINK_PASSED,
    TRV_BRINK_LANDING,
} trv_brink_phase;

typedef struct trv_brink {
    trv_brink_phase phase;
    bool gap;
    int misses;  /* steps for which a refused edge has not been found again */
    double size; /* width or depth; smoothed, so that a lucky measurement lets nothing through */

    /* Once it is passed. */
    trv_frame start;
    double cleared;  /* from there, by the gate */
    double belts;    /* how far they have run since */
    double promised; /* what is left of the cleared way */
} trv_brink;

typedef struct trv_brink_news {
    const trv_pose *pose;
    double cleared; /* by a `go`; else 0 */
    bool ready;     /* the flippers are where they should be, as far as the controller has a say */
} trv_brink_news;

void trv_brink_follow(trv_brink *brink, const trv_robot_config *robot, const trv_side_view *view,
                      const trv_brink_news *news);

static inline bool trv_brink_is_passed(const trv_brink *brink)
{
    return brink->phase >= TRV_BRINK_PASSED;
}

/* For the leading flippers, end 0, or the trailing ones. */
double trv_brink_angle(const trv_brink *brink, int end);
double trv_brink_speed(const trv_brink *brink, const trv_robot_config *robot);

#endif

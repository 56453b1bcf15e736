/* Watches a run and calls its outcome. Plain data, so a copy is a snapshot. */
#ifndef TRV_SIM_REFEREE_H
#define TRV_SIM_REFEREE_H

#include "core/geometry.h"
#include <traverse/sim.h>

#define TRV_TIPPED_ANGLE (70 * TRV_DEGREE)
#define TRV_IMPACT_WINDOW 0.05
#define TRV_MIN_TIME_STEP 0.001

enum { TRV_IMPACT_SAMPLES = 50 }; /* the window at the shortest time step */

typedef struct trv_referee {
    trv_sim_result result;
    trv_frame line; /* x runs along the course */
    double finish;
    double max_impact;
    double time_step;
    double climb_rates[TRV_IMPACT_SAMPLES]; /* a ring of the body's latest vertical speeds */
    unsigned long steps;
    double best_distance;
    double stalled_time; /* since best_distance last grew */
    double stalled_belt; /* how far the belts have run in that time */

    /* On a route, the distance is what trv_referee_follow() was last told. */
    bool on_route;
    double best_yaw; /* as it last gained */
    int turns;       /* that have counted as progress since then */
} trv_referee;

trv_referee trv_referee_begin(const trv_course_config *course, const trv_robot_config *robot,
                              double time_step);

/* Takes one time step into account. The first outcome stands. */
void trv_referee_watch(trv_referee *referee, const trv_pose *pose, double climb_rate,
                       double belt_speed);

/* Takes in how far a robot on a route has got. Turning on the spot is progress too, for a while. */
void trv_referee_follow(trv_referee *referee, double progress, bool arrived, const trv_pose *pose);

#endif

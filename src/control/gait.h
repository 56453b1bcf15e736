/* Plans one side's two flippers over the next stretch of its profile, by dynamic programming over
 * its resting poses. The best way is the one on which the body neither drops nor rears, and never
 * has to be pushed up more steeply than belts can. */
#ifndef TRV_CONTROL_GAIT_H
#define TRV_CONTROL_GAIT_H

#include "control/side_rest.h"

enum { TRV_GAIT_STATIONS = TRV_REST_STATIONS - 1 };

typedef struct trv_gait_wishes {
    double x;                    /* of the centre of mass now */
    double angles[2];            /* now: front, rear */
    double posture[2];           /* the learned choice, which decides where the ground does not */
    bool locked[2];              /* the operator holds it */
    const double *other_heights; /* that the other side has planned; NULL if it has not */
} trv_gait_wishes;

typedef struct trv_gait {
    /* At each station, as the side leaves it. */
    double angles[TRV_GAIT_STATIONS][2];
    double heights[TRV_GAIT_STATIONS];
    double slopes[TRV_GAIT_STATIONS];

    double targets[2]; /* to set off for now */
    double lag;        /* how far the flippers must turn before the side may advance */
} trv_gait;

/* Room to work in. It must start as zeros. */
typedef struct trv_gait_tables {
    trv_lifts lifts[TRV_SLOPES];
    trv_side_rests rests[TRV_REST_STATIONS];
    int moves[TRV_GAIT_STATIONS][TRV_PAIRS];
} trv_gait_tables;

void trv_gait_plan(trv_gait *gait, trv_gait_tables *tables, const trv_profile *profile,
                   const trv_robot_config *robot, trv_direction direction,
                   const trv_gait_wishes *wishes);

#endif

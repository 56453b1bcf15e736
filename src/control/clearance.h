/* The plain rule behind clear_distance. It reads seen heights only, and nothing that was learned.
 *
 * Each track is followed from the centre of mass forwards, row by row. A row bears the track if it
 * is seen and no more than a step below the ground before it. Rows that do not bear are a void. The
 * way ends at a void that the flippers cannot span, or at a rise of more than a step. */
#ifndef TRV_CONTROL_CLEARANCE_H
#define TRV_CONTROL_CLEARANCE_H

#include <traverse/gate.h>

typedef struct trv_step_limits {
    double up;
    double down;
} trv_step_limits;

typedef struct trv_clearance {
    /* Keeps the flipper tips off a wall, and the centre of mass half a track short of a void. */
    double distance;
    /* WALL, DROP or UNSEEN if the way is certain to end within the DEM; else CLEAR. */
    trv_reason barrier;
} trv_clearance;

/* The edges that a robot may take under a verdict, given whether any posture promises to work. */
trv_step_limits trv_step_limits_for(const trv_robot_config *robot, trv_verdict verdict,
                                    bool promising);

trv_clearance trv_clearance_ahead(const trv_dem *dem, const trv_robot_config *robot,
                                  trv_step_limits limits);

/* Whether the robot could stand as the DEM was cut: each track is borne on both sides of the
 * centre of mass, and no wall lies within its outline. */
bool trv_has_footing(const trv_dem *dem, const trv_robot_config *robot);

/* How far the flipper tips are from the first ground that is not flat and seen. */
double trv_flat_room(const trv_dem *dem, const trv_robot_config *robot);

#endif

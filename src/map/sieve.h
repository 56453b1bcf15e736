/* Reads a caller's cloud, and sifts out the points that say nothing about the world. */
#ifndef TRV_MAP_SIEVE_H
#define TRV_MAP_SIEVE_H

#include "core/robot_shape.h"
#include <traverse/map.h>

/* A copy of this reads on from the same place. */
typedef struct trv_sieve {
    trv_cloud cloud;
    size_t next, end;              /* the points still to read, counted row by row */
    trv_frame sensor;              /* if the cloud has a sensor pose */
    double min_square, max_square; /* of a return's range */
    trv_shape shape;
    double robot_reach; /* no point further from its origin is on the robot */
    double origin_height;
} trv_sieve;

/* Checks the cloud's layout, time and sensor pose. */
trv_status trv_sieve_open(trv_sieve *sieve, const trv_cloud *cloud, const trv_robot *robot,
                          const trv_state *state);

/* Gives up to `most` usable points, in the world frame, and counts those that it skips in `report`.
 * Returns how many; fewer only at the end. */
size_t trv_sieve_take(trv_sieve *sieve, trv_vec *points, size_t most, trv_map_report *report);

/* The same for one point. False at the end. */
static inline bool trv_sieve_next(trv_sieve *sieve, trv_vec *point, trv_map_report *report)
{
    return trv_sieve_take(sieve, point, 1, report) > 0;
}

#endif

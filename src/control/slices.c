#include "control/slices.h"
#include "core/check.h"
#include "map/grid.h"
#include "map/sieve.h"

#define LEAST_MOVE 0.05 /* so that noise in the pose does not add up to a way */
#define REACHES 2.0     /* how far from the robot's origin points are kept */

void trv_slices_move(trv_slices *slices, trv_vec place, double memory)
{
    const double moved = trv_norm(trv_sub(place, slices->place));
    if (moved < LEAST_MOVE)
        return;
    slices->way += moved;
    slices->place = place;
    for (trv_slice *slice = slices->fronts; slice < slices->fronts + TRV_FRONT_SLICES; slice++)
        if (slices->way - slice->way > memory)
            slice->count = 0;
}

/* A robot that hardly moves must not fill the ring, so a front slice then replaces the newest. */
static trv_slice *slot_for(trv_slices *slices, const trv_robot_config *robot,
                           const trv_sieve *sieve, double memory)
{
    const trv_frame *body = &sieve->shape.frame;
    const double y = trv_point_to_frame(body, sieve->sensor.origin).y;
    if (fabs(y) >= robot->track_separation / 2)
        return &slices->sides[y < 0];
    const double way = slices->way + trv_norm(trv_sub(body->origin, slices->place));
    if (way - slices->fronts[slices->newest].way >= 1.2 * memory / TRV_FRONT_SLICES) {
        slices->newest = (slices->newest + 1) % TRV_FRONT_SLICES;
        slices->fronts[slices->newest].way = way;
    }
    return &slices->fronts[slices->newest];
}

trv_status trv_slices_add(trv_slices *slices, const trv_robot *robot, double memory,
                          const trv_cloud *cloud, const trv_state *state)
{
    trv_state now;
    trv_sieve sieve;
    trv_status status = trv_grid_read_state(state, &now);
    if (status == TRV_OK)
        status = trv_sieve_open(&sieve, cloud, robot, &now);
    if (status != TRV_OK)
        return status;
    if (!sieve.cloud.sensor_pose)
        return trv_set_error(TRV_ERR_ARGUMENT, "slice: the cloud has no sensor pose");

    const trv_robot_config *shape = trv_robot_get_config(robot);
    const trv_vec place = trv_vec_from(now.pose.position);
    const double reach = REACHES * trv_half_length(shape);
    trv_slices_move(slices, place, memory);
    slices->used = true;
    trv_slice *slice = slot_for(slices, shape, &sieve, memory);
    slice->count = 0;
    trv_map_report skipped = {0};
    for (trv_vec point;
         slice->count < TRV_SLICE_POINTS && trv_sieve_next(&sieve, &point, &skipped);) {
        const trv_vec local = trv_point_to_frame(&sieve.shape.frame, point);
        const bool is_new =
            slice->count == 0 || trv_norm(trv_sub(point, slice->points[slice->count - 1])) >
                                     3 * reach / TRV_SLICE_POINTS;
        if (is_new && trv_norm(local) < reach && fabs(local.y) < 2 * trv_half_width(shape))
            slice->points[slice->count++] = point;
    }
    return TRV_OK;
}

/* A follower's life and its checks. */
#include "nav/follower.h"
#include "core/check.h"
#include "core/geometry.h"
#include <stdlib.h>

static const trv_follower_config defaults = {sizeof defaults, .speed = NAN, .tolerance = 0.1};

trv_status trv_follower_config_init(trv_follower_config *config, size_t size)
{
    return TRV_INIT(trv_follower_config, tolerance, &defaults, config, size);
}

trv_status trv_follower_create(const trv_robot *robot, const trv_follower_config *config,
                               trv_follower **out)
{
    if (out)
        *out = NULL;
    if (!robot || !out)
        return trv_null_argument(__func__, out ? "robot" : "out");
    const trv_robot_config *shape = trv_robot_get_config(robot);
    trv_follower_config ours = defaults;
    trv_status status = config ? TRV_READ(trv_follower_config, tolerance, &ours, config) : TRV_OK;
    ours.speed = isnan(ours.speed) ? shape->cruise_speed : ours.speed;
    const trv_range ranges[] = {{"speed", ours.speed, 0.01, shape->max_speed},
                                {"tolerance", ours.tolerance, 0.01, 100}};
    if (status == TRV_OK)
        status = TRV_CHECK_RANGES("follower", ranges);
    if (status != TRV_OK)
        return status;
    *out = malloc(sizeof **out);
    if (!*out)
        return trv_no_memory("a follower");
    **out = (trv_follower){.robot = *shape, .config = ours, .skid = trv_skid_begin(shape)};
    return TRV_OK;
}

void trv_follower_destroy(trv_follower *follower)
{
    if (follower)
        trv_track_release(&follower->track);
    free(follower);
}

trv_status trv_follower_set_path(trv_follower *follower, const trv_path *path,
                                 trv_direction direction, double yaw)
{
    if (!follower)
        return trv_null_argument(__func__, "follower");
    trv_track_release(&follower->track);
    *follower = (trv_follower){follower->robot, follower->config,
                               follower->skid,  .way = direction == TRV_REVERSE ? -1 : 1,
                               .last_yaw = yaw, .shunt = {.due = NAN}};
    if (direction != TRV_FORWARD && direction != TRV_REVERSE)
        return trv_set_error(TRV_ERR_ARGUMENT, "follower: direction is %d, expected 0 or 1",
                             (int)direction);
    if (isinf(yaw))
        return trv_set_error(TRV_ERR_ARGUMENT, "follower: yaw is %g, expected an angle or NaN",
                             yaw);
    return trv_track_open(&follower->track, path, TRV_CORNER);
}

static trv_follow_status follow(trv_follower *follower, const trv_state *state,
                                trv_request *request)
{
    if (follower->track.count == 0)
        return TRV_FOLLOW_NO_PATH;
    if (!trv_pose_is_valid(&state->pose) || !isfinite(state->time))
        return TRV_FOLLOW_BAD_STATE;
    double yaw;
    trv_pose_angles(&state->pose, NULL, NULL, &yaw);
    trv_request wanted = trv_steer(follower, trv_point_from(state->pose.position), yaw);
    wanted = trv_shunt_if_stuck(follower, state, yaw, wanted);
    wanted.speed *= follower->way;
    *request = trv_skid_allow(&follower->skid, &follower->robot, state, yaw, wanted);
    return follower->done ? TRV_FOLLOW_DONE : TRV_FOLLOW_UNDER_WAY;
}

trv_status trv_follower_step(trv_follower *follower, const trv_state *state, trv_request *request,
                             trv_follow_report *report)
{
    trv_request asked = {0};
    trv_follow_report told = {.error = NAN};
    trv_state now;
    trv_state_init(&now, sizeof now);
    trv_status status = TRV_WRITE(trv_request, flipper_speeds, &asked, request);
    if (status == TRV_OK && report)
        status = TRV_WRITE(trv_follow_report, reserved, &told, report);
    if (status == TRV_OK)
        status = follower ? TRV_READ(trv_state, reserved, &now, state)
                          : trv_null_argument(__func__, "follower");
    if (status != TRV_OK)
        return status;
    told.status = follow(follower, &now, &asked);
    told.progress = follower->progress;
    told.remaining = trv_track_length(&follower->track) - follower->progress;
    told.error = told.status >= TRV_FOLLOW_DONE ? follower->error : NAN;
    if (report)
        TRV_WRITE(trv_follow_report, reserved, &told, report);
    return TRV_WRITE(trv_request, flipper_speeds, &asked, request);
}

#include "workspace.h"

#define LEAST_RADIUS 0.25 /* nearer than this, the stick could meet the arm's own foot */
#define STRAIGHTEST_ELBOW (156 * DEGREE)
#define LOWEST_SHOULDER (310 * DEGREE)

/* With an arm that is long enough for anything, trv_robot_reaches() only tests for clearance. */
static trv_status copy_outline(const trv_robot *robot, trv_robot **out)
{
    static const trv_arm boundless = {.size = sizeof boundless,
                                      .name = "boundless",
                                      .reach = 5,
                                      .tool_length = 0.1,
                                      .max_tilt = 0.1,
                                      .speed = 0.1,
                                      .touch_speed = 0.1,
                                      .mass = 1};
    const trv_status status =
        robot ? trv_robot_copy(robot, out) : trv_robot_preset("niftibot", out);
    return status == TRV_OK ? trv_robot_set_arm(*out, &boundless) : status;
}

trv_status jaco_workspace_begin(jaco_workspace *space, const trv_jaco_config *config,
                                const jaco_model *model)
{
    space->chain = (jaco_chain){*model, vec_from(config->mount), config->mount_yaw,
                                config->stick_length, config->max_tilt};
    space->max_swing = config->max_swing;
    space->stowed_tip = vec_from(config->stowed_tip);
    const trv_status status = copy_outline(config->robot, &space->robot);
    if (status != TRV_OK)
        return status;
    if (!jaco_reaches(space, space->stowed_tip))
        return trv_set_error(TRV_ERR_ARGUMENT, "jaco: stowed_tip (%g, %g, %g) is out of reach",
                             space->stowed_tip.x, space->stowed_tip.y, space->stowed_tip.z);
    jaco_inverse(&space->chain, space->stowed_tip, &space->stowed);
    return TRV_OK;
}

void jaco_workspace_end(jaco_workspace *space)
{
    trv_robot_destroy(space->robot);
}

bool jaco_is_clear(const jaco_workspace *space, jaco_vec point)
{
    return trv_robot_reaches(space->robot, (const double[]){point.x, point.y, point.z});
}

bool jaco_pose_is_clear(const jaco_workspace *space, const jaco_joints *joints)
{
    const jaco_skeleton bones = jaco_forward(&space->chain, joints);
    return jaco_is_clear(space, bones.tip) && jaco_is_clear(space, bones.fingers) &&
           jaco_is_clear(space, bones.wrist) && jaco_is_clear(space, bones.elbow) &&
           jaco_is_clear(space, vec_between(bones.elbow, bones.wrist, 0.5));
}

bool jaco_reaches(const jaco_workspace *space, jaco_vec tip)
{
    const jaco_vec way = vec_sub(tip, space->chain.foot);
    jaco_joints joints;
    return isfinite(vec_dot(way, way)) && hypot(way.x, way.y) >= LEAST_RADIUS &&
           fabs(atan2(way.y, way.x)) <= space->max_swing && jaco_is_clear(space, tip) &&
           jaco_inverse(&space->chain, tip, &joints) && joints.at[ELBOW] <= STRAIGHTEST_ELBOW &&
           joints.at[SHOULDER] <= LOWEST_SHOULDER && jaco_pose_is_clear(space, &joints);
}

#include "control/probe.h"

#define LEAST_STROKE 1.5 /* to either side of the expected level, in the least step */

enum { HALVINGS = 7 };

void trv_probe_begin(trv_probe *probe, const trv_model *model, const trv_dem *dem,
                     trv_reach_fn reaches, void *user)
{
    const trv_robot_config *robot = trv_robot_get_config(trv_model_robot(model));
    const trv_dem_body *body = trv_dem_get_body(dem);
    const double pitch = trv_dem_direction(dem) == TRV_REVERSE ? -body->pitch : body->pitch;
    const trv_pose pose = trv_pose_from_angles(0, 0, robot->origin_height, body->roll, pitch, 0);
    probe->model = model;
    probe->seed = 0;
    probe->reaches = reaches;
    probe->user = user;
    probe->body = trv_frame_from_pose(&pose);
    trv_survey_ahead(&probe->survey, dem, robot);
    probe->least_depth = LEAST_STROKE * probe->survey.feel.level;
}

trv_vec trv_probe_to_robot(const trv_probe *probe, trv_vec point)
{
    if (trv_dem_direction(probe->survey.dem) == TRV_REVERSE)
        point.x = -point.x;
    return trv_point_to_frame(&probe->body, point);
}

static bool is_reached(const trv_probe *probe, double x, double y, double z)
{
    const trv_vec local = trv_probe_to_robot(probe, (trv_vec){x, y, z});
    const double point[3] = {local.x, local.y, local.z};
    if (!isfinite(trv_norm(local)))
        return false;
    return probe->reaches ? probe->reaches(probe->user, point)
                          : trv_robot_reaches(trv_model_robot(probe->model), point);
}

/* The height nearest to `wanted` that the arm gets to from one that it reaches. */
static double stretch(const trv_probe *probe, double x, double y, double reached, double wanted)
{
    if (is_reached(probe, x, y, wanted))
        return wanted;
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = (reached + wanted) / 2;
        *(is_reached(probe, x, y, middle) ? &reached : &wanted) = middle;
    }
    return reached;
}

bool trv_probe_aim(const trv_probe *probe, double x, double y, double level, trv_aim *aim)
{
    const trv_survey *survey = &probe->survey;
    const trv_robot_config *robot = survey->at.robot;
    const double least = LEAST_STROKE * survey->feel.level;
    if (!is_reached(probe, x, y, level - probe->least_depth) ||
        !is_reached(probe, x, y, level + least))
        return false;
    const double highest = fmax(level, fmax(trv_line_height(&survey->lines[TRV_LANE_LEFT], x),
                                            trv_line_height(&survey->lines[TRV_LANE_RIGHT], x)));
    const double beyond = survey->feel.level / 2;
    const double top = fmin(highest, level + robot->max_step_up) + robot->max_step_up + beyond;
    *aim = (trv_aim){
        x, y, stretch(probe, x, y, level + least, top),
        stretch(probe, x, y, level - probe->least_depth, level - robot->max_step_down - beyond)};
    return true;
}

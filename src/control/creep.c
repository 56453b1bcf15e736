#include "control/creep.h"
#include "control/felt.h"

#define PROGRESS 0.03
#define LOOKING_TIME 1.5   /* at rest, for the lidar to fill in what it can */
#define PUSHING_TIME 4.5   /* against something, for other postures to be tried */
#define MOOT_Q_NAN (-0.25) /* half way down to where the unseen does not matter at all */
#define LEVEL_PITCH (8 * TRV_DEGREE)

/* Level ground ends here for longer than the robot bridges, and no ray shows it to fall away. That
 * is no shadow: the ground returns no light, and will not from nearer either. */
static bool ends_blind(const trv_survey *survey, const trv_line *line)
{
    const trv_stance *at = &survey->at;
    const trv_feel feel = survey->feel;
    const trv_clue *next = trv_line_next(line);
    if (fabs(at->body->pitch) > LEVEL_PITCH || fabs(line->last.z) > feel.level / 2 ||
        (next && next->near - line->last.far <= feel.bridge))
        return false;
    const double *bounds = trv_dem_get_layer(survey->dem, TRV_DEM_UPPER_BOUND);
    const int last_row = trv_row_at(at, line->last.far + feel.bridge);
    for (int row = trv_row_at(at, line->last.far); row <= last_row; row++)
        for (int column = line->first_column; column <= line->last_column; column++)
            if (bounds[row * at->columns + column] < line->last.z - feel.level / 2)
                return false;
    return true;
}

bool trv_is_at_blind_ground(const trv_ground *ground, const trv_robot_config *robot)
{
    trv_survey survey;
    trv_survey_ahead(&survey, ground->rows, robot);
    for (int side = 0; side < 2; side++) {
        const trv_line *line = &survey.lines[side];
        if (!line->last.felt && line->last.near <= trv_half_length(robot) &&
            ends_blind(&survey, line))
            return true;
    }
    return false;
}

/* The forests would refuse the way whatever its unseen part is like, as before too high a step. */
static bool is_hopeless(const trv_decision *decision, double min_q)
{
    for (int i = 0; i < decision->posture_count; i++)
        if (decision->q[i] > min_q)
            return false;
    return decision->q_nan < MOOT_Q_NAN;
}

bool trv_creep_is_over(trv_creep *creep, const trv_robot_config *robot, const trv_outlook *outlook,
                       const trv_decision *decision, const trv_state *state, bool wanted,
                       double elapsed)
{
    const trv_vec place = trv_vec_from(state->pose.position);
    const bool moved = !(trv_level_distance(place, creep->place) <= PROGRESS);
    if (moved || !wanted)
        *creep = (trv_creep){place, 0};
    creep->waited += elapsed;
    if (!wanted || !outlook->in_doubt)
        return false;
    const bool at_limit = decision->clear_distance < PROGRESS;
    /* A robot that has way enough and makes none lacks grip, and no touch gives it that. */
    const bool lacks_way = decision->clear_distance < trv_feel_of(robot).stride;
    if (lacks_way && !is_hopeless(decision, outlook->min_q) &&
        creep->waited > (at_limit && !outlook->swinging ? LOOKING_TIME : PUSHING_TIME))
        return true;
    const bool on_felt_ground = trv_dem_touch(outlook->ground->rows, 0) != NULL;
    return (at_limit && on_felt_ground) || trv_is_at_blind_ground(outlook->ground, robot);
}

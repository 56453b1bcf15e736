#include "sim/preference.h"
#include "core/geometry.h"
#include "map/lanes.h"
#include <string.h>

#define SLOPE (12 * TRV_DEGREE)
#define NOTABLE 0.7 /* wheel radii: smaller steps are flat ground */

/* On flat ground there is still time for any posture, so a lead in Q is more likely to be noise. */
#define LOOSE 0.1
#define FIRM 0.4

/* The ground under the belts against the plane of the tracks. */
typedef struct profile {
    trv_lanes lanes;
    double above[TRV_DEM_MAX_ROWS]; /* the higher lane */
    double below[TRV_DEM_MAX_ROWS]; /* the lower lane */
} profile;

static double highest_between(const profile *ground, double from, double to)
{
    double top = -INFINITY;
    for (int row = trv_lanes_row(&ground->lanes, from); row <= trv_lanes_row(&ground->lanes, to);
         row++)
        top = fmax(top, ground->above[row]);
    return top;
}

static char on_a_slope(const profile *ground, double pitch, double pivot, double tip, double step)
{
    const double under_flipper = highest_between(ground, (pivot + tip) / 2.5, tip * 1.1);
    if (under_flipper < -step)
        return 'U';
    if (pitch > 0 && highest_between(ground, -tip, -pivot * 1.4) < -step)
        return 'U';
    return 'I';
}

static char on_the_level(const profile *ground, double pivot, double tip, double step)
{
    const trv_lanes *lanes = &ground->lanes;
    const int middle = trv_lanes_row(lanes, 0);
    const int nose = trv_lanes_row(lanes, pivot);
    for (int row = middle; row < lanes->rows; row++) {
        const double x = trv_lanes_x(lanes, row);
        const double belly = lanes->guess[TRV_LANE_BELLY][row] - lanes->guess[TRV_LANE_LEFT][nose];
        /* Further off, a slight tilt of the body would pass for a step; so compare nearby rows. */
        const int before = row - 3 > middle ? row - 3 : middle;
        if (row > nose && (ground->above[row] - ground->above[before] > step || belly > 2 * step) &&
            ground->above[row] > step / 2)
            return 'L';
        if (ground->below[before] - ground->below[row] > step && ground->below[row] < -step / 2) {
            const bool bridged = highest_between(ground, x + lanes->resolution, x + tip) > -step;
            return bridged || x > (pivot + tip) / 2 ? 'I' : 'U';
        }
    }
    if (highest_between(ground, -pivot * 1.2, -pivot * 1.2) < -step)
        return 'U';
    for (int row = trv_lanes_row(lanes, -tip); row <= nose; row++)
        if (ground->above[row] > step || ground->below[row] < -step)
            return 'I';
    return 'V';
}

static bool stands_on_flat(const profile *ground, double pitch, double pivot, double step)
{
    const trv_lanes *lanes = &ground->lanes;
    for (int row = trv_lanes_row(lanes, -pivot); row <= trv_lanes_row(lanes, 1.5 * pivot); row++)
        if (ground->above[row] > step / 2 || ground->below[row] < -step / 2)
            return false;
    return fabs(pitch) < SLOPE / 3;
}

trv_preference trv_preference_at(const trv_dem *dem, const trv_robot_config *robot)
{
    profile ground = {0};
    trv_lanes_read(&ground.lanes, dem);
    const double pitch = trv_dem_get_body(dem)->pitch;
    for (int row = 0; row < ground.lanes.rows; row++) {
        const double plane = -tan(pitch) * trv_lanes_x(&ground.lanes, row);
        const double left = ground.lanes.guess[TRV_LANE_LEFT][row];
        const double right = ground.lanes.guess[TRV_LANE_RIGHT][row];
        ground.above[row] = fmax(left, right) - plane;
        ground.below[row] = fmin(left, right) - plane;
    }
    const double pivot = robot->track_length / 2 * cos(pitch);
    const double tip = pivot + robot->flipper_length * cos(pitch);
    /* A robot that stands on its flippers' tips is not above an edge. */
    const double lift = -fmin(highest_between(&ground, -tip, tip), 0);
    for (int row = 0; row < ground.lanes.rows; row++) {
        ground.above[row] += lift;
        ground.below[row] += lift;
    }
    const double step = NOTABLE * robot->track_radius;
    if (fabs(pitch) > SLOPE)
        return (trv_preference){on_a_slope(&ground, pitch, pivot, tip, step), LOOSE};
    return (trv_preference){on_the_level(&ground, pivot, tip, step),
                            stands_on_flat(&ground, pitch, pivot, step) ? FIRM : LOOSE};
}

double trv_preference_cost(trv_preference preferred, const trv_posture *posture)
{
    static const char letters[] = "IVLU";
    /* A row for each preferred letter, a column for each posture's. */
    static const double costs[4][4] = {
        {0, 1, 0.5, 0.4},
        {0.5, 0, 0.8, 1},
        {0.7, 1, 0, 1},
        {0.5, 1, 1, 0},
    };
    const double *row = costs[strchr(letters, preferred.letter) - letters];
    return preferred.weight * row[strchr(letters, posture->name[0]) - letters];
}

int trv_preferred_posture(const trv_robot *robot, trv_preference preferred)
{
    size_t best = 0;
    for (size_t i = 1; i < trv_robot_posture_count(robot); i++)
        if (trv_preference_cost(preferred, trv_robot_posture(robot, i)) <
            trv_preference_cost(preferred, trv_robot_posture(robot, best)))
            best = i;
    return (int)best;
}

#include "control/footing.h"
#include "control/stance.h"

/* How far a pair of flippers sticks out, seen from above. */
static double outline(const trv_stance *at, int left_flipper)
{
    return cos(at->body->pitch) * trv_pair_reach(at, left_flipper);
}

static bool is_borne_between(const trv_stance *at, int column, double from, double to)
{
    for (int row = trv_row_at(at, from); row <= trv_row_at(at, to); row++)
        if (trv_above_belts(at, row, column) >= -at->robot->max_step_up)
            return true;
    return false;
}

bool trv_has_footing(const trv_dem *dem, const trv_robot_config *robot)
{
    const trv_stance at = trv_stance_of(dem, robot);
    const double margin = 1.5 * at.cell;
    for (int side = 0; side < 2; side++)
        if (!is_borne_between(&at, at.outer[side], at.balance + margin,
                              outline(&at, TRV_FRONT_LEFT)) ||
            !is_borne_between(&at, at.outer[side], -outline(&at, TRV_REAR_LEFT),
                              at.balance - margin))
            return false;
    return true;
}

int trv_count_obstructions(const trv_dem *dem, const trv_robot_config *robot, double height)
{
    const trv_stance at = trv_stance_of(dem, robot);
    const int last = trv_row_at(&at, outline(&at, TRV_FRONT_LEFT) + robot->flipper_tip_radius);
    int count = 0;
    for (int row = trv_row_at(&at, -outline(&at, TRV_REAR_LEFT) - robot->flipper_tip_radius);
         row <= last; row++)
        for (int column = 0; column < at.columns; column++)
            count += trv_above_belts(&at, row, column) > height;
    return count;
}

#include "control/outline.h"

#define PITCH_SLACK (15 * TRV_DEGREE) /* flippers that press down explain this much */
#define ROLL_SLACK (15 * TRV_DEGREE)  /* so does a brick under one track */

/* The belly's line has few clues, so it follows the tracks unless one of them stands higher. */
static double belly_height(const trv_survey *survey, double x)
{
    const trv_line *lines = survey->lines;
    const trv_line *belly = &lines[TRV_LANE_BELLY];
    const double left = trv_line_height(&lines[TRV_LANE_LEFT], x);
    const double right = trv_line_height(&lines[TRV_LANE_RIGHT], x);
    double height = (left + right) / 2;
    for (const trv_clue *clue = belly->clues; clue < belly->clues + belly->count; clue++) {
        if (!clue->felt || clue->result == TRV_TOUCH_NO_GROUND ||
            fabs(clue->near - x) > survey->feel.edge)
            continue;
        const double excess = clue->z - fmax(trv_line_height(&lines[TRV_LANE_LEFT], clue->near),
                                             trv_line_height(&lines[TRV_LANE_RIGHT], clue->near));
        if (excess > survey->feel.level / 2)
            height = fmax(height, fmax(left, right) + excess);
    }
    return height;
}

static void draw_row(trv_outline *outline, const trv_survey *survey, int row)
{
    const trv_stance *at = &survey->at;
    const double x = trv_rear_edge(at, row) + at->cell / 2;
    const double guesses[TRV_LANES] = {trv_line_height(&survey->lines[TRV_LANE_LEFT], x),
                                       trv_line_height(&survey->lines[TRV_LANE_RIGHT], x),
                                       belly_height(survey, x)};
    for (int column = 0; column < at->columns; column++) {
        const int lane = column <= at->inner[0]   ? TRV_LANE_LEFT
                         : column >= at->inner[1] ? TRV_LANE_RIGHT
                                                  : TRV_LANE_BELLY;
        const int cell = row * at->columns + column;
        outline->heights[cell] =
            isnan(at->heights[cell])
                ? fmin(guesses[lane], survey->dem->layers[TRV_DEM_UPPER_BOUND][cell])
                : at->heights[cell];
    }
}

void trv_outline_draw(trv_outline *outline, const trv_survey *survey)
{
    const trv_dem *dem = survey->dem;
    outline->dem = *dem;
    outline->dem.layers[TRV_DEM_HEIGHT] = outline->heights;
    outline->dem.touch_count = 0;
    for (int row = 0; row < survey->at.rows; row++)
        draw_row(outline, survey, row);
    for (const trv_touch *touch = dem->touches; touch < dem->touches + dem->touch_count; touch++) {
        size_t cell;
        if (touch->result != TRV_TOUCH_NO_GROUND &&
            trv_dem_locate(dem, touch->position[0], touch->position[1], &cell))
            outline->heights[cell] = fmax(outline->heights[cell], touch->position[2]);
    }
}

bool trv_outline_is_belied(const trv_outline *outline, const trv_survey *survey)
{
    const trv_stance *at = &survey->at;
    const double reach = trv_flipper_reach(at->robot, 0);
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (int cell = trv_row_at(at, -reach) * at->columns;
         cell < (trv_row_at(at, reach + survey->feel.edge / 2) + 1) * at->columns; cell++) {
        lowest = fmin(lowest, outline->heights[cell]);
        highest = fmax(highest, outline->heights[cell]);
    }
    const double explained = atan2(highest - lowest, 0.75 * at->robot->track_length);
    /* A roll is the same both ways, and must not bar the way back. */
    const bool leans =
        trv_dem_direction(survey->dem) == TRV_FORWARD &&
        fabs(at->body->roll) > atan2(highest - lowest, at->robot->track_separation) + ROLL_SLACK;
    return leans || -at->body->pitch > explained + PITCH_SLACK;
}

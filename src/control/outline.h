/* The ground as its clues outline it: a DEM in which each unseen cell has the height of the nearest
 * clue on its line. The forests choose a posture on it. It can forbid a way, but never clears one.
 */
#ifndef TRV_CONTROL_OUTLINE_H
#define TRV_CONTROL_OUTLINE_H

#include "control/felt.h"
#include "map/dem_layers.h"

typedef struct trv_outline {
    trv_dem dem; /* it has no touches, and shares all but its heights with the survey's */
    double heights[TRV_DEM_MAX_CELLS];
} trv_outline;

void trv_outline_draw(trv_outline *outline, const trv_survey *survey);

/* Whether the robot's nose or one side is raised by more than the outlined ground explains. */
bool trv_outline_is_belied(const trv_outline *outline, const trv_survey *survey);

#endif

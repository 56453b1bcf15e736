/* Examples for the NaN mode, made by hiding parts of a DEM. */
#ifndef TRV_LEARN_HIDING_H
#define TRV_LEARN_HIDING_H

#include "core/random.h"
#include <traverse/dem.h>

/* Makes some cells unseen, or none or all: as an edge, a puddle or dropouts would. */
trv_status trv_hide_at_random(trv_dem *dem, const trv_robot *robot, trv_random *random);

/* From -0.5 if all of the ground that the robot meets next is seen, to 1 if none of it is. */
double trv_unseen_label(const trv_dem *dem, const trv_robot *robot);

#endif

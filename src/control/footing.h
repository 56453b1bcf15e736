/* The plain rule behind turning: could the robot stand as a DEM was cut? */
#ifndef TRV_CONTROL_FOOTING_H
#define TRV_CONTROL_FOOTING_H

#include <traverse/dem.h>

/* Whether each track is borne on both sides of the centre of mass. */
bool trv_has_footing(const trv_dem *dem, const trv_robot_config *robot);

/* The cells and touches within the robot's outline that stand more than `height` above its belts.
 */
int trv_count_obstructions(const trv_dem *dem, const trv_robot_config *robot, double height);

#endif

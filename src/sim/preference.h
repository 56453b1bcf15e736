/* What operators do: V on flat ground, L before a rise, I on a slope, U over an edge. Physics alone
 * often cannot tell postures apart; training breaks those ties with this. */
#ifndef TRV_SIM_PREFERENCE_H
#define TRV_SIM_PREFERENCE_H

#include <traverse/dem.h>

/* The letter that suits a fully seen DEM. */
char trv_preferred_letter(const trv_dem *dem, const trv_robot_config *robot);

/* 0 for a posture of the preferred letter, up to 1 for the least fitting. */
double trv_preference_cost(char preferred, const trv_posture *posture);

/* The first of the postures that cost least. */
int trv_preferred_posture(const trv_robot *robot, char preferred);

#endif

/* Steps in before the robot tips. */
#ifndef TRV_CONTROL_GUARD_H
#define TRV_CONTROL_GUARD_H

#include "control/refiner.h"

/* May change the flippers' targets, lower the speed to `creep_speed` or to nothing, or refuse the
 * way. */
void trv_guard(const trv_situation *now, double creep_speed, trv_placing *placing,
               trv_decision *decision);

/* Whether a turn on the spot by this angle leaves the robot safe, or at least rolls it less. */
bool trv_guard_allows_turn(const trv_map *map, const trv_state *state, double yaw);

/* The NESM where the robot is; NaN if the map gives it no rest, or its arm is out. */
double trv_present_margin(const trv_map *map, const trv_state *state);

#endif

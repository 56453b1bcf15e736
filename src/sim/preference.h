/* What operators do: V on flat ground, L before a rise, I on a slope, U over an edge. Physics often
 * cannot tell postures apart, so training leans on this rule where it is safe to. */
#ifndef TRV_SIM_PREFERENCE_H
#define TRV_SIM_PREFERENCE_H

#include <traverse/dem.h>

typedef struct trv_preference {
    char letter;
    double weight; /* physics overrules it by finding this much more Q in another posture */
} trv_preference;

trv_preference trv_preference_at(const trv_dem *dem, const trv_robot_config *robot);

/* From 0 for a posture of the preferred letter, up to the weight for the least like it. */
double trv_preference_cost(trv_preference preferred, const trv_posture *posture);

/* The first of the postures that cost least. */
int trv_preferred_posture(const trv_robot *robot, trv_preference preferred);

#endif

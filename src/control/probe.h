/* What the strategies share: the ground so far, and where the arm can feel it. */
#ifndef TRV_CONTROL_PROBE_H
#define TRV_CONTROL_PROBE_H

#include "control/felt.h"
#include <traverse/touch_policy.h>

typedef struct trv_probe {
    const trv_model *model;
    uint64_t seed;
    trv_survey survey;
    trv_reach_fn reaches; /* NULL: the arm of the model's robot */
    void *user;
    double least_depth; /* below the expected level, for a touch to be worth making */
    trv_frame body;     /* the robot's frame in the DEM's, before any mirroring */
} trv_probe;

/* A touch to be made, in the DEM's frame. */
typedef struct trv_aim {
    double x, y;
    double top, bottom;
} trv_aim;

void trv_probe_begin(trv_probe *probe, const trv_model *model, const trv_dem *dem,
                     trv_reach_fn reaches, void *user);

/* Plans a touch of ground that is expected at `level`, from a step above the ground so far to a
 * step below, or as much of that as the arm reaches. False if that is too little to tell anything.
 */
bool trv_probe_aim(const trv_probe *probe, double x, double y, double level, trv_aim *aim);

trv_vec trv_probe_to_robot(const trv_probe *probe, trv_vec point);

/* A strategy leaves `aim` as it is if nothing is left to touch. */
typedef trv_status (*trv_strategy_fn)(const trv_probe *probe, trv_aim *aim);

trv_status trv_touch_decisively(const trv_probe *probe, trv_aim *aim);
trv_status trv_touch_as_learned(const trv_probe *probe, trv_aim *aim);
trv_status trv_touch_to_reconstruct(const trv_probe *probe, trv_aim *aim);
trv_status trv_touch_at_random(const trv_probe *probe, trv_aim *aim);

#endif

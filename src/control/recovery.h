/* Notices belts that run without the robot's getting on. Then the flipper plan is wrong about this
 * ground: first it yields to the postures, and then the robot stands up to free its belly. */
#ifndef TRV_CONTROL_RECOVERY_H
#define TRV_CONTROL_RECOVERY_H

#include "control/profile.h"
#include "core/geometry.h"

typedef enum trv_remedy { TRV_REMEDY_NONE, TRV_REMEDY_POSTURES, TRV_REMEDY_STAND } trv_remedy;

typedef struct trv_recovery {
    trv_vec progress; /* where the robot last got further; NaN at first */
    double slipped;   /* how far the belts have run since */
    int slips;        /* in this place */
    int lasting;      /* bits of progress until this place is behind it */
} trv_recovery;

#define TRV_STANDING_ANGLE (-45 * TRV_DEGREE)

trv_remedy trv_recovery_follow(trv_recovery *recovery, const trv_state *state,
                               const trv_side_view *view);

#endif

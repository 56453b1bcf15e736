/* Turns the learned posture into an angle for each flipper, and a speed that suits them. */
#ifndef TRV_CONTROL_REFINER_H
#define TRV_CONTROL_REFINER_H

#include "control/brink.h"
#include "control/climb.h"
#include "control/gait.h"
#include "control/recovery.h"
#include "control/slide.h"
#include <traverse/controller.h>

typedef struct trv_refiner {
    const trv_robot_config *robot;
    trv_dem *dem;
    trv_gait_tables *tables;
    trv_direction direction;
    trv_side_view view;
    trv_gait gaits[2];
    trv_brink brink;
    trv_climb climb;
    trv_recovery recovery;
    trv_slide slide;
} trv_refiner;

/* It comes in as the learned posture, and goes out refined. */
typedef struct trv_placing {
    trv_command *command;
    double speed_limit;
    double planned[TRV_FLIPPERS]; /* the angles a little further on */
} trv_placing;

typedef struct trv_situation {
    const trv_map *map;
    const trv_state *state;
    trv_direction direction;
    uint32_t manual;    /* these flippers stay as they are, and the others make up for them */
    bool driving;       /* the last step commanded a speed */
    bool retreating;    /* the way that it came */
    double belt_travel; /* since the last step */
    double cleared;     /* by a `go`; else 0 */
} trv_situation;

/* Release the refiner even if this fails. */
trv_status trv_refiner_open(trv_refiner *refiner, const trv_robot *robot);
void trv_refiner_release(trv_refiner *refiner);

/* Drops any manoeuvre, for a step in which the refiner has no part. */
void trv_refiner_rest(trv_refiner *refiner);

trv_status trv_refine(trv_refiner *refiner, const trv_situation *now, trv_placing *placing);

#endif

/* Turns Q values into a steady choice of posture. It holds a posture until another is clearly
 * better, or until the belts slip in it without getting anywhere. */
#ifndef TRV_CONTROL_CHOOSER_H
#define TRV_CONTROL_CHOOSER_H

#include "core/geometry.h"
#include <traverse/controller.h>

typedef struct trv_chooser {
    double margin; /* the lead in Q that another posture needs */
    double delay;  /* and for how long */
    double min_q;  /* no posture is tried at or below this */
    double stride; /* this much progress makes every posture worth trying again */

    int held;            /* -1 before the first choice */
    double beaten_since; /* when another posture took the lead; NaN if none has it */
    trv_vec taken_at;    /* where the held posture was taken; its turn lasts about a stride, */
    double turn_ends;    /* or until this time */
    trv_vec progress;    /* where the robot last got further */
    double slipped;      /* how far the belts have run since */
    trv_vec stuck_at;
    bool failed[TRV_MAX_POSTURES]; /* there */
} trv_chooser;

trv_chooser trv_chooser_begin(const trv_controller_config *config, double min_q,
                              const trv_robot_config *robot);

/* `belt_travel` is how far the tracks were told to run since the last choice, and `swinging`
 * whether the flippers are still on their way. */
int trv_choose_posture(trv_chooser *chooser, const trv_decision *decision, const trv_state *state,
                       double belt_travel, bool swinging);

#endif

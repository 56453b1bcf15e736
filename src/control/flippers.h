/* The last word on flipper targets: the operator's hand, and keeping front and rear apart. */
#ifndef TRV_CONTROL_FLIPPERS_H
#define TRV_CONTROL_FLIPPERS_H

#include <traverse/controller.h>

#define TRV_LONGEST_STEP 0.2 /* a longer pause between steps counts as this */

typedef struct trv_hands {
    double angles[TRV_FLIPPERS]; /* the targets of flippers that are held, or on their way back */
    bool held[TRV_FLIPPERS];
    bool returning[TRV_FLIPPERS];
} trv_hands;

/* Replaces the targets of the flippers that the operator holds, and eases those that were let go
 * back to theirs. */
void trv_hands_apply(trv_hands *hands, const trv_robot_config *robot, const trv_request *request,
                     const trv_state *state, double elapsed, trv_command *command);

/* Shortens targets that would fold a front and a rear flipper into each other. */
void trv_keep_flippers_apart(const trv_robot_config *robot, const trv_state *state,
                             double targets[TRV_FLIPPERS]);

#endif

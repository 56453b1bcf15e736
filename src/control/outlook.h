/* What a runner needs of a controller, beyond its public functions. */
#ifndef TRV_CONTROL_OUTLOOK_H
#define TRV_CONTROL_OUTLOOK_H

#include "control/decision.h"
#include <traverse/controller.h>

typedef struct trv_outlook {
    bool in_doubt; /* the gate said `explore`, and nothing but the arm overruled it */
    bool swinging; /* the flippers are on their way */
    double min_q;  /* the gate's */
    trv_direction direction;
    const trv_ground *ground;
} trv_outlook;

trv_outlook trv_controller_outlook(const trv_controller *controller);
const trv_model *trv_controller_model(const trv_controller *controller); /* NULL if geometric */
const trv_robot *trv_controller_robot(const trv_controller *controller);

/* The tracks were stopped behind its back, so what it promised a moving robot no longer holds. */
void trv_controller_note_halt(trv_controller *controller);

bool trv_request_is_finite(const trv_request *request);

/* Any slower is no request: a joystick at rest must not swap the flippers. */
#define TRV_LEAST_SPEED 0.005

#endif

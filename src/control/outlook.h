/* What a runner needs to know of a controller's latest step, beyond its decision. */
#ifndef TRV_CONTROL_OUTLOOK_H
#define TRV_CONTROL_OUTLOOK_H

#include "control/decision.h"
#include <traverse/controller.h>

typedef struct trv_outlook {
    bool in_doubt; /* the gate said `explore`, and nothing but the arm overruled it */
    bool swinging; /* the flippers are on their way */
    trv_direction direction;
    const trv_ground *ground;
} trv_outlook;

trv_outlook trv_controller_outlook(const trv_controller *controller);
const trv_model *trv_controller_model(const trv_controller *controller); /* NULL if geometric */
const trv_robot *trv_controller_robot(const trv_controller *controller);

/* Slower than this, the operator asks for nothing: a joystick at rest must not swap the flippers.
 */
#define TRV_LEAST_SPEED 0.005

#endif

/* What the arm reports. The library may call garbage a success, so each reply is vetted. */
#ifndef JACO_READINGS_H
#define JACO_READINGS_H

#include "vendor.h"

typedef struct jaco_readings {
    double angles[TRV_JACO_JOINTS];
    double angles_time; /* NaN before the first */
    jaco_joints joints; /* the driven ones among them */
    double torques[TRV_JACO_JOINTS];
    double torque_per_ampere;
    double temperature;
    bool homed, in_control;
    int robot_type;
} jaco_readings;

/* Makes one of the calls for angles, currents, torques, sensors or flags. A failure changes
 * nothing. */
trv_status jaco_read(jaco_readings *readings, const jaco_vendor *vendor, jaco_call call,
                     double now);

#endif

/* The built-in robots, as data. */
#ifndef TRV_CORE_PRESETS_H
#define TRV_CORE_PRESETS_H

#include <traverse/robot.h>

typedef struct trv_posture_row {
    const char *name;
    double front_deg, rear_deg;
    double front_torque, rear_torque;
} trv_posture_row;

typedef struct trv_preset {
    const trv_robot_config *config;
    const trv_posture_row *postures;
    size_t posture_count;
    const trv_sensor *sensors;
    size_t sensor_count;
    const trv_arm *arm; /* may be NULL */
} trv_preset;

extern const trv_preset trv_niftibot;
extern const trv_preset trv_kenaf;

#endif

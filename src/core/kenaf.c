/* Kenaf, of Tohoku University and Chiba Institute of Technology. Okada et al. give its width (0.4
 * m), length (0.5 m, and about 0.9 m with flippers), mass and flipper length, that its tracks cover
 * its body, and which way its scanners look. All else is estimated. */
#include "core/geometry.h"
#include "core/presets.h"

static const trv_robot_config kenaf = {
    .size = sizeof kenaf,
    .name = "kenaf",

    .origin_height = 0.065,
    .height = 0.45,
    .body_min = {-0.18, -0.15, -0.045},
    .body_max = {0.18, 0.15, 0.1},
    .mass = 20,
    .centre_of_mass = {0, 0, 0.02},

    .track_length = 0.37,
    .track_separation = 0.16,
    .track_width = 0.15,
    .track_radius = 0.065,
    .track_mass = 3,
    .differential_limit = 0,

    .flipper_length = 0.235,
    .flipper_separation = 0.36,
    .flipper_width = 0.04,
    .flipper_tip_radius = 0.03,
    .flipper_mass = 0.5,
    .flipper_speed = TRV_PI / 3,
    .flipper_torque = 25,
    .flipper_torque_per_ampere = 4,

    .max_speed = 0.5,
    .cruise_speed = 0.1,
    .acceleration = 1,
    .deceleration = 1,
    .steering_efficiency = 0.35,

    .max_step_up = 0.27,
    .max_step_down = 0.3,
    .max_pitch = 55 * TRV_DEGREE,
    .max_roll = 45 * TRV_DEGREE,
    .max_impact = 25,
};

#define SCANNER                                                                                    \
    .size = sizeof(trv_sensor), .min_range = 0.02, .max_range = 4, .range_noise = 0.005,           \
    .scan_rate = 10, .rays = 400

/* The side scanners sweep upright planes just outside the flippers. The front one looks 40 degrees
 * down. */
static const trv_sensor scanners[] = {
    {SCANNER, .name = "left", .pose = {{0, 0.21, 0.25}, {0.5, 0.5, -0.5, 0.5}},
     .horizontal_fov = 170 * TRV_DEGREE},
    {SCANNER, .name = "right", .pose = {{0, -0.21, 0.25}, {0.5, 0.5, -0.5, 0.5}},
     .horizontal_fov = 170 * TRV_DEGREE},
    {SCANNER, .name = "front",
     .pose = {{0.18, 0, 0.33}, {0, 0.3420201433256687, 0, 0.9396926207859084}},
     .horizontal_fov = 120 * TRV_DEGREE},
};

static const trv_posture_row postures[] = {
    {"I", 0, 0, 25, 25},
    {"V", 90, 60, 25, 25},
    {"L", 45, 0, 25, 25},
    {"U", -25, -30, 25, 25},
};

const trv_preset trv_kenaf = {&kenaf,
                              postures,
                              sizeof postures / sizeof *postures,
                              scanners,
                              sizeof scanners / sizeof *scanners,
                              NULL};

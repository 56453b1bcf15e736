/* Niftibot (Absolem) of the NIFTi and TRADR projects. */
#include "core/geometry.h"
#include "core/presets.h"

static const trv_robot_config niftibot = {
    .size = sizeof niftibot,
    .name = "niftibot",

    .origin_height = 0.0705,
    .height = 0.55,
    .body_min = {-0.372, -0.1205, 0.0485},
    .body_max = {0.185, 0.1205, 0.1875},
    .mass = 35,
    .centre_of_mass = {-0.029, -0.004, 0.108},

    .track_length = 0.5,
    .track_separation = 0.397,
    .track_width = 0.097,
    .track_radius = 0.089,
    .track_mass = 6.06,
    .differential_limit = 0.7,

    .flipper_length = 0.33,
    .flipper_separation = 0.544,
    .flipper_width = 0.05,
    .flipper_tip_radius = 0.029,
    .flipper_mass = 0.75,
    .flipper_speed = TRV_PI / 4,
    .flipper_torque = 40,
    .flipper_torque_per_ampere = 6.2,

    .max_speed = 0.6,
    .cruise_speed = 0.3,
    .acceleration = 1.4,
    .deceleration = 1.86,
    .steering_efficiency = 0.41,

    .max_step_up = 0.42,
    .max_step_down = 0.55,
    .max_pitch = 58 * TRV_DEGREE,
    .max_roll = 45 * TRV_DEGREE,
    .max_impact = 25,
};

/* A planar scanner that rolls about x. */
static const trv_sensor lidar = {
    .size = sizeof lidar,
    .name = "lidar",
    .pose = {{0.2502, 0, 0.1427}, {0, 0, 0, 1}},
    .min_range = 0.05,
    .max_range = 20,
    .horizontal_fov = 270 * TRV_DEGREE,
    .vertical_fov = 180 * TRV_DEGREE,
    .range_noise = 0.01,
    .scan_rate = 5,
    .rays = 2700,
};

/* A first-generation Kinova JACO on the CTU mount, with a stick of 0.25 m. From its shoulder to its
 * fingers is 0.92 m, of which the hand takes 0.21 m. */
static const trv_arm jaco = {
    .size = sizeof jaco,
    .name = "jaco",
    .shoulder = {0.091, 0.0535, 0.2 + 0.2725},
    .reach = 0.92 - 0.21,
    .tool_length = 0.21 + 0.25,
    .max_tilt = 40 * TRV_DEGREE,
    .speed = 0.2,
    .touch_speed = 0.08,
    .mass = 5.3,
};

static const trv_posture_row postures[] = {
    {"I", 0, 0, 32, 32},          /* stretched out, for slopes and stairs */
    {"V", 90, 60, 32, 32},        /* folded, for flat ground */
    {"L", 45, 0, 32, 32},         /* front raised, before a rise */
    {"L-high", 60, -25, 32, 32},  /* higher still, with the rear pushing, for a tall step */
    {"U", -25, -30, 32, 32},      /* pressing down, over an edge */
    {"U-soft", -40, -25, 12, 10}, /* reaching further down and yielding, to land gently */
};

const trv_preset trv_niftibot = {&niftibot, postures, sizeof postures / sizeof *postures,
                                 &lidar,    1,        &jaco};

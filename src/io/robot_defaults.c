#include "io/robot_defaults.h"
#include "core/geometry.h"
#include <string.h>

/* A share of the angle at which the robot tips over an edge `lever` from its centre of mass. */
static double tilt_limit(const trv_robot_config *c, double lever, double share)
{
    const double tipping = atan2(lever, c->centre_of_mass[2] + c->origin_height);
    return trv_clamp(share * tipping, 5 * TRV_DEGREE, 60 * TRV_DEGREE);
}

/* The flippers must reach the edge, and the tracks must carry the centre of mass over it. */
static double step_limit(const trv_robot_config *c)
{
    const double reach = c->track_radius + c->flipper_length * sin(60 * TRV_DEGREE);
    return fmin(reach, 0.75 * c->track_length);
}

bool trv_robot_default(const trv_robot_config *config, const trv_field *field, double *value)
{
    const trv_robot_config *c = config;
    const double to_axle = c->track_length / 2 - fabs(c->centre_of_mass[0]);
    const double to_side = (c->track_separation + c->track_width) / 2 - fabs(c->centre_of_mass[1]);
    const struct {
        const char *name;
        double value;
    } defaults[] = {
        {"track_mass", 0.15 * c->mass},
        {"differential_limit", 0},
        {"flipper_separation", c->track_separation + c->track_width + c->flipper_width},
        {"flipper_mass", 0.025 * c->mass},
        {"flipper_torque_per_ampere", c->flipper_torque / 6},
        {"cruise_speed", fmin(0.3, c->max_speed / 2)},
        {"acceleration", 1},
        {"deceleration", 1},
        {"steering_efficiency", 0.5},
        {"max_step_up", step_limit(c)},
        {"max_step_down", c->max_step_up},
        {"max_pitch", tilt_limit(c, to_axle, 0.9)},
        {"max_roll", tilt_limit(c, to_side, 0.8)},
        {"max_impact", 25},

        {"front_torque_limits", c->flipper_torque},
        {"rear_torque_limits", c->flipper_torque},

        {"min_range", 0.05},
        {"range_noise", 0.01},

        {"max_tilt", 40 * TRV_DEGREE},
        {"speed", 0.2},
        {"touch_speed", 0.08},
        {"arm_mass", 0},
    };
    for (size_t i = 0; i < sizeof defaults / sizeof *defaults; i++)
        if (strcmp(defaults[i].name, field->name) == 0) {
            *value = defaults[i].value;
            return true;
        }
    return false;
}

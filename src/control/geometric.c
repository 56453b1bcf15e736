/* Gathers the points under the robot, has a pose found for them, and steers the flippers to it. */
#include "control/flippers.h"
#include "control/okada.h"
#include "control/slices.h"
#include "core/check.h"
#include "map/grid.h"
#include <stdlib.h>

#define MOST_LEAD (15 * TRV_DEGREE) /* of a setpoint over a flipper that is held back */

enum { MOST_POINTS = (TRV_FRONT_SLICES + 2) * TRV_SLICE_POINTS, MOST_SAMPLES = 48 };

struct trv_geometric {
    trv_robot *robot;
    trv_geometric_config config;
    trv_slices slices;
    trv_vec points[MOST_POINTS];
    size_t count;

    double time; /* of the latest step; NaN before the first */
    trv_geometric_aim aim;
    trv_geometric_aim safe; /* the latest stable one */
    double measured[TRV_FLIPPERS];
    double integrals[TRV_FLIPPERS];
};

static const trv_geometric_config defaults = {.look_ahead = 0.5,
                                              .memory = 1,
                                              .min_margin = NAN,
                                              .speed_gain = 1.3,
                                              .proportional = 6,
                                              .integral = 0.5,
                                              .derivative = 0.1};

trv_status trv_geometric_config_init(trv_geometric_config *config, size_t size)
{
    return TRV_INIT(trv_geometric_config, derivative, &defaults, config, size);
}

static trv_status read_config(trv_geometric_config *ours, const trv_geometric_config *config,
                              const trv_robot *robot)
{
    *ours = defaults;
    const trv_status status =
        config ? TRV_READ(trv_geometric_config, derivative, ours, config) : TRV_OK;
    if (isnan(ours->min_margin))
        ours->min_margin = trv_level_margin(robot) / 2;
    const trv_range ranges[] = {
        {"look_ahead", ours->look_ahead, 0.01, 10},
        {"memory", ours->memory, 0.1, 10},
        {"min_margin", ours->min_margin, 0, 10},
        {"speed_gain", ours->speed_gain, 0.01, 100},
        {"proportional", ours->proportional, 0.01, 1000},
        {"integral", ours->integral, 0, 1000},
        {"derivative", ours->derivative, 0, 1},
    };
    return status == TRV_OK ? TRV_CHECK_RANGES("geometric control", ranges) : status;
}

trv_status trv_geometric_create(const trv_robot *robot, const trv_geometric_config *config,
                                trv_geometric **out)
{
    if (out)
        *out = NULL;
    if (!robot || !out)
        return trv_null_argument(__func__, out ? "robot" : "out");
    trv_geometric *geometric = calloc(1, sizeof *geometric);
    if (!geometric)
        return trv_no_memory("geometric control");
    geometric->time = NAN;
    trv_status status = read_config(&geometric->config, config, robot);
    if (status == TRV_OK)
        status = trv_robot_copy(robot, &geometric->robot);
    if (status == TRV_OK)
        *out = geometric;
    else
        free(geometric);
    return status;
}

void trv_geometric_destroy(trv_geometric *geometric)
{
    if (geometric)
        trv_robot_destroy(geometric->robot);
    free(geometric);
}

trv_status trv_geometric_add_slice(trv_geometric *geometric, const trv_cloud *cloud,
                                   const trv_state *state)
{
    if (!geometric)
        return trv_null_argument(__func__, "geometric");
    return trv_slices_add(&geometric->slices, geometric->robot, geometric->config.memory, cloud,
                          state);
}

/* Where the robot will be: tilted as it is now, and level. */
typedef struct outlook {
    trv_frame body, level;
} outlook;

static void take_point(trv_geometric *self, const outlook *ahead, trv_vec point)
{
    const trv_robot_config *robot = trv_robot_get_config(self->robot);
    const trv_vec local = trv_point_to_frame(&ahead->body, point);
    /* A shaft's floor is no ground to be parallel to. */
    const bool bears = local.z + robot->origin_height > -robot->max_step_down;
    if (bears && fabs(local.x) <= trv_half_length(robot) &&
        fabs(local.y) <= robot->flipper_separation / 2 + robot->flipper_width)
        self->points[self->count++] = trv_point_to_frame(&ahead->level, point);
}

static void take_slice(trv_geometric *self, const outlook *ahead, const trv_slice *slice)
{
    for (size_t i = 0; i < slice->count; i++)
        take_point(self, ahead, slice->points[i]);
}

static void take_map(trv_geometric *self, const outlook *ahead, const trv_map *map)
{
    const trv_robot_config *robot = trv_robot_get_config(self->robot);
    const double reach = hypot(trv_half_length(robot), 2 * trv_half_width(robot)) / map->resolution;
    const trv_vec middle = trv_grid_point(map, ahead->level.origin);
    const int stride = (int)ceil(2 * reach / MOST_SAMPLES);
    const int half = (int)(reach / stride);
    for (int i = -half; i <= half; i++)
        for (int j = -half; j <= half; j++) {
            trv_place place;
            if (!trv_grid_locate(map, trv_add(middle, (trv_vec){i * stride, j * stride, 0}),
                                 &place) ||
                !trv_grid_seen(map, trv_grid_index(map, place)))
                continue;
            take_point(self, ahead,
                       (trv_vec){((double)(map->corner[0] + place.x) + 0.5) * map->resolution,
                                 ((double)(map->corner[1] + place.y) + 0.5) * map->resolution,
                                 map->top[trv_grid_index(map, place)]});
        }
}

/* Returns the height that the points are measured from. */
static double gather(trv_geometric *self, const trv_map *map, const trv_state *state, double speed)
{
    outlook ahead = {trv_frame_from_pose(&state->pose), trv_level_frame(&state->pose)};
    trv_slices_move(&self->slices, ahead.body.origin, self->config.memory);
    const trv_vec place =
        trv_point_to_parent(&ahead.body, (trv_vec){speed * self->config.look_ahead, 0, 0});
    ahead.body.origin = ahead.level.origin = place;
    self->count = 0;
    for (size_t i = 0; self->slices.used && i < 2 + TRV_FRONT_SLICES; i++)
        take_slice(self, &ahead, i < 2 ? &self->slices.sides[i] : &self->slices.fronts[i - 2]);
    if (!self->slices.used && map)
        take_map(self, &ahead, map);
    return place.z;
}

static void begin(trv_geometric *self, const trv_state *state)
{
    trv_geometric_aim *aim = &self->aim;
    trv_pose_angles(&state->pose, &aim->roll, &aim->pitch, NULL);
    aim->height = state->pose.position[2];
    aim->margin = NAN;
    for (int i = 0; i < TRV_FLIPPERS; i++)
        aim->angles[i] = aim->setpoints[i] = self->measured[i] =
            trv_flipper_angle(state->flippers[i]);
    self->safe = *aim;
    self->time = state->time;
}

/* The derivative is that of the measured angle, so that a new aim gives no kick. */
static void steer(trv_geometric *self, const trv_state *state, const double *setpoints)
{
    const trv_geometric_config *config = &self->config;
    const double elapsed = trv_clamp(state->time - self->time, 0, TRV_LONGEST_STEP);
    for (int i = 0; i < TRV_FLIPPERS; i++) {
        const double angle = trv_flipper_angle(state->flippers[i]);
        const double error = self->aim.angles[i] - angle;
        const double cap = fmin(config->speed_gain * fabs(error) / config->look_ahead,
                                trv_robot_get_config(self->robot)->flipper_speed);
        const double rate = elapsed > 0 ? (angle - self->measured[i]) / elapsed : 0;
        const double speed = config->proportional * error + config->integral * self->integrals[i] -
                             config->derivative * rate;
        self->integrals[i] = fabs(speed) < cap ? self->integrals[i] + error * elapsed : 0;
        self->measured[i] = angle;
        self->aim.speeds[i] = trv_clamp(speed, -cap, cap);
        self->aim.setpoints[i] = trv_clamp(setpoints[i] + self->aim.speeds[i] * elapsed,
                                           angle - MOST_LEAD, angle + MOST_LEAD);
    }
    self->time = state->time;
}

static trv_status step(trv_geometric *self, const trv_map *map, const trv_state *state,
                       double speed)
{
    trv_state now;
    const trv_status status = trv_grid_read_state(state, &now);
    if (status != TRV_OK)
        return status;
    double sum = now.time + speed;
    for (int i = 0; i < TRV_FLIPPERS; i++)
        sum += now.flippers[i];
    if (!isfinite(sum))
        return trv_set_error(TRV_ERR_ARGUMENT,
                             "geometric control: the time, speed or a flipper angle is not finite");
    if (isnan(self->time))
        begin(self, &now);
    const trv_geometric_aim before = self->aim;
    const double base = gather(self, map, &now, speed);
    trv_okada_aim(self->robot, self->points, self->count, self->config.min_margin, &self->aim);
    self->aim.height += base;
    if (self->aim.status == TRV_AIM_STABLE)
        self->safe = self->aim;
    if (self->aim.status == TRV_AIM_NO_PLANE) {
        self->aim = self->safe;
        self->aim.status = TRV_AIM_NO_PLANE;
    }
    self->aim.points = self->count;
    steer(self, &now, before.setpoints);
    return TRV_OK;
}

trv_status trv_geometric_step(trv_geometric *geometric, const trv_map *map, const trv_state *state,
                              double speed, trv_geometric_aim *aim)
{
    if (!geometric)
        return trv_null_argument(__func__, "geometric");
    const trv_status status = step(geometric, map, state, speed);
    return status == TRV_OK ? trv_geometric_get_aim(geometric, aim) : status;
}

trv_status trv_geometric_get_aim(const trv_geometric *geometric, trv_geometric_aim *aim)
{
    if (!geometric)
        return trv_null_argument(__func__, "geometric");
    return TRV_WRITE(trv_geometric_aim, reserved, &geometric->aim, aim);
}

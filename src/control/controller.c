#include "control/chooser.h"
#include "control/clearance.h"
#include "control/drive.h"
#include "control/footing.h"
#include "control/outlook.h"
#include "core/check.h"
#include "core/geometry.h"
#include <stdlib.h>

#define REACTION_TIME 0.2  /* from a decision to the tracks' braking */
#define TRAVEL_MEMORY 0.1  /* of the way that led to a tilt */
#define TURN_LOOKAHEAD 1.0 /* seconds of a turn that are checked, within these angles: */
#define LEAST_TURN 0.05
#define WIDEST_TURN 0.6
#define TURN_STEP 0.15

struct trv_controller {
    const trv_model *model;
    const trv_robot *robot;
    const trv_robot_config *shape;
    trv_controller_config config;
    trv_gate *gate;
    trv_dem *dem; /* the model's */
    trv_ground ground;
    trv_dem *turned_ground;

    double time; /* of the latest valid state */
    trv_direction direction;
    double travel; /* lately, while within its tilt limits; negative is backwards */
    trv_chooser chooser;
    double speed;  /* that the latest step commanded */
    bool in_doubt; /* as trv_outlook has it */
    trv_swing swing;
    trv_command command;
};

static const trv_controller_config defaults = {
    .max_map_age = 0.5, .creep_speed = 0.15, .switch_margin = 0.1, .switch_delay = 0.15};

trv_status trv_controller_config_init(trv_controller_config *config, size_t size)
{
    return TRV_INIT(trv_controller_config, switch_delay, &defaults, config, size);
}

static trv_status read_config(trv_controller_config *ours, const trv_controller_config *config)
{
    *ours = defaults;
    const trv_status status =
        config ? TRV_READ(trv_controller_config, switch_delay, ours, config) : TRV_OK;
    const trv_range ranges[] = {
        {"max_map_age", ours->max_map_age, 0.001, 60},
        {"creep_speed", ours->creep_speed, 0, 10},
        {"switch_margin", ours->switch_margin, 0, 10},
        {"switch_delay", ours->switch_delay, 0, 60},
    };
    return status == TRV_OK ? TRV_CHECK_RANGES("controller", ranges) : status;
}

static trv_command standstill(void)
{
    return (trv_command){.size = sizeof(trv_command), .flippers = {NAN, NAN, NAN, NAN}};
}

static trv_status open_controller(trv_controller *controller, const trv_model *model,
                                  const trv_controller_config *config)
{
    controller->model = model;
    controller->robot = trv_model_robot(model);
    controller->shape = trv_robot_get_config(controller->robot);
    controller->time = controller->swing.targets[0] = NAN;
    controller->command = standstill();
    for (int i = 0; i < TRV_FLIPPERS; i++)
        controller->command.torque_limits[i] = controller->shape->flipper_torque;

    const trv_dem_geometry *geometry = trv_extractor_geometry(trv_model_extractor(model));
    trv_status status = read_config(&controller->config, config);
    if (status == TRV_OK)
        status = trv_gate_create(model, controller->config.gate, &controller->gate);
    if (status != TRV_OK)
        return status;
    controller->chooser =
        trv_chooser_begin(&controller->config, trv_gate_min_q(controller->gate), controller->shape);
    trv_dem_geometry wide = {0};
    status = trv_dem_geometry_for_robot(&wide, sizeof wide, controller->robot);
    if (status == TRV_OK)
        status = trv_dem_create(geometry, &controller->dem);
    if (status == TRV_OK)
        status = trv_dem_create(&wide, &controller->ground.rows);
    if (status == TRV_OK)
        status = trv_dem_create(&wide, &controller->turned_ground);
    wide.rear -= wide.resolution / 2;
    wide.rows++; /* so that it sees as far ahead */
    return status == TRV_OK ? trv_dem_create(&wide, &controller->ground.shifted) : status;
}

trv_status trv_controller_create(const trv_model *model, const trv_controller_config *config,
                                 trv_controller **out)
{
    if (out)
        *out = NULL;
    if (!model || !out)
        return trv_null_argument(__func__, out ? "model" : "out");
    trv_controller *controller = calloc(1, sizeof *controller);
    if (!controller)
        return trv_no_memory("a controller");
    const trv_status status = open_controller(controller, model, config);
    if (status == TRV_OK)
        *out = controller;
    else
        trv_controller_destroy(controller);
    return status;
}

void trv_controller_destroy(trv_controller *controller)
{
    if (!controller)
        return;
    trv_gate_destroy(controller->gate);
    trv_dem_destroy(controller->dem);
    trv_dem_destroy(controller->ground.rows);
    trv_dem_destroy(controller->ground.shifted);
    trv_dem_destroy(controller->turned_ground);
    free(controller);
}

const trv_dem *trv_controller_dem(const trv_controller *controller)
{
    return controller ? controller->dem : NULL;
}

const trv_model *trv_controller_model(const trv_controller *controller)
{
    return controller->model;
}

trv_outlook trv_controller_outlook(const trv_controller *controller)
{
    return (trv_outlook){controller->in_doubt, controller->swing.time_left > 0,
                         controller->direction, &controller->ground};
}

/* CLEAR if the inputs can be trusted. */
static trv_reason find_fault(const trv_controller *controller, const trv_map *map,
                             const trv_state *state, const trv_request *request)
{
    bool valid = isfinite(state->time) && trv_pose_is_valid(&state->pose) &&
                 isfinite(request->speed) && isfinite(request->yaw_rate);
    for (int i = 0; i < TRV_FLIPPERS; i++)
        valid &= isfinite(state->flippers[i]) != 0;
    if (!valid)
        return TRV_REASON_BAD_STATE;
    if (state->time < controller->time)
        return TRV_REASON_TIME_REVERSED;
    if (!(fabs(state->time - trv_map_time(map)) <= controller->config.max_map_age))
        return TRV_REASON_STALE;
    return TRV_REASON_CLEAR;
}

/* Checks the footprints that a turn sweeps. Driving, the belts climb what they meet; turning on the
 * spot, their flanks strike it. */
static bool may_turn(trv_controller *controller, const trv_map *map, const trv_state *state,
                     const trv_request *request)
{
    const trv_robot_config *shape = controller->shape;
    const double highest = request->speed == 0 ? 1.5 * shape->track_radius : shape->max_step_up;
    const int obstructions = trv_count_obstructions(controller->ground.rows, shape, highest);
    const double angle =
        trv_clamp(fabs(request->yaw_rate) * TURN_LOOKAHEAD, LEAST_TURN, WIDEST_TURN);
    const int steps = (int)ceil(angle / TURN_STEP);
    for (int step = 1; step <= steps; step++) {
        const double yaw = copysign(angle * step / steps, request->yaw_rate);
        const trv_pose turn = trv_pose_from_angles(0, 0, 0, 0, 0, yaw);
        trv_state turned = *state;
        turned.pose = trv_pose_compose(&state->pose, &turn);
        trv_dem *ground = controller->turned_ground;
        if (trv_dem_cut(ground, map, &turned, request->speed, controller->direction) != TRV_OK ||
            !trv_has_footing(ground, shape) ||
            trv_count_obstructions(ground, shape, highest) > obstructions)
            return false;
    }
    return true;
}

/* The speed from which the robot stops within a distance, reaction included. */
static double braking_speed(const trv_robot_config *shape, double distance)
{
    const double lag = shape->deceleration * REACTION_TIME;
    return sqrt(lag * lag + 2 * shape->deceleration * distance) - lag;
}

/* The share of the request that is granted. Slowing both parts alike keeps the operator's curve. */
static double granted_share(const trv_controller *controller, const trv_decision *decision,
                            const trv_request *request, bool tilted)
{
    const trv_robot_config *shape = controller->shape;
    const double room = trv_flat_room(controller->ground.rows, shape);
    const double pace = decision->reason != TRV_REASON_CLEAR || tilted
                            ? controller->config.creep_speed
                        : isinf(room) ? shape->max_speed
                                      : shape->cruise_speed;
    const double track_per_yaw = trv_turning_speed(shape, 1);
    const double turning = fmin(pace, braking_speed(shape, WIDEST_TURN * track_per_yaw));
    const double share = fmin(1, turning / (fabs(request->yaw_rate) * track_per_yaw));
    if (request->speed == 0)
        return share;
    const double swinging =
        trv_swing_speed_limit(&controller->swing, fmin(room, decision->clear_distance));
    const double speed = fmin(pace, fmin(braking_speed(shape, decision->clear_distance), swinging));
    return decision->clear_distance > 0 ? fmin(share, speed / fabs(request->speed)) : 0;
}

static void drive(trv_controller *controller, const trv_map *map, const trv_state *state,
                  trv_request request, double travelled, trv_decision *decision)
{
    const bool tilted = trv_tilt_is_past_limit(controller->shape, &state->pose);
    if (!tilted)
        controller->travel =
            trv_clamp(controller->travel + travelled, -TRAVEL_MEMORY, TRAVEL_MEMORY);
    else if ((controller->direction == TRV_REVERSE) == (controller->travel < 0))
        trv_decision_refuse(decision, TRV_REASON_TILT);

    if (request.yaw_rate != 0 && (tilted || !may_turn(controller, map, state, &request))) {
        request.yaw_rate = 0;
        if (request.speed == 0) /* otherwise it drives straight on, as the verdict allows */
            trv_decision_refuse(decision, tilted ? TRV_REASON_TILT : TRV_REASON_TURN);
    }
    const double share = granted_share(controller, decision, &request, tilted);
    trv_command_motion(&controller->command, controller->shape, share * request.speed,
                       share * request.yaw_rate);
}

/* The flippers keep their targets too: they could strike the arm, or spoil its touch. */
static void wait_for_arm(const trv_controller *controller, trv_decision *decision)
{
    decision->posture = controller->chooser.held;
    decision->clear_distance = 0;
    if (decision->verdict != TRV_STOP) {
        decision->verdict = TRV_EXPLORE;
        decision->reason = TRV_REASON_ARM_OUT;
    }
}

static trv_status decide(trv_controller *controller, const trv_map *map, const trv_state *state,
                         trv_request request, trv_decision *decision)
{
    const trv_reason fault = find_fault(controller, map, state, &request);
    const double elapsed = fmax(state->time - controller->time, 0);
    if (fault != TRV_REASON_BAD_STATE)
        controller->time = state->time;
    if (fault != TRV_REASON_CLEAR) {
        controller->chooser.beaten_since = NAN;
        *decision = trv_decision_refusal(fault);
        return TRV_OK;
    }
    if (fabs(request.speed) < TRV_LEAST_SPEED)
        request.speed = 0;
    else
        controller->direction = request.speed < 0 ? TRV_REVERSE : TRV_FORWARD;
    trv_dem *const dems[] = {controller->dem, controller->ground.rows, controller->ground.shifted};
    trv_status status = TRV_OK;
    for (size_t i = 0; status == TRV_OK && i < sizeof dems / sizeof(trv_dem *); i++)
        status = trv_dem_cut(dems[i], map, state, request.speed, controller->direction);
    if (status == TRV_OK)
        status = trv_gate_judge(controller->gate, controller->dem, &controller->ground, decision);
    if (status != TRV_OK || decision->posture < 0)
        return status;
    if (state->arm_out) {
        controller->in_doubt = decision->verdict == TRV_EXPLORE;
        wait_for_arm(controller, decision);
        return TRV_OK;
    }

    const double travelled = controller->speed * elapsed;
    /* The Q values are for ground that the robot is plainly not on. */
    const bool keeps_posture =
        decision->reason == TRV_REASON_UNFELT && controller->chooser.held >= 0;
    decision->posture = keeps_posture
                            ? controller->chooser.held
                            : trv_choose_posture(&controller->chooser, decision, state,
                                                 fabs(travelled), controller->swing.time_left > 0);
    trv_command_posture(&controller->command,
                        trv_robot_posture(controller->robot, (size_t)decision->posture),
                        controller->direction);
    trv_swing_follow(&controller->swing, controller->shape, &controller->command, state, elapsed);
    drive(controller, map, state, request, travelled, decision);
    controller->in_doubt = decision->verdict == TRV_EXPLORE;
    return TRV_OK;
}

static trv_status step(trv_controller *controller, const trv_map *map, const trv_state *state,
                       const trv_request *request, trv_decision *decision)
{
    if (!controller || !map)
        return trv_null_argument("trv_controller_step", map ? "controller" : "map");
    controller->in_doubt = false;
    trv_state our_state;
    trv_request our_request = {0};
    trv_state_init(&our_state, sizeof our_state);
    trv_status status = TRV_READ(trv_state, reserved, &our_state, state);
    if (status == TRV_OK)
        status = TRV_READ(trv_request, yaw_rate, &our_request, request);
    if (status == TRV_OK)
        status = trv_robot_match(trv_map_robot(map), controller->robot);
    return status == TRV_OK ? decide(controller, map, &our_state, our_request, decision) : status;
}

trv_status trv_controller_step(trv_controller *controller, const trv_map *map,
                               const trv_state *state, const trv_request *request,
                               trv_command *command, trv_decision *decision)
{
    trv_command idle = standstill();
    trv_command *ours = controller ? &controller->command : &idle;
    ours->speed = ours->yaw_rate = ours->track_speeds[0] = ours->track_speeds[1] = 0;
    trv_decision made = trv_decision_refusal(TRV_REASON_ERROR);

    /* Both results say "stop" from here on, unless all goes well. */
    trv_status status = TRV_WRITE(trv_command, torque_limits, ours, command);
    const trv_status writable = decision ? TRV_WRITE(trv_decision, q, &made, decision) : TRV_OK;
    if (status == TRV_OK)
        status = writable;
    if (status == TRV_OK)
        status = step(controller, map, state, request, &made);
    if (controller)
        controller->speed = ours->speed;
    if (status != TRV_OK)
        return status;
    if (decision)
        TRV_WRITE(trv_decision, q, &made, decision);
    return TRV_WRITE(trv_command, torque_limits, ours, command);
}

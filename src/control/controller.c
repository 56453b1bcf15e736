/* Makes and destroys a controller. step.c runs it. */
#include "control/controller.h"
#include "core/check.h"
#include <stdlib.h>

static const trv_controller_config defaults = {
    .max_map_age = 0.5, .creep_speed = 0.15, .switch_margin = 0.1, .switch_delay = 0.15};

trv_status trv_controller_config_init(trv_controller_config *config, size_t size)
{
    return TRV_INIT(trv_controller_config, reserved, &defaults, config, size);
}

static trv_status read_config(trv_controller_config *ours, const trv_controller_config *config)
{
    *ours = defaults;
    const trv_status status =
        config ? TRV_READ(trv_controller_config, reserved, ours, config) : TRV_OK;
    const trv_range ranges[] = {
        {"max_map_age", ours->max_map_age, 0.001, 60},
        {"creep_speed", ours->creep_speed, 0, 10},
        {"switch_margin", ours->switch_margin, 0, 10},
        {"switch_delay", ours->switch_delay, 0, 60},
        {"mode", ours->mode, TRV_CONTROL_AUTO, TRV_CONTROL_LEARNED},
    };
    return status == TRV_OK ? TRV_CHECK_RANGES("controller", ranges) : status;
}

static trv_status open_for_robot(trv_controller *controller, const trv_robot *robot,
                                 const trv_controller_config *config)
{
    trv_status status = read_config(&controller->config, config);
    if (status == TRV_OK)
        status = trv_robot_copy(robot, &controller->robot);
    if (status != TRV_OK)
        return status;
    controller->shape = trv_robot_get_config(controller->robot);
    controller->time = controller->swing.targets[0] = NAN;
    controller->command = trv_standstill();
    for (int i = 0; i < TRV_FLIPPERS; i++)
        controller->command.torque_limits[i] = controller->shape->flipper_torque;

    trv_dem_geometry wide = {0};
    status = trv_dem_geometry_for_robot(&wide, sizeof wide, robot);
    if (status == TRV_OK)
        status = trv_dem_create(&wide, &controller->ground.rows);
    if (status == TRV_OK)
        status = trv_dem_create(&wide, &controller->turned_ground);
    wide.rear -= wide.resolution / 2;
    wide.rows++; /* so that it sees as far ahead */
    return status == TRV_OK ? trv_dem_create(&wide, &controller->ground.shifted) : status;
}

static trv_status open_for_model(trv_controller *controller, const trv_model *model)
{
    controller->model = model;
    trv_status status = trv_gate_create(model, controller->config.gate, &controller->gate);
    if (status != TRV_OK)
        return status;
    controller->chooser =
        trv_chooser_begin(&controller->config, trv_gate_min_q(controller->gate), controller->shape);
    status = trv_dem_create(trv_extractor_geometry(trv_model_extractor(model)), &controller->dem);
    if (status == TRV_OK && controller->config.mode == TRV_CONTROL_AUTO)
        status = trv_refiner_open(&controller->refiner, controller->robot);
    return status;
}

/* With a model, or else geometric. */
static trv_status create(const trv_robot *robot, const trv_model *model,
                         const trv_controller_config *config, const trv_geometric_config *geometric,
                         trv_controller **out)
{
    trv_controller *controller = calloc(1, sizeof *controller);
    if (!controller)
        return trv_no_memory("a controller");
    trv_status status = open_for_robot(controller, robot, config);
    if (status == TRV_OK)
        status = model ? open_for_model(controller, model)
                       : trv_geometric_create(robot, geometric, &controller->geometric);
    if (status == TRV_OK)
        *out = controller;
    else
        trv_controller_destroy(controller);
    return status;
}

trv_status trv_controller_create(const trv_model *model, const trv_controller_config *config,
                                 trv_controller **out)
{
    if (out)
        *out = NULL;
    if (!model || !out)
        return trv_null_argument(__func__, out ? "model" : "out");
    return create(trv_model_robot(model), model, config, NULL, out);
}

trv_status trv_controller_create_geometric(const trv_robot *robot,
                                           const trv_controller_config *config,
                                           const trv_geometric_config *geometric,
                                           trv_controller **out)
{
    if (out)
        *out = NULL;
    if (!robot || !out)
        return trv_null_argument(__func__, out ? "robot" : "out");
    return create(robot, NULL, config, geometric, out);
}

void trv_controller_destroy(trv_controller *controller)
{
    if (!controller)
        return;
    trv_geometric_destroy(controller->geometric);
    trv_gate_destroy(controller->gate);
    trv_refiner_release(&controller->refiner);
    trv_dem_destroy(controller->dem);
    trv_dem_destroy(controller->ground.rows);
    trv_dem_destroy(controller->ground.shifted);
    trv_dem_destroy(controller->turned_ground);
    trv_robot_destroy(controller->robot);
    free(controller);
}

trv_geometric *trv_controller_geometric(trv_controller *controller)
{
    return controller ? controller->geometric : NULL;
}

const trv_dem *trv_controller_dem(const trv_controller *controller)
{
    if (!controller)
        return NULL;
    return controller->dem ? controller->dem : controller->ground.rows;
}

const trv_model *trv_controller_model(const trv_controller *controller)
{
    return controller->model;
}

const trv_robot *trv_controller_robot(const trv_controller *controller)
{
    return controller->robot;
}

void trv_controller_note_halt(trv_controller *controller)
{
    controller->speed = 0;
}

trv_outlook trv_controller_outlook(const trv_controller *controller)
{
    return (trv_outlook){controller->in_doubt, controller->swing.time_left > 0,
                         controller->chooser.min_q, controller->direction, &controller->ground};
}

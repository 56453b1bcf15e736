#include "core/presets.h"
#include "core/check.h"
#include "core/geometry.h"
#include <stdio.h>

static trv_status add_posture(trv_robot *robot, const trv_posture_row *row)
{
    const double front = row->front_deg * TRV_DEGREE;
    const double rear = row->rear_deg * TRV_DEGREE;
    trv_posture posture = {
        .size = sizeof posture,
        .angles = {front, front, rear, rear},
        .torque_limits = {row->front_torque, row->front_torque, row->rear_torque, row->rear_torque},
    };
    snprintf(posture.name, sizeof posture.name, "%s", row->name);
    return trv_robot_add_posture(robot, &posture);
}

static trv_status build(const trv_preset *preset, trv_robot **out)
{
    trv_status status = trv_robot_create(preset->config, out);
    for (size_t i = 0; status == TRV_OK && i < preset->sensor_count; i++)
        status = trv_robot_add_sensor(*out, &preset->sensors[i]);
    if (status == TRV_OK)
        status = trv_robot_set_arm(*out, preset->arm);
    for (size_t i = 0; status == TRV_OK && i < preset->posture_count; i++)
        status = add_posture(*out, &preset->postures[i]);
    if (status != TRV_OK) {
        trv_robot_destroy(*out);
        *out = NULL;
    }
    return status;
}

trv_status trv_robot_preset(const char *name, trv_robot **out)
{
    if (out)
        *out = NULL;
    if (!name || !out)
        return trv_null_argument(__func__, out ? "name" : "out");
    const trv_preset *const presets[] = {&trv_niftibot, &trv_kenaf, NULL};
    for (size_t i = 0; presets[i]; i++)
        if (strcmp(name, presets[i]->config->name) == 0)
            return build(presets[i], out);
    return trv_set_error(TRV_ERR_ARGUMENT,
                         "no robot preset is named '%s'; there are 'niftibot' and 'kenaf'", name);
}

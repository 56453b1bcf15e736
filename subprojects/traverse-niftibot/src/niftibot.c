/* The public functions, but for the adapter's table. */
#include "arguments.h"
#include "cycle.h"
#include "fault.h"
#include "lifetime.h"
#include "watch.h"
#include <string.h>

/* librover copies the path into a fixed buffer, unchecked. */
enum { LONGEST_DEVICE = 127 };

static const trv_niftibot_config defaults = {
    .library = "librover.so",
    .device = "/dev/usb/cpc_usb0",
    .max_speed = 0.6,
    .torque_per_ampere = 6.2,
    .command_timeout = 0.15,
};

trv_status trv_niftibot_config_init(trv_niftibot_config *config, size_t size)
{
    if (!config)
        return trv_refuse_null("config");
    const trv_status status = trv_check_size(
        "config", size, TRV_SIZE_UP_TO(trv_niftibot_config, command_timeout), sizeof defaults);
    if (status != TRV_OK)
        return status;
    memcpy(config, &defaults, size);
    config->size = size;
    return TRV_OK;
}

static trv_status check_config(const trv_niftibot_config *config)
{
    const struct {
        const char *name;
        double value, least, most;
    } ranges[] = {
        {"max_speed", config->max_speed, 0, defaults.max_speed},
        {"torque_per_ampere", config->torque_per_ampere, 0.1, 100},
        {"differential_bias", config->differential_bias, -0.7, 0.7},
        {"command_timeout", config->command_timeout, 0.01, 60},
    };
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++)
        if (!(ranges[i].value >= ranges[i].least && ranges[i].value <= ranges[i].most))
            return trv_set_error(TRV_ERR_ARGUMENT, "niftibot: %s is %g, expected %g to %g",
                                 ranges[i].name, ranges[i].value, ranges[i].least, ranges[i].most);
    if (!config->library || !config->device)
        return trv_refuse_null("library or device");
    if (!config->library[0]) /* dlopen() would search the program itself */
        return trv_set_error(TRV_ERR_ARGUMENT, "niftibot: library is empty");
    if (strlen(config->device) > LONGEST_DEVICE)
        return trv_set_error(TRV_ERR_ARGUMENT, "niftibot: device is longer than %d bytes",
                             LONGEST_DEVICE);
    if (config->dry_run && config->calibrate_flippers)
        return trv_set_error(TRV_ERR_ARGUMENT,
                             "niftibot: calibrate_flippers moves them, which dry_run forbids");
    return TRV_OK;
}

static trv_status fault_status(trv_niftibot *robot)
{
    trv_lock(robot);
    const trv_status status = trv_fault_status(robot);
    trv_unlock(robot);
    return status;
}

trv_status trv_niftibot_open(const trv_niftibot_config *config, trv_niftibot **out)
{
    if (out)
        *out = NULL;
    if (!config || !out)
        return trv_refuse_null("config or out");
    trv_niftibot_config ours = defaults;
    trv_status status = trv_niftibot_config_init(&ours, config->size); /* vets the size */
    if (status != TRV_OK)
        return status;
    memcpy(&ours, config, config->size);
    status = check_config(&ours);
    if (status != TRV_OK)
        return status;
    trv_niftibot *robot = trv_handle_create(&ours);
    if (!robot)
        return trv_set_error(TRV_ERR_MEMORY, "niftibot: no memory for a robot");
    status = trv_vendor_open(&robot->vendor, ours.library, robot->device, ours.calibrate_flippers);
    if (status == TRV_OK) {
        trv_cycle_start(robot);
        status = fault_status(robot);
    }
    if (status == TRV_OK && !ours.manual_cycle)
        status = trv_threads_start(robot);
    if (status == TRV_OK)
        *out = robot;
    else
        trv_handle_destroy(robot);
    return status;
}

trv_status trv_niftibot_close(trv_niftibot *robot)
{
    if (!robot)
        return TRV_OK;
    if (robot->config.manual_cycle)
        trv_cycle_park(robot);
    else if (!trv_threads_finish(robot))
        return trv_set_error(TRV_ERR_DEVICE, "niftibot: closed while a call of librover is "
                                             "stalled; the tracks may still be running");
    trv_status status = TRV_OK;
    if (robot->speeds_unconfirmed)
        status = trv_set_error(TRV_ERR_DEVICE,
                               "niftibot: closed, but the tracks may still be running: %s",
                               robot->cause);
    else if (robot->orders.halt && !robot->config.dry_run)
        status = trv_set_error(TRV_ERR_DEVICE,
                               "niftibot: closed, but the flippers may still be turning: %s",
                               robot->cause);
    trv_handle_destroy(robot);
    return status;
}

trv_status trv_niftibot_get_health(trv_niftibot *robot, trv_niftibot_health *health)
{
    if (!robot || !health)
        return trv_refuse_null("robot or health");
    const trv_status status = trv_check_size(
        "health", health->size, TRV_SIZE_UP_TO(trv_niftibot_health, round_trip), sizeof *health);
    if (status != TRV_OK)
        return status;
    trv_lock(robot);
    const trv_readings *readings = &robot->readings;
    trv_niftibot_health ours = {
        .size = health->size,
        .time = readings->status_time,
        .fault = robot->fault,
        .recovering = robot->recovering,
        .emergency_stop = readings->emergency_stop,
        .battery = (trv_niftibot_battery)readings->battery,
        .battery_level = readings->battery_percent / 100,
        .track_speeds = {readings->speeds[0], readings->speeds[1]},
        .current_limits = {robot->sent_limits[0], robot->sent_limits[1]},
        .round_trip = robot->round_trip,
    };
    memcpy(ours.cause, robot->cause, sizeof ours.cause);
    memcpy(ours.drive_status, &readings->status[TRV_FIRST_MOTOR_ID], sizeof ours.drive_status);
    trv_unlock(robot);
    memcpy(health, &ours, ours.size);
    return TRV_OK;
}

trv_status trv_niftibot_recover(trv_niftibot *robot)
{
    if (!robot)
        return trv_refuse_null("robot");
    trv_lock(robot);
    if (robot->fault != TRV_NIFTIBOT_FAULT_NONE)
        robot->recovering = robot->orders.recover = true;
    trv_unlock(robot);
    return TRV_OK;
}

static trv_status run_for_caller(trv_niftibot *robot, void (*run)(trv_niftibot *))
{
    if (!robot)
        return trv_refuse_null("robot");
    if (!robot->config.manual_cycle)
        return trv_set_error(TRV_ERR_ARGUMENT, "niftibot: manual_cycle is not set, so the adapter "
                                               "runs the cycle and the watch itself");
    run(robot);
    return fault_status(robot);
}

trv_status trv_niftibot_cycle(trv_niftibot *robot)
{
    return run_for_caller(robot, trv_cycle_run);
}

trv_status trv_niftibot_watch(trv_niftibot *robot)
{
    return run_for_caller(robot, trv_watch_run);
}

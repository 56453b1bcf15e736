#include "fault.h"
#include "timing.h"
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

void trv_order_stop(trv_niftibot *robot)
{
    robot->orders.speeds[0] = robot->orders.speeds[1] = 0;
    robot->orders.stop = true;
    pthread_cond_broadcast(&robot->changed);
}

void trv_raise(trv_niftibot *robot, trv_niftibot_fault fault, const char *format, ...)
{
    if (robot->fault != TRV_NIFTIBOT_FAULT_NONE && robot->fault != TRV_NIFTIBOT_FAULT_WATCHDOG)
        return;
    robot->fault = fault;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(robot->cause, sizeof robot->cause, format, arguments);
    va_end(arguments);
    robot->orders.has_flippers = false;
    robot->orders.halt = true;
    trv_order_stop(robot);
}

void trv_raise_stall(trv_niftibot *robot)
{
    trv_raise(robot, TRV_NIFTIBOT_FAULT_STALL, "%s stalled for over %.0f ms", robot->call.name,
              1000 * robot->call.limit);
}

static bool flippers_are_turning(const trv_niftibot *robot)
{
    for (int i = 0; robot->orders.has_flippers && i < TRV_FLIPPERS; i++)
        if (fabs(robot->orders.flippers[i] - robot->readings.flippers[i]) > TRV_ARRIVED)
            return true;
    return false;
}

void trv_check_watchdog(trv_niftibot *robot)
{
    const trv_orders *orders = &robot->orders;
    const double timeout = robot->config.command_timeout;
    const bool driving = orders->speeds[0] != 0 || orders->speeds[1] != 0;
    if (driving && trv_is_older(robot, orders->speeds_time, timeout))
        trv_raise(robot, TRV_NIFTIBOT_FAULT_WATCHDOG,
                  "the watchdog stopped the robot: no speeds were set for %.0f ms", 1000 * timeout);
    else if (flippers_are_turning(robot) && trv_is_older(robot, orders->slot_time, timeout))
        trv_raise(robot, TRV_NIFTIBOT_FAULT_WATCHDOG,
                  "the watchdog halted the flippers: no slot was called for %.0f ms",
                  1000 * timeout);
}

void trv_clear_fault(trv_niftibot *robot)
{
    robot->fault = TRV_NIFTIBOT_FAULT_NONE;
    robot->cause[0] = '\0';
}

trv_status trv_fault_status(const trv_niftibot *robot)
{
    if (robot->fault != TRV_NIFTIBOT_FAULT_NONE)
        return trv_set_error(TRV_ERR_DEVICE, "niftibot: %s", robot->cause);
    if (robot->recovering)
        return trv_set_error(TRV_ERR_DEVICE, "niftibot: still recovering from a fault");
    return TRV_OK;
}

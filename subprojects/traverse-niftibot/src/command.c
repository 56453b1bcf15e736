#include "command.h"
#include "bus.h"
#include "fault.h"
#include "route.h"
#include "timing.h"
#include <math.h>
#include <string.h>

#define ONE_COUNT (2 * M_PI / 6000)
#define OLDEST_ANGLE 0.3 /* halting at an older one would swing the flipper back */

/* Takes the orders at each try, so that a retry never revives speeds that were called off. */
static int write_speeds(trv_niftibot *robot, void *unused)
{
    (void)unused;
    trv_lock(robot);
    trv_check_watchdog(robot);
    const trv_orders orders = robot->orders;
    robot->orders.stop = false;
    trv_unlock(robot);
    return robot->config.dry_run ? 0 : robot->vendor.set_speeds(orders.speeds[0], orders.speeds[1]);
}

void trv_send_speeds(trv_niftibot *robot)
{
    const bool confirmed =
        trv_bus_exchange(robot, &(trv_exchange){"nrSetSpeedLR", 4, write_speeds}, NULL);
    trv_lock(robot);
    robot->speeds_unconfirmed = !confirmed;
    trv_unlock(robot);
}

void trv_send_urgent_stop(trv_niftibot *robot)
{
    trv_lock(robot);
    trv_check_watchdog(robot);
    const bool due = robot->orders.stop;
    trv_unlock(robot);
    if (due)
        trv_send_speeds(robot);
}

static int write_current_limits(trv_niftibot *robot, void *data)
{
    const double *limits = data;
    return robot->vendor.set_current_limits(limits[0], limits[1]);
}

void trv_send_current_limits(trv_niftibot *robot)
{
    trv_lock(robot);
    double limits[2] = {robot->orders.current_limits[0], robot->orders.current_limits[1]};
    const bool faulty = robot->fault != TRV_NIFTIBOT_FAULT_NONE;
    trv_unlock(robot);
    const bool known = limits[0] == robot->sent_limits[0] && limits[1] == robot->sent_limits[1];
    if (known || faulty || robot->config.dry_run)
        return;
    const trv_exchange exchange = {"nrSetFlippersTorque", 8, write_current_limits};
    const bool confirmed = trv_bus_exchange(robot, &exchange, limits);
    trv_lock(robot);
    for (int pair = 0; pair < 2; pair++)
        robot->sent_limits[pair] = confirmed ? limits[pair] : NAN;
    trv_unlock(robot);
}

static int write_flipper(trv_niftibot *robot, void *index)
{
    const int i = *(int *)index;
    const double angle = trv_vendor_sign(i) * (robot->sent_flippers[i] + robot->origins[i]);
    return robot->vendor.set_flipper(angle, TRV_FIRST_FLIPPER_ID + i);
}

static bool send_flipper(trv_niftibot *robot, int flipper, double target, double tolerance)
{
    double *sent = &robot->sent_flippers[flipper];
    if (fabs(target - *sent) <= tolerance || robot->config.dry_run)
        return true;
    *sent = target;
    if (!trv_bus_exchange(robot, &(trv_exchange){"nrSetFlipper", 3, write_flipper}, &flipper))
        *sent = NAN;
    trv_send_urgent_stop(robot);
    return !isnan(*sent);
}

/* librover has no call for this: each flipper is sent to where it is. */
static void halt_flippers(trv_niftibot *robot)
{
    bool halted = true;
    for (int i = 0; i < TRV_FLIPPERS; i++)
        halted = send_flipper(robot, i, robot->readings.flippers[i], TRV_ARRIVED) && halted;
    trv_lock(robot);
    robot->orders.halt = robot->orders.halt || !halted;
    trv_unlock(robot);
}

void trv_send_flippers(trv_niftibot *robot)
{
    trv_lock(robot);
    const trv_orders orders = robot->orders;
    const bool located = !trv_is_older(robot, robot->readings.time, OLDEST_ANGLE);
    if (located)
        robot->orders.halt = false;
    trv_unlock(robot);
    if (located && orders.has_flippers) {
        double targets[TRV_FLIPPERS];
        trv_route_next(robot->readings.flippers, robot->sent_flippers, orders.flippers, targets);
        for (int i = 0; i < TRV_FLIPPERS; i++)
            if (!send_flipper(robot, i, targets[i], ONE_COUNT))
                break;
    } else if (located && orders.halt) {
        halt_flippers(robot);
    }
}

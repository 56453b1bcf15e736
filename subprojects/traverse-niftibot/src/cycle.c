#include "cycle.h"
#include "bus.h"
#include "command.h"
#include "drives.h"
#include "fault.h"
#include "sense.h"
#include <math.h>
#include <string.h>

/* The emergency stop comes second: if it is what turned a motor off, it is seen as well. */
static bool sense_safety(trv_niftibot *robot)
{
    const bool has_status = trv_sense_drives(robot);
    trv_send_urgent_stop(robot);
    return has_status && trv_sense_emergency_stop(robot);
}

static bool check_safety(trv_niftibot *robot)
{
    if (!sense_safety(robot))
        return false;
    trv_drives_judge(robot);
    return true;
}

static bool sense_all(trv_niftibot *robot)
{
    static bool (*const steps[])(trv_niftibot *) = {
        check_safety,           trv_sense_flippers, trv_sense_speeds,
        trv_sense_differential, trv_sense_currents, trv_sense_battery,
    };
    bool sensed = true;
    for (size_t i = 0; sensed && i < sizeof steps / sizeof *steps; i++) {
        sensed = steps[i](robot);
        trv_send_urgent_stop(robot);
    }
    return sensed;
}

void trv_cycle_start(trv_niftibot *robot)
{
    /* The first of these times the bus, and the angles are checked against the next ones. */
    const bool answers = trv_sense_emergency_stop(robot) && trv_sense_flippers(robot);
    trv_send_speeds(robot);
    if (!answers)
        return;
    trv_sense_count_turns(robot);
    memcpy(robot->sent_flippers, robot->readings.flippers, sizeof robot->sent_flippers);
    trv_send_current_limits(robot); /* librover starts them at 16 A */
    sense_all(robot);
    if (robot->vendor.flippers_are_ready() != 1) {
        trv_lock(robot);
        trv_raise(robot, TRV_NIFTIBOT_FAULT_EMERGENCY_STOP,
                  "the flippers did not start; release the emergency stop");
        trv_unlock(robot);
    }
}

static void halt_where_they_are(trv_niftibot *robot)
{
    trv_sense_flippers(robot);
    trv_lock(robot);
    robot->orders.has_flippers = false;
    robot->orders.halt = true;
    trv_unlock(robot);
    trv_send_flippers(robot);
}

/* Drives that come back on must find no old speeds or targets to run off with. */
static void restart_motors(trv_niftibot *robot)
{
    trv_send_speeds(robot);
    if (!sense_safety(robot))
        return;
    halt_where_they_are(robot);
    trv_sense_count_turns(robot); /* someone may have turned a flipper by hand */
    trv_lock(robot);
    robot->sent_limits[0] = robot->sent_limits[1] = NAN;
    const bool at_rest = robot->fault == TRV_NIFTIBOT_FAULT_NONE;
    trv_unlock(robot);
    if (at_rest && trv_drives_need_enabling(&robot->readings) && !robot->config.dry_run)
        trv_bus_enable_motors(robot);
}

void trv_cycle_run(trv_niftibot *robot)
{
    trv_lock(robot);
    const bool recovers = robot->orders.recover;
    robot->orders.recover = false;
    if (recovers)
        trv_clear_fault(robot); /* `recovering` keeps the slots shut */
    trv_unlock(robot);
    if (recovers)
        restart_motors(robot);

    trv_send_speeds(robot); /* every time, which mends a command that went astray */
    trv_send_urgent_stop(robot);
    sense_all(robot);
    trv_send_current_limits(robot);
    trv_send_urgent_stop(robot);
    trv_send_flippers(robot);

    trv_lock(robot);
    robot->recovering = robot->orders.recover;
    trv_unlock(robot);
}

void trv_cycle_park(trv_niftibot *robot)
{
    trv_lock(robot);
    trv_order_stop(robot);
    trv_unlock(robot);
    trv_send_speeds(robot);
    trv_send_urgent_stop(robot); /* once more, if that has just failed */
    halt_where_they_are(robot);
}

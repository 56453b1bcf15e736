/* librover has no locks, so this is the one place that calls it while the cycle may be inside it.
 * The two calls can take each other's replies, which are not believed after a stall anyway; the
 * requests are built on each caller's stack. The alternative is a robot that drives on. */
#include "watch.h"
#include "bus.h"
#include "fault.h"
#include "timing.h"

static bool cycle_is_stuck(trv_niftibot *robot)
{
    const trv_call *call = &robot->call;
    if (!call->name)
        return robot->orders.stop && trv_is_older(robot, call->since, TRV_STALL_TIME);
    if (!trv_is_older(robot, call->since, call->limit))
        return false;
    trv_raise_stall(robot);
    return true;
}

void trv_watch_run(trv_niftibot *robot)
{
    trv_lock(robot);
    trv_check_watchdog(robot);
    const bool sends = cycle_is_stuck(robot) && !robot->watch_is_sending && !robot->parked &&
                       !robot->config.dry_run;
    if (sends) {
        robot->watch_is_sending = true;
        robot->call.since = trv_now(robot); /* the stop is repeated while the stall lasts */
    }
    trv_unlock(robot);
    if (!sends)
        return;
    /* The order to stop stays due: the stalled call may overwrite this one when it wakes. */
    const int code = robot->vendor.set_speeds(0, 0);
    trv_lock(robot);
    robot->speeds_unconfirmed = robot->speeds_unconfirmed || code != 0;
    robot->watch_is_sending = false;
    pthread_cond_broadcast(&robot->changed);
    trv_unlock(robot);
}

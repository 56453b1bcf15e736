/* The 100 Hz loop. Calls take milliseconds, so a cycle makes one command and one reading. The arm
 * only ever gets speeds for one period, so it stops by itself whenever this loop does. */
#include "handle.h"

#define EARLY (JACO_PERIOD / 2)
#define RECONNECT_PERIOD 1.0
#define COOLING 10.0

enum { MOST_FAILURES = 3 }; /* in a row; a working arm is now and then "not found" */

#define WAIT CALL_COUNT
/* A cold arm may ignore the first start. The waits also let the arm settle before it is planned
 * for. */
static const jaco_call start_up[] = {
    CALL_START, CALL_STOP,  CALL_ERASE,         WAIT,      WAIT, WAIT, WAIT, WAIT,
    WAIT,       CALL_START, CALL_JOINT_CONTROL, CALL_FLAGS};
static const jaco_call rota[] = {CALL_ANGLES,   CALL_CURRENTS, CALL_ANGLES,   CALL_CURRENTS,
                                 CALL_SENSORS,  CALL_ANGLES,   CALL_CURRENTS, CALL_ANGLES,
                                 CALL_CURRENTS, CALL_FLAGS};

enum { START_UP_STEPS = sizeof start_up / sizeof *start_up, ROTA = sizeof rota / sizeof *rota };

static bool is_busy(const jaco_driver *driver)
{
    return driver->order.task != TASK_NONE;
}

static bool is_under_way(const jaco_driver *driver)
{
    return is_busy(driver) && driver->start_up_step > START_UP_STEPS;
}

static void drop_order(jaco_driver *driver)
{
    driver->must_halt |= is_busy(driver);
    driver->order.task = TASK_NONE;
}

/* The cause is in trv_last_error(). */
static void fail(trv_jaco *jaco, jaco_severity severity)
{
    drop_order(&jaco->driver);
    pthread_mutex_lock(&jaco->mailbox.lock);
    jaco_mailbox_fail(&jaco->mailbox, severity, trv_last_error());
    pthread_mutex_unlock(&jaco->mailbox.lock);
}

/* The runner stows an arm that is out, and would try for ever if stowing merely failed. */
static void give_up(trv_jaco *jaco)
{
    fail(jaco, jaco->driver.order.task == TASK_TOUCH ? TOUCH_FAILS : NEEDS_PERSON);
}

static bool has_worked(trv_jaco *jaco, trv_status status, int *failures)
{
    jaco_driver *driver = &jaco->driver;
    *failures = status == TRV_OK ? 0 : *failures + (*failures < MOST_FAILURES);
    if (*failures == MOST_FAILURES) {
        if (driver->reads_to_recover == 0)
            fail(jaco, POLL_FAILS);
        driver->reads_to_recover = ROTA;
    }
    return status == TRV_OK;
}

static void take_mail(trv_jaco *jaco, double now)
{
    jaco_mailbox *mailbox = &jaco->mailbox;
    jaco_driver *driver = &jaco->driver;
    pthread_mutex_lock(&mailbox->lock);
    if (mailbox->ticket != driver->ticket) {
        drop_order(driver);
        driver->order = mailbox->order;
        driver->ticket = mailbox->ticket;
        driver->began = now;
        driver->start_up_step = 0;
    }
    mailbox->halt = false;
    mailbox->busy_since = now;
    const double silence = now - mailbox->polled_at;
    pthread_mutex_unlock(&mailbox->lock);

    if (is_busy(driver) && driver->reads_to_recover > 0) {
        trv_set_error(TRV_ERR_DEVICE, "jaco: the arm was lost as it was given an order");
        fail(jaco, POLL_FAILS);
    } else if (is_busy(driver) && !(silence <= jaco->config.command_timeout)) {
        trv_set_error(TRV_ERR_DEVICE, "jaco: the watchdog halted the arm, unpolled for %.2f s",
                      silence);
        fail(jaco, POLL_FAILS);
    } else if (is_busy(driver) && now - driver->began > jaco->config.time_limit) {
        trv_set_error(TRV_ERR_DEVICE, "jaco: the motion passed its time_limit of %g s",
                      jaco->config.time_limit);
        give_up(jaco);
    }
}

static void finish(trv_jaco *jaco)
{
    jaco_mailbox *mailbox = &jaco->mailbox;
    const jaco_motion *motion = &jaco->driver.motion;
    drop_order(&jaco->driver);
    pthread_mutex_lock(&mailbox->lock);
    if (mailbox->ticket == jaco->driver.ticket) {
        mailbox->state.phase = motion->outcome;
        mailbox->state.slid = motion->order.task == TASK_TOUCH ? motion->slid : mailbox->state.slid;
        mailbox->touched = motion->tip;
    }
    pthread_mutex_unlock(&mailbox->lock);
}

static void start_up_further(trv_jaco *jaco, double now)
{
    jaco_driver *driver = &jaco->driver;
    if (driver->start_up_step == START_UP_STEPS) {
        driver->start_up_step++;
        driver->was_moving = false;
        if (jaco_motion_begin(&driver->motion, &jaco->space, &jaco->config, &driver->order,
                              &driver->readings.joints, driver->readings.torques) != TRV_OK)
            give_up(jaco);
        return;
    }
    const jaco_call call = start_up[driver->start_up_step];
    trv_status status = TRV_OK;
    if (call == CALL_FLAGS)
        status = jaco_read(&driver->readings, &jaco->vendor, call, now);
    else if (call != WAIT)
        status = jaco_vendor_command(&jaco->vendor, call);
    driver->start_up_step += has_worked(jaco, status, &driver->failed_commands);
}

static void steer(trv_jaco *jaco)
{
    jaco_driver *driver = &jaco->driver;
    jaco_joints speeds;
    if (jaco_motion_step(&driver->motion, &speeds)) {
        driver->was_moving = true;
        has_worked(jaco, jaco_vendor_send(&jaco->vendor, &speeds), &driver->failed_commands);
    } else if (driver->was_moving) {
        driver->was_moving = !has_worked(jaco, jaco_vendor_command(&jaco->vendor, CALL_ERASE),
                                         &driver->failed_commands);
    }
}

/* The error that is allowed on the way is more than a stowed arm may have. */
static bool has_stowed_short(const trv_jaco *jaco)
{
    const jaco_driver *driver = &jaco->driver;
    return driver->order.task == TASK_STOW && driver->motion.stage == STAGE_DONE &&
           jaco_is_out(jaco);
}

static void inform_motion(trv_jaco *jaco, jaco_call call)
{
    jaco_driver *driver = &jaco->driver;
    if (call == jaco->load_call)
        jaco_motion_hear_torques(&driver->motion, driver->readings.torques);
    if (!driver->readings.in_control || !driver->readings.homed) {
        trv_set_error(TRV_ERR_DEVICE, "jaco: control of the arm was taken away, by its joystick, "
                                      "an emergency stop or a restart");
        fail(jaco, NEEDS_PERSON);
    } else if (has_stowed_short(jaco) ||
               (call == CALL_ANGLES &&
                !jaco_motion_hear_angles(&driver->motion, &driver->readings.joints))) {
        trv_set_error(TRV_ERR_DEVICE, "jaco: the arm does not follow its commands; check that it "
                                      "is free, and that its light is not red");
        fail(jaco, NEEDS_PERSON);
    } else if (driver->motion.stage == STAGE_BLOCKED) {
        trv_set_error(TRV_ERR_DEVICE, "jaco: an obstacle blocks the arm's way back");
        give_up(jaco);
    } else if (driver->motion.stage == STAGE_DONE) {
        finish(jaco);
    }
}

/* Only getting hot halts the arm. It may then be stowed, or the robot could not leave. */
static void mind_temperature(trv_jaco *jaco)
{
    jaco_driver *driver = &jaco->driver;
    const bool was_hot = driver->hot;
    driver->hot =
        driver->readings.temperature > jaco->config.max_temperature - (was_hot ? COOLING : 0);
    if (driver->hot && (was_hot ? driver->order.task == TASK_TOUCH : is_busy(driver))) {
        trv_set_error(TRV_ERR_DEVICE, "jaco: the arm is too hot, at %.0f Celsius; the limit is %g",
                      driver->readings.temperature, jaco->config.max_temperature);
        fail(jaco, POLL_FAILS);
    }
}

static void read_next(trv_jaco *jaco, double now)
{
    jaco_driver *driver = &jaco->driver;
    const jaco_call due = rota[driver->rota_step];
    const jaco_call call = due == CALL_CURRENTS ? jaco->load_call : due;
    if (!has_worked(jaco, jaco_read(&driver->readings, &jaco->vendor, call, now),
                    &driver->failed_reads))
        return;
    driver->rota_step = (driver->rota_step + 1) % ROTA;
    driver->reads_to_recover -= driver->reads_to_recover > 0;
    mind_temperature(jaco);
    if (is_under_way(driver))
        inform_motion(jaco, call);
}

/* What was read before a stall is stale, so the arm counts as lost until all is read anew. */
static bool has_stalled(trv_jaco *jaco)
{
    const double now = jaco_now(jaco);
    pthread_mutex_lock(&jaco->mailbox.lock);
    jaco_notice_stall(jaco, now);
    const bool stalled = jaco->mailbox.stalled;
    pthread_mutex_unlock(&jaco->mailbox.lock);
    if (stalled) {
        drop_order(&jaco->driver);
        jaco->driver.reads_to_recover = ROTA;
    }
    return stalled;
}

/* It is tried in every cycle until the arm has heard it. */
static void halt_if_due(trv_jaco *jaco)
{
    jaco_driver *driver = &jaco->driver;
    if (driver->must_halt)
        driver->must_halt =
            !has_worked(jaco, jaco_vendor_halt(&jaco->vendor), &driver->failed_commands);
}

void jaco_run_cycle(trv_jaco *jaco)
{
    jaco_driver *driver = &jaco->driver;
    const double now = jaco_now(jaco);
    /* Points that came early, or made up for lost time, would pile up and run on after a stop. */
    if (now < driver->due - EARLY && now > driver->due - 2 * JACO_PERIOD)
        return;
    driver->due = fabs(now - driver->due) > EARLY ? now + JACO_PERIOD : driver->due + JACO_PERIOD;
    take_mail(jaco, now);

    if (driver->failed_reads == MOST_FAILURES && now >= driver->reconnect_at) {
        driver->reconnect_at = now + RECONNECT_PERIOD;
        jaco_vendor_select(&jaco->vendor);
    }
    const bool halts = driver->must_halt;
    if (halts)
        halt_if_due(jaco);
    else if (is_under_way(driver) && driver->failed_reads == 0)
        steer(jaco);
    else if (is_busy(driver) && !is_under_way(driver))
        start_up_further(jaco, now);
    if (!has_stalled(jaco))
        read_next(jaco, now);
    has_stalled(jaco);
    if (!halts)
        halt_if_due(jaco);
    jaco_publish(jaco);
}

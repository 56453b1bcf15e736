#include "handle.h"
#include <stdio.h>
#include <string.h>

/* Two bounds, so that a reading on the edge does not flicker. */
#define ARRIVED (2 * DEGREE)
#define DEPARTED (5 * DEGREE)

void jaco_mailbox_cancel(jaco_mailbox *mailbox, trv_arm_phase phase)
{
    mailbox->order.task = TASK_NONE;
    mailbox->ticket++;
    mailbox->halt = true;
    mailbox->state.phase = phase;
}

void jaco_mailbox_fail(jaco_mailbox *mailbox, jaco_severity severity, const char *cause)
{
    if (mailbox->state.phase == TRV_ARM_MOVING)
        jaco_mailbox_cancel(mailbox, mailbox->task == TASK_TOUCH ? TRV_ARM_FAILED : TRV_ARM_OUT);
    /* A fault often brings on others, and the first is the cause. */
    if (!mailbox->unreported)
        snprintf(mailbox->cause, sizeof mailbox->cause, "%s", cause);
    mailbox->unreported |= severity != TOUCH_FAILS;
    mailbox->needs_person |= severity == NEEDS_PERSON;
    if (severity == NEEDS_PERSON)
        mailbox->state.condition = TRV_ARM_OFF;
}

const char *jaco_mailbox_problem(const jaco_mailbox *mailbox)
{
    return mailbox->hindrance ? mailbox->hindrance : mailbox->cause;
}

void jaco_notice_stall(trv_jaco *jaco, double now)
{
    jaco_mailbox *mailbox = &jaco->mailbox;
    if (mailbox->stalled || !(now - mailbox->busy_since > jaco->config.call_timeout))
        return;
    mailbox->stalled = true;
    if (mailbox->state.condition == TRV_ARM_OFF && !mailbox->hindrance)
        return; /* looking for a lost arm may be slow, and is no news */
    jaco_mailbox_fail(mailbox, POLL_FAILS,
                      "jaco: a call to Kinova's library has stalled; check the USB cable");
    mailbox->state.condition = TRV_ARM_OFF;
    mailbox->hindrance = NULL;
}

static trv_arm_condition find_condition(const trv_jaco *jaco, const char **hindrance)
{
    *hindrance = NULL;
    if (jaco->driver.reads_to_recover > 0 || jaco->mailbox.needs_person)
        return TRV_ARM_OFF;
    if (jaco->config.dry_run)
        *hindrance = "jaco: this is a dry run, in which the arm never moves";
    else if (!jaco->driver.readings.homed)
        *hindrance = "jaco: the arm is not homed; home it with its joystick, or set home_on_open";
    if (*hindrance)
        return TRV_ARM_OFF;
    if (jaco->driver.hot)
        *hindrance = "jaco: the arm is too hot; let it cool";
    return jaco->driver.hot ? TRV_ARM_HOT : TRV_ARM_READY;
}

static double distance_from_stowed(const trv_jaco *jaco)
{
    return jaco_joint_distance(&jaco->driver.readings.joints, &jaco->space.stowed);
}

bool jaco_is_out(const trv_jaco *jaco)
{
    return distance_from_stowed(jaco) > DEPARTED;
}

void jaco_publish(trv_jaco *jaco)
{
    const jaco_readings *readings = &jaco->driver.readings;
    const jaco_vec tip = jaco_forward(&jaco->space.chain, &readings->joints).tip;
    jaco_mailbox *mailbox = &jaco->mailbox;
    trv_jaco_health *state = &mailbox->state;
    pthread_mutex_lock(&mailbox->lock);
    memcpy(state->angles, readings->angles, sizeof state->angles);
    memcpy(state->torques, readings->torques, sizeof state->torques);
    vec_store(tip, state->tip);
    state->temperature = readings->temperature;
    state->torque_sensors = jaco->load_call == CALL_TORQUES;
    const bool is_known = jaco->driver.reads_to_recover == 0 && !mailbox->halt;
    if (state->phase == TRV_ARM_STOWED && jaco_is_out(jaco)) {
        state->phase = TRV_ARM_OUT;
        /* A runner would stow it at once, and take it from whoever is moving it. */
        if (!jaco->config.dry_run)
            jaco_mailbox_fail(mailbox, NEEDS_PERSON,
                              "jaco: the arm left its stowed pose unasked, by its joystick, by "
                              "hand or by its own weight");
    } else if (state->phase == TRV_ARM_OUT && is_known && distance_from_stowed(jaco) < ARRIVED) {
        state->phase = TRV_ARM_STOWED;
    }
    state->condition = find_condition(jaco, &mailbox->hindrance);
    mailbox->busy_since = NAN;
    mailbox->stalled = false;
    pthread_mutex_unlock(&mailbox->lock);
}

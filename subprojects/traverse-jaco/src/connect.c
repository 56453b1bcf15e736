/* Opening: which arm this is, and how it stands. */
#include "handle.h"
#include <stdio.h>

#define MODEL_TOLERANCE 0.01

enum { ATTEMPTS = 3, FIRST_GENERATION = 0 };

/* Sources disagree on the first generation, so the arm's own arithmetic decides. */
static const jaco_model models[] = {
    {0.2725, 0.0743, 0.1687, 55 * DEGREE}, /* first generation */
    {0.2755, 0.0743, 0.1687, 60 * DEGREE}, /* the same, as others give it */
    {0.2755, 0.0741, 0.16, 60 * DEGREE},   /* JACO2 */
};

/* A working arm is now and then "not found". CALL_SELECT finds it, and the others read it. */
static trv_status insist(trv_jaco *jaco, jaco_call call, jaco_reply *hand)
{
    trv_status status = TRV_ERR_DEVICE;
    for (int attempt = 0; attempt < ATTEMPTS && status != TRV_OK; attempt++) {
        if (call == CALL_SELECT)
            status = jaco_vendor_select(&jaco->vendor);
        else if (call == CALL_HAND)
            status = jaco_vendor_read(&jaco->vendor, call, hand);
        else
            status = jaco_read(&jaco->driver.readings, &jaco->vendor, call, jaco_now(jaco));
    }
    return status;
}

/* `hand` is a position and Euler XYZ angles in the arm's frame. */
static trv_status identify(trv_jaco *jaco, const float *hand)
{
    const double stick = jaco->config.stick_length;
    const double roll = hand[3];
    const double pitch = hand[4];
    const jaco_vec axis = {sin(pitch), -sin(roll) * cos(pitch), cos(roll) * cos(pitch)};
    const jaco_vec reported = vec_along((jaco_vec){hand[0], hand[1], hand[2]}, axis, stick);
    const jaco_model *best = models;
    double least = INFINITY;
    for (size_t i = 0; i < sizeof models / sizeof *models; i++) {
        const jaco_chain chain = {models[i], .stick_length = stick};
        const double error =
            vec_distance(jaco_forward(&chain, &jaco->driver.readings.joints).tip, reported);
        if (error < least) {
            least = error;
            best = &models[i];
        }
    }
    if (least > MODEL_TOLERANCE)
        return trv_set_error(TRV_ERR_DEVICE,
                             "jaco: the hand is %.3f m from where its joints put it on any known "
                             "JACO; check that the arm is at rest and has no tool offset set",
                             least);
    return jaco_workspace_begin(&jaco->space, &jaco->config, best);
}

/* The polarity of the flag for torque sensors is unknown, so they must show that they are alive. */
static bool has_torque_sensors(trv_jaco *jaco)
{
    const jaco_readings *readings = &jaco->driver.readings;
    return readings->robot_type != FIRST_GENERATION && !jaco->config.ignore_torque_sensors &&
           insist(jaco, CALL_TORQUES, NULL) == TRV_OK &&
           (readings->torques[SHOULDER] != 0 || readings->torques[ELBOW] != 0);
}

static trv_status find_arm(trv_jaco *jaco)
{
    const trv_jaco_config *config = &jaco->config;
    const jaco_readings *readings = &jaco->driver.readings;
    snprintf(jaco->vendor.serial, sizeof jaco->vendor.serial, "%s",
             config->serial ? config->serial : "");
    trv_status status = jaco_vendor_load(&jaco->vendor, config->library);
    if (status == TRV_OK)
        status = insist(jaco, CALL_SELECT, NULL);
    if (status == TRV_OK)
        status = insist(jaco, CALL_FLAGS, NULL);
    const int type = readings->robot_type;
    if (status == TRV_OK && type != FIRST_GENERATION && type != 3 && type != 4 && type != 6)
        return trv_set_error(TRV_ERR_DEVICE,
                             "jaco: robot type %d is not a JACO with a curved wrist", type);
    return status;
}

trv_status jaco_connect(trv_jaco *jaco)
{
    const trv_jaco_config *config = &jaco->config;
    jaco_readings *readings = &jaco->driver.readings;
    *readings = (jaco_readings){.angles_time = NAN, .torque_per_ampere = config->torque_per_ampere};
    jaco_reply hand;
    trv_status status = find_arm(jaco);
    if (status == TRV_OK)
        status = insist(jaco, CALL_ANGLES, NULL);
    if (status == TRV_OK)
        status = insist(jaco, CALL_HAND, &hand);
    if (status == TRV_OK)
        status = identify(jaco, hand.values);
    if (status == TRV_OK && config->home_on_open && !config->dry_run && !readings->homed)
        status = jaco_vendor_home(&jaco->vendor, config->time_limit);
    if (status != TRV_OK)
        return status;
    readings->angles_time = NAN;
    jaco->load_call = has_torque_sensors(jaco) ? CALL_TORQUES : CALL_CURRENTS;
    const jaco_call calls[] = {CALL_FLAGS, CALL_ANGLES, CALL_SENSORS, jaco->load_call};
    for (size_t i = 0; i < sizeof calls / sizeof *calls && status == TRV_OK; i++)
        status = insist(jaco, calls[i], NULL);
    jaco->driver.hot = readings->temperature > config->max_temperature;
    return status;
}

/* A base adapter to copy, and its conformance check. Replace `drives` with your own motor drivers.
 * If their calls can block, make them on a thread of your own, and let the slots only trade values
 * with it. An arm's table is filled in the same way. */
#include <math.h>
#include <stdio.h>
#include <traverse/traverse.h>

#define TOP_SPEED 0.6
#define WATCHDOG 0.2

/* Make-believe hardware, whose flipper motors all turn about +y: a front tip rises with a negative
 * angle. */
typedef struct drives {
    double time;
    double speeds[2];
    double speeds_set_at;
    double angles[TRV_FLIPPERS];
    double targets[TRV_FLIPPERS];
} drives;

static const double signs[TRV_FLIPPERS] = {-1, -1, 1, 1};

/* Leave what you do not measure as it is. */
static trv_status read_state(void *user, trv_state *state)
{
    const drives *motors = user;
    state->time = motors->time; /* of the measurement, not of this call */
    state->speed = (motors->speeds[0] + motors->speeds[1]) / 2;
    for (int i = 0; i < TRV_FLIPPERS; i++)
        state->flippers[i] = signs[i] * motors->angles[i];
    return TRV_OK;
}

static trv_status stop(void *user)
{
    drives *motors = user;
    motors->speeds[0] = motors->speeds[1] = 0;
    return TRV_OK;
}

static trv_status set_track_speeds(void *user, const double speeds[2])
{
    drives *motors = user;
    if (!(fabs(speeds[0]) <= TOP_SPEED && fabs(speeds[1]) <= TOP_SPEED)) {
        stop(user);
        return trv_set_error(TRV_ERR_ARGUMENT, "the tracks cannot run at %g and %g m/s", speeds[0],
                             speeds[1]);
    }
    motors->speeds[0] = speeds[0];
    motors->speeds[1] = speeds[1];
    motors->speeds_set_at = motors->time;
    return TRV_OK;
}

static trv_status set_flipper_angles(void *user, const double angles[TRV_FLIPPERS])
{
    drives *motors = user;
    for (int i = 0; i < TRV_FLIPPERS; i++)
        motors->targets[i] = signs[i] * angles[i];
    return TRV_OK;
}

/* On a robot, these two are clock_gettime() and nanosleep(). The watchdog belongs in the drives, or
 * in a thread that lives on when the control loop hangs. */
static double now(void *user)
{
    return ((const drives *)user)->time;
}

static void let_time_pass(void *user, double seconds)
{
    drives *motors = user;
    motors->time += seconds;
    for (int i = 0; i < TRV_FLIPPERS; i++)
        motors->angles[i] += fmax(-seconds, fmin(motors->targets[i] - motors->angles[i], seconds));
    if (motors->time - motors->speeds_set_at > WATCHDOG)
        stop(motors);
}

static void tell(void *user, const char *check, const char *fault)
{
    (void)user;
    printf("%-50s %s\n", check, fault ? fault : "ok");
}

int main(void)
{
    drives motors = {0};
    const trv_base_adapter base = {.size = sizeof base,
                                   .user = &motors,
                                   .read_state = read_state,
                                   .set_track_speeds = set_track_speeds,
                                   .set_flipper_angles = set_flipper_angles,
                                   .stop = stop};
    trv_robot *robot = NULL;
    trv_conformance_config config;
    trv_conformance_config_init(&config, sizeof config);
    trv_status status = trv_robot_preset("niftibot", &robot);
    config.robot = robot;
    config.clock = now;
    config.wait = let_time_pass;
    config.hear = tell;
    config.user = &motors;
    config.may_move = 1;
    if (status == TRV_OK)
        status = trv_check_base_adapter(&base, &config);
    if (status != TRV_OK)
        puts(trv_last_error());
    trv_robot_destroy(robot);
    return status != TRV_OK;
}

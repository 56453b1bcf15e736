/* The machine's life, clock and chance, and what tests do to it. */
#include "machine.h"
#include <pthread.h>
#include <string.h>
#include <time.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static machine the_arm;
static bool was_reset;

kinova_double_setup kinova_double_defaults(void)
{
    return (kinova_double_setup){.mount = {0.091, 0.0535, 0.2},
                                 .mount_yaw = M_PI / 2,
                                 .stick_length = 0.25,
                                 .degrees = {275.3, 167.6, 57.4, 240.8, 82.8, 75.8},
                                 .call_time = 0.003,
                                 .stiffness = 3000,
                                 .friction = 0.5,
                                 .amperes_per_torque = 0.05,
                                 .temperature = 30,
                                 .version = {5, 2, 0},
                                 .arms = 1,
                                 .homed = true};
}

/* SplitMix64. */
double machine_uniform(machine *arm, double least, double most)
{
    uint64_t bits = arm->random += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return least + (most - least) * (double)((bits ^ (bits >> 31)) >> 11) * 0x1p-53;
}

double machine_normal(machine *arm)
{
    const double radius = sqrt(-2 * log(1 - machine_uniform(arm, 0, 1)));
    return radius * cos(machine_uniform(arm, 0, 2 * M_PI));
}

static double read_clock(const machine *arm)
{
    if (arm->setup.clock)
        return arm->setup.clock(arm->setup.clock_user);
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static void place(machine *arm, const double degrees[JOINTS])
{
    for (int i = 0; i < JOINTS; i++) {
        arm->angles[i] = degrees[i] * RADIANS;
        arm->speeds[i] = 0;
    }
    linkage_update(arm, arm->angles, &arm->links);
    contact_place_tip(arm);
}

static void reset(machine *arm, kinova_double_setup setup)
{
    memset(arm, 0, sizeof *arm);
    arm->setup = setup;
    arm->random = setup.seed;
    arm->homed = setup.homed;
    arm->now = read_clock(arm);
    /* The arm's cycle has no reason to be in step with its caller's. */
    arm->time = arm->now - machine_uniform(arm, 0, TICK);
    arm->view.last_point_time = arm->view.last_stop_time = arm->view.last_erase_time = NAN;
    for (int i = 0; i < JOINTS; i++) {
        arm->speed_errors[i] = machine_uniform(arm, -0.03, 0.03);
        arm->torque_bias[i] = machine_uniform(arm, -1, 1);
        arm->temperatures[i] = setup.temperature;
    }
    place(arm, setup.degrees);
    was_reset = true;
}

machine *machine_enter(void)
{
    machine *arm = &the_arm;
    pthread_mutex_lock(&lock);
    if (!was_reset)
        reset(arm, kinova_double_defaults());
    arm->now = read_clock(arm);
    while (arm->time + TICK <= arm->now) {
        arm->time += TICK;
        controller_tick(arm);
        contact_tick(arm);
        body_tick(arm);
    }
    return arm;
}

void machine_leave(void)
{
    pthread_mutex_unlock(&lock);
}

void machine_wait(machine *arm, double seconds)
{
    void (*const wait)(void *, double) = arm->setup.wait;
    void *const user = arm->setup.clock_user;
    const bool is_real = !arm->setup.clock;
    machine_leave();
    if (wait)
        wait(user, seconds);
    else if (is_real)
        nanosleep(&(struct timespec){(time_t)seconds, (long)(fmod(seconds, 1) * 1e9)}, NULL);
    machine_enter();
}

void kinova_double_reset(const kinova_double_setup *setup)
{
    pthread_mutex_lock(&lock);
    reset(&the_arm, setup ? *setup : kinova_double_defaults());
    pthread_mutex_unlock(&lock);
}

void kinova_double_set_fault(kinova_double_fault fault, bool on)
{
    machine *arm = machine_enter();
    arm->faults[fault] = on;
    if (on && fault == KINOVA_DOUBLE_UNPLUGGED)
        arm->listed = arm->selected = false;
    if (on && fault == KINOVA_DOUBLE_CONTROL_LOST)
        arm->view.in_control = false;
    machine_leave();
}

void kinova_double_move_by_hand(const double degrees[6])
{
    machine *arm = machine_enter();
    place(arm, degrees);
    arm->homed = true;
    machine_leave();
}

kinova_double_view kinova_double_inspect(void)
{
    const machine *arm = machine_enter();
    kinova_double_view view = arm->view;
    view.temperature = -INFINITY;
    for (int i = 0; i < JOINTS; i++) {
        view.degrees[i] = arm->angles[i] / RADIANS;
        view.temperature = fmax(view.temperature, body_temperature(arm, i));
    }
    machine_leave();
    return view;
}

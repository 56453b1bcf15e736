#include "sim/world.h"
#include "core/check.h"
#include "sim/course.h"
#include "sim/pool.h"
#include <pthread.h>

#define GRAVITY 9.81
#define SERVO_GAIN 10.0    /* flipper speed per angle error, 1/s */
#define RESTING_SPEED 0.02 /* the contacts jitter by less */

/* ODE shuffles its rows with one generator for the whole process. Seeding it and stepping under one
 * lock keeps every run repeatable; parallel runs take a process each. */
static pthread_mutex_t ode_lock = PTHREAD_MUTEX_INITIALIZER;

static void lock_ode(void)
{
    pthread_mutex_lock(&ode_lock);
}

static void unlock_ode(void)
{
    pthread_mutex_unlock(&ode_lock);
}

/* A child that was forked during another thread's step would wait for the lock for ever. */
static void guard_forks(void)
{
    pthread_atfork(lock_ode, unlock_ode, unlock_ode);
}

static void discard_message(int number, const char *format, va_list arguments)
{
    (void)number, (void)format, (void)arguments;
}

static bool start_ode(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, guard_forks);
    lock_ode();
    const bool started = dInitODE2(0);
    if (!dGetMessageHandler()) /* the default prints */
        dSetMessageHandler(discard_message);
    unlock_ode();
    return started;
}

trv_status trv_world_open(trv_world *world, const trv_robot_config *robot, const trv_course *course,
                          const trv_sim_config *config)
{
    *world = (trv_world){.robot = robot, .time_step = config->time_step};
    if (!start_ode())
        return trv_set_error(TRV_ERR_SYSTEM, "simulator: ODE did not start");
    world->id = dWorldCreate();
    dWorldSetGravity(world->id, 0, 0, -GRAVITY);
    dWorldSetERP(world->id, 0.2);
    dWorldSetCFM(world->id, 1e-5);
    dWorldSetContactMaxCorrectingVel(world->id, 1);
    dWorldSetQuickStepNumIterations(world->id, (int)config->iterations);
    trv_rig_build(&world->rig, world->id, robot);
    return trv_contacts_open(&world->contacts, &course->blocks, course->config.friction);
}

void trv_world_release(trv_world *world)
{
    if (!world->id)
        return;
    lock_ode();
    trv_contacts_release(&world->contacts);
    trv_rig_release(&world->rig);
    dWorldDestroy(world->id);
    dCloseODE();
    unlock_ode();
}

static void drive_belts(trv_world *world, const trv_command *command)
{
    const trv_robot_config *robot = world->robot;
    for (int side = 0; side < 2; side++) {
        const double now = world->belt_speeds[side];
        const double change =
            trv_clamp(command->track_speeds[side], -robot->max_speed, robot->max_speed) - now;
        const double ramp = change * now < 0 ? robot->deceleration : robot->acceleration;
        const double most = ramp * world->time_step;
        world->belt_speeds[side] = now + trv_clamp(change, -most, most);
    }
}

static void drive_flippers(trv_world *world, const trv_command *command)
{
    const trv_robot_config *robot = world->robot;
    for (int i = 0; i < TRV_FLIPPERS; i++) {
        dJointID joint = world->rig.flipper_joints[i];
        const double error =
            trv_flipper_angle(command->flippers[i]) - trv_flipper_angle(dJointGetHingeAngle(joint));
        const double speed = isnan(error) ? 0 : SERVO_GAIN * error;
        dJointSetHingeParam(joint, dParamVel,
                            trv_clamp(speed, -robot->flipper_speed, robot->flipper_speed));
        dJointSetHingeParam(joint, dParamFMax,
                            fmin(command->torque_limits[i], robot->flipper_torque));
    }
}

trv_status trv_world_step(trv_world *world, const trv_command *command)
{
    drive_belts(world, command);
    drive_flippers(world, command);
    lock_ode();
    trv_contacts_update(&world->contacts, &world->rig, world->belt_speeds, world->time_step);
    dRandSetSeed(world->steps++);
    const bool stepped = dWorldQuickStep(world->id, world->time_step);
    unlock_ode();
    return stepped ? trv_pool_pulse() : trv_no_memory("a step of the physics");
}

trv_vec trv_world_velocity(const trv_world *world)
{
    return trv_vec_from_ode(dBodyGetLinearVel(world->rig.bodies[TRV_BODY_HULL].id));
}

/* The torque about the hinge that the joint puts on a flipper, which is its motor's. */
static double motor_torque(const trv_rig *rig, int flipper)
{
    dVector3 axis;
    dVector3 pivot;
    dJointGetHingeAxis(rig->flipper_joints[flipper], axis);
    dJointGetHingeAnchor(rig->flipper_joints[flipper], pivot);
    const dReal *centre = dBodyGetPosition(rig->bodies[TRV_BODY_FLIPPER + flipper].id);
    const dJointFeedback *load = &rig->flipper_loads[flipper];
    const trv_vec lever = trv_sub(trv_vec_from_ode(centre), trv_vec_from_ode(pivot));
    const trv_vec torque =
        trv_add(trv_vec_from_ode(load->t1), trv_cross(lever, trv_vec_from_ode(load->f1)));
    return trv_dot(torque, trv_vec_from_ode(axis));
}

void trv_world_measure(const trv_world *world, trv_state *state)
{
    const trv_rig *rig = &world->rig;
    trv_state_init(state, sizeof *state);
    state->pose = trv_rig_pose(rig);
    state->differential =
        (dJointGetHingeAngle(rig->rockers[0]) - dJointGetHingeAngle(rig->rockers[1])) / 2;
    state->speed = trv_dot(trv_world_velocity(world), trv_frame_from_pose(&state->pose).x);
    for (int i = 0; i < TRV_FLIPPERS; i++) {
        state->flippers[i] = trv_flipper_angle(dJointGetHingeAngle(rig->flipper_joints[i]));
        state->currents[TRV_MOTORS - TRV_FLIPPERS + i] =
            motor_torque(rig, i) / world->robot->flipper_torque_per_ampere;
    }
}

bool trv_world_is_at_rest(const trv_world *world)
{
    for (int i = 0; i < TRV_BODIES; i++) {
        dBodyID body = world->rig.bodies[i].id;
        if (body && dCalcVectorLength3(dBodyGetLinearVel(body)) > RESTING_SPEED)
            return false;
    }
    return world->belt_speeds[0] == 0 && world->belt_speeds[1] == 0;
}

void trv_world_save(const trv_world *world, trv_world_snapshot *snapshot)
{
    for (int i = 0; i < TRV_BODIES; i++) {
        dBodyID body = world->rig.bodies[i].id;
        if (!body)
            continue;
        dBodyCopyPosition(body, snapshot->bodies[i].position);
        dBodyCopyQuaternion(body, snapshot->bodies[i].orientation);
        dCopyVector3(snapshot->bodies[i].velocity, dBodyGetLinearVel(body));
        dCopyVector3(snapshot->bodies[i].spin, dBodyGetAngularVel(body));
    }
    memcpy(snapshot->flipper_loads, world->rig.flipper_loads, sizeof snapshot->flipper_loads);
    memcpy(snapshot->belt_speeds, world->belt_speeds, sizeof world->belt_speeds);
    snapshot->steps = world->steps;
}

void trv_world_restore(trv_world *world, const trv_world_snapshot *snapshot)
{
    for (int i = 0; i < TRV_BODIES; i++) {
        dBodyID body = world->rig.bodies[i].id;
        if (!body)
            continue;
        const dReal *position = snapshot->bodies[i].position;
        const dReal *velocity = snapshot->bodies[i].velocity;
        const dReal *spin = snapshot->bodies[i].spin;
        dBodySetPosition(body, position[0], position[1], position[2]);
        dBodySetQuaternion(body, snapshot->bodies[i].orientation);
        dBodySetLinearVel(body, velocity[0], velocity[1], velocity[2]);
        dBodySetAngularVel(body, spin[0], spin[1], spin[2]);
    }
    memcpy(world->rig.flipper_loads, snapshot->flipper_loads, sizeof snapshot->flipper_loads);
    memcpy(world->belt_speeds, snapshot->belt_speeds, sizeof world->belt_speeds);
    world->steps = snapshot->steps;
}

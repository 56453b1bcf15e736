/* The dynamics: one robot on one course, stepped by ODE. */
#ifndef TRV_SIM_WORLD_H
#define TRV_SIM_WORLD_H

#include "sim/contacts.h"
#include <traverse/sim.h>

typedef struct trv_world {
    const trv_robot_config *robot;
    double time_step;
    dWorldID id;
    trv_rig rig;
    trv_contacts contacts;
    double belt_speeds[2];
    unsigned long steps;
} trv_world;

/* All that decides how a world goes on, and what it measures before its next step. */
typedef struct trv_world_snapshot {
    struct {
        dVector3 position, velocity, spin;
        dQuaternion orientation;
    } bodies[TRV_BODIES];
    dJointFeedback flipper_loads[TRV_FLIPPERS];
    double belt_speeds[2];
    unsigned long steps;
} trv_world_snapshot;

/* Release the world even if this fails. `robot` and `course` must outlive it. */
trv_status trv_world_open(trv_world *world, const trv_robot_config *robot, const trv_course *course,
                          const trv_sim_config *config);
void trv_world_release(trv_world *world);

/* One time step. */
trv_status trv_world_step(trv_world *world, const trv_command *command);

/* Fills all of a state but its time. */
void trv_world_measure(const trv_world *world, trv_state *state);

trv_vec trv_world_velocity(const trv_world *world);

/* Whether no part of the robot moves. */
bool trv_world_is_at_rest(const trv_world *world);

void trv_world_save(const trv_world *world, trv_world_snapshot *snapshot);
void trv_world_restore(trv_world *world, const trv_world_snapshot *snapshot);

#endif

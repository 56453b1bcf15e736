/* The ways in which a simulated robot differs from what its controller believes. */
#ifndef TRV_SIM_DISTURBANCE_H
#define TRV_SIM_DISTURBANCE_H

#include "core/geometry.h"
#include "core/random.h"
#include <traverse/sim.h>

enum { TRV_PENDING_COMMANDS = 256 };

/* Commands on their way to the motors. All zero is empty. */
typedef struct trv_delay_line {
    size_t first, count;
    double due[TRV_PENDING_COMMANDS];
    trv_command commands[TRV_PENDING_COMMANDS];
} trv_delay_line;

/* If the line is full, the command replaces the newest. */
void trv_delay_send(trv_delay_line *line, const trv_command *command, double due);

/* Writes the latest command that is due, if there is a new one. */
void trv_delay_receive(trv_delay_line *line, double time, trv_command *command);

/* The robot with its mass, and each coordinate of its centre of mass, off by `share` one way or the
 * other: of half its track length, half its track separation, and the centre's height. */
trv_robot_config trv_misweigh(const trv_robot_config *robot, double share, trv_random *random);

/* A direction, each as likely as another. */
trv_vec trv_random_direction(trv_random *random);

#endif

#include "sim/disturbance.h"

void trv_delay_send(trv_delay_line *line, const trv_command *command, double due)
{
    line->count += line->count < TRV_PENDING_COMMANDS;
    const size_t place = (line->first + line->count - 1) % TRV_PENDING_COMMANDS;
    line->commands[place] = *command;
    line->due[place] = due;
}

void trv_delay_receive(trv_delay_line *line, double time, trv_command *command)
{
    for (; line->count > 0 && line->due[line->first] <= time + 1e-9; line->count--) {
        *command = line->commands[line->first];
        line->first = (line->first + 1) % TRV_PENDING_COMMANDS;
    }
}

trv_robot_config trv_misweigh(const trv_robot_config *robot, double share, trv_random *random)
{
    trv_robot_config real = *robot;
    const double scales[3] = {robot->track_length / 2, robot->track_separation / 2,
                              robot->centre_of_mass[2] + robot->origin_height};
    const double factor = 1 + (trv_random_chance(random, 0.5) ? share : -share);
    real.mass *= factor;
    real.track_mass *= factor;
    real.flipper_mass *= factor;
    for (int axis = 0; axis < 3; axis++)
        real.centre_of_mass[axis] +=
            scales[axis] * (trv_random_chance(random, 0.5) ? share : -share);
    return real;
}

trv_vec trv_random_direction(trv_random *random)
{
    const double z = trv_random_uniform(random, -1, 1);
    const double heading = trv_random_uniform(random, -TRV_PI, TRV_PI);
    return (trv_vec){sqrt(1 - z * z) * cos(heading), sqrt(1 - z * z) * sin(heading), z};
}

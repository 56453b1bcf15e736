/* Stands for a user's program. */
#include <stdio.h>
#include <stdlib.h>
#include <traverse/traverse.h>

int main(void)
{
    trv_robot *robot = NULL;
    if (trv_robot_preset("niftibot", &robot) != TRV_OK) {
        fprintf(stderr, "%s\n", trv_last_error());
        return EXIT_FAILURE;
    }
    const bool has_posture = trv_robot_find_posture(robot, "V") >= 0;
    trv_robot_destroy(robot);
    return has_posture ? EXIT_SUCCESS : EXIT_FAILURE;
}

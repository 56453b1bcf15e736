/* From points to a flipper command. Build: cc flipper_command.c $(pkg-config --libs traverse) */
#include <stdio.h>
#include <traverse/traverse.h>

enum { SIDE = 100 };

/* Stands in for a lidar: a floor, with a step 0.15 m high that begins 0.8 m ahead. */
static void scan(float points[SIDE][SIDE][3])
{
    for (int i = 0; i < SIDE; i++)
        for (int j = 0; j < SIDE; j++) {
            points[i][j][0] = 0.025F * (float)i;
            points[i][j][1] = 0.025F * (float)j - 1.25F;
            points[i][j][2] = points[i][j][0] < 0.8F ? 0 : 0.15F;
        }
}

int main(void)
{
    static float points[SIDE][SIDE][3];
    trv_model *model = NULL;
    trv_map *map = NULL;
    trv_controller *controller = NULL;
    trv_cloud cloud;
    trv_state state;
    trv_state_init(&state, sizeof state);
    state.time = 0;
    state.pose = trv_pose_from_angles(0, 0, 0.0705, 0, 0, 0); /* Niftibot's origin is that high */
    state.flippers[0] = state.flippers[1] = state.flippers[2] = state.flippers[3] = 1.57;

    /* Once. Every status but TRV_OK is true. */
    bool failed = trv_model_preset("niftibot", &model) ||
                  trv_map_create(trv_model_robot(model), NULL, &map) ||
                  trv_controller_create(model, NULL, &controller) ||
                  trv_map_assume_ground(map, &state);

    /* In the control loop. */
    const trv_request request = {.size = sizeof request, .speed = 0.3};
    trv_command command = {.size = sizeof command};
    trv_decision decision = {.size = sizeof decision};
    scan(points);
    trv_cloud_init(&cloud, sizeof cloud, points, (size_t)SIDE * SIDE, TRV_FLOAT32);
    cloud.time = state.time;
    failed = failed || trv_map_insert(map, &cloud, &state, NULL) ||
             trv_controller_step(controller, map, &state, &request, &command, &decision);

    if (failed)
        fprintf(stderr, "%s\n", trv_last_error());
    else
        printf("%s at %.2f m/s, front flippers to %.2f rad: %s\n",
               trv_verdict_name(decision.verdict), command.speed, command.flippers[TRV_FRONT_LEFT],
               trv_reason_text(decision.reason));
    trv_controller_destroy(controller);
    trv_map_destroy(map);
    trv_model_destroy(model);
    return failed || decision.verdict != TRV_GO;
}

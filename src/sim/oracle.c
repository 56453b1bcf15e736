#include "sim/oracle.h"
#include "sim/course.h"

enum { SAMPLES = 3 }; /* along each side of a cell, corners included */

static void set_body(trv_dem *dem, const trv_robot_config *robot, const trv_state *state)
{
    trv_dem_body body = {
        .size = sizeof body, .speed = state->speed, .commanded_speed = robot->cruise_speed};
    trv_pose_angles(&state->pose, &body.roll, &body.pitch, NULL);
    for (int i = 0; i < TRV_MOTORS; i++)
        body.currents[i] = state->currents[i];
    for (int i = 0; i < TRV_FLIPPERS; i++)
        body.flippers[i] = state->flippers[i];
    trv_dem_set_body(dem, &body);
}

void trv_oracle_cut(trv_dem *dem, const trv_course *course, const trv_robot_config *robot,
                    const trv_state *state)
{
    const trv_dem_geometry *geometry = trv_dem_get_geometry(dem);
    const size_t cells = geometry->rows * geometry->columns;
    const double *position = state->pose.position;
    double yaw;
    trv_pose_angles(&state->pose, NULL, NULL, &yaw);
    const double cosine = cos(yaw);
    const double sine = sin(yaw);
    const double ground = position[2] - robot->origin_height;

    double values[TRV_DEM_MAX_ROWS * TRV_DEM_MAX_COLUMNS];
    for (size_t cell = 0; cell < cells; cell++) {
        const size_t row = cell / geometry->columns;
        const double column = (double)(cell % geometry->columns);
        double top = -INFINITY;
        for (int i = 0; i < SAMPLES; i++)
            for (int j = 0; j < SAMPLES; j++) {
                const double x =
                    geometry->rear + ((double)row + i / (SAMPLES - 1.0)) * geometry->resolution;
                const double y = ((double)geometry->columns / 2 - column - j / (SAMPLES - 1.0)) *
                                 geometry->resolution;
                const double height =
                    trv_surface_height(&course->surface, position[0] + x * cosine - y * sine,
                                       position[1] + x * sine + y * cosine);
                top = height > top ? height : top;
            }
        values[cell] = isfinite(top) ? top - ground : -TRV_VOID_DEPTH;
    }
    trv_dem_set_layer(dem, TRV_DEM_HEIGHT, values, cells);
    for (size_t cell = 0; cell < cells; cell++)
        values[cell] = NAN;
    trv_dem_set_layer(dem, TRV_DEM_UPPER_BOUND, values, cells);
    for (size_t cell = 0; cell < cells; cell++)
        values[cell] = SAMPLES * SAMPLES;
    trv_dem_set_layer(dem, TRV_DEM_COUNT, values, cells);
    set_body(dem, robot, state);
}

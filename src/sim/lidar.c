#include "sim/lidar.h"
#include "core/check.h"
#include "core/robot_shape.h"
#include "sim/course.h"
#include <stdlib.h>

#define GOLDEN_RATIO 0.6180339887498949

trv_status trv_lidar_open(trv_lidar *lidar, const trv_robot *robot, const trv_course *course,
                          double dropout, trv_random noise)
{
    size_t rays = 1;
    for (size_t i = 0; i < trv_robot_sensor_count(robot); i++)
        if (trv_robot_sensor(robot, i)->rays > rays)
            rays = trv_robot_sensor(robot, i)->rays;
    *lidar = (trv_lidar){.robot = robot, .course = course, .dropout = dropout, .noise = noise};
    lidar->points = calloc(rays, 3 * sizeof *lidar->points);
    return lidar->points ? TRV_OK : trv_no_memory("the simulator's lidar");
}

void trv_lidar_release(trv_lidar *lidar)
{
    free(lidar->points);
}

/* `across` and `up` run from -0.5 to 0.5. A sensor that sees from straight down to straight up is a
 * planar scanner that rolls about x, so its rays crowd towards that axis. */
static trv_vec ray_direction(const trv_sensor *sensor, double across, double up)
{
    const double beam = across * sensor->horizontal_fov;
    const double tilt = up * sensor->vertical_fov;
    const trv_vec level = {cos(beam), sin(beam), 0};
    const trv_vec raised = {cos(tilt), 0, sin(tilt)};
    if (sensor->vertical_fov > TRV_PI - 1e-3)
        return (trv_vec){level.x, level.y * raised.x, level.y * raised.z};
    return (trv_vec){level.x * raised.x, level.y * raised.x, raised.z};
}

trv_cloud trv_lidar_scan(trv_lidar *lidar, const trv_sensor *sensor, const trv_state *truth,
                         const trv_pose *believed)
{
    const trv_shape body = trv_shape_at(trv_robot_get_config(lidar->robot), truth);
    const trv_pose pose = trv_pose_compose(&truth->pose, &sensor->pose);
    const trv_frame eye = trv_frame_from_pose(&pose);
    /* A lattice, shifted anew for each scan, covers the view evenly. */
    const double shift = trv_random_uniform(&lidar->noise, 0, 1);
    double up = trv_random_uniform(&lidar->noise, -0.5, 0.5);
    float *point = lidar->points;
    for (size_t ray = 0; ray < sensor->rays; ray++) {
        up += up + GOLDEN_RATIO < 0.5 ? GOLDEN_RATIO : GOLDEN_RATIO - 1;
        if (trv_random_chance(&lidar->noise, lidar->dropout))
            continue;
        const trv_vec local =
            ray_direction(sensor, ((double)ray + shift) / (double)sensor->rays - 0.5, up);
        const trv_vec direction = trv_direction_to_parent(&eye, local);
        /* A sensor may be mounted within the body's box, which is only a rough outline. */
        const double own = trv_shape_ray(&body, eye.origin, direction);
        const double blocked = own > 0 ? own : INFINITY;
        double range = trv_lesser(
            blocked, trv_surface_ray(&lidar->course->surface, eye.origin, direction, blocked));
        if (range < sensor->min_range || range > sensor->max_range)
            continue;
        range += sensor->range_noise * trv_random_normal(&lidar->noise);
        *point++ = (float)(range * local.x);
        *point++ = (float)(range * local.y);
        *point++ = (float)(range * local.z);
    }
    trv_cloud cloud;
    trv_cloud_init(&cloud, sizeof cloud, lidar->points, (size_t)(point - lidar->points) / 3,
                   TRV_FLOAT32);
    lidar->sensor_pose = trv_pose_compose(believed, &sensor->pose);
    cloud.sensor_pose = &lidar->sensor_pose;
    cloud.time = truth->time;
    return cloud;
}

trv_pose trv_pose_with_noise(const trv_pose *pose, const trv_sim_config *config, trv_random *random)
{
    double error[6];
    for (int i = 0; i < 6; i++)
        error[i] = trv_random_normal(random) * (i < 3 ? config->pose_noise : config->angle_noise);
    const trv_pose offset =
        trv_pose_from_angles(error[0], error[1], error[2], error[3], error[4], error[5]);
    return trv_pose_compose(pose, &offset);
}

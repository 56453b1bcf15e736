/* A ray-cast lidar with range noise, shadows and dropouts. The robot's own body returns too. */
#ifndef TRV_SIM_LIDAR_H
#define TRV_SIM_LIDAR_H

#include "core/random.h"
#include <traverse/sim.h>

typedef struct trv_lidar {
    const trv_robot *robot;
    const trv_course *course;
    double dropout;
    trv_random noise;
    float *points;
    trv_pose sensor_pose;
} trv_lidar;

trv_status trv_lidar_open(trv_lidar *lidar, const trv_robot *robot, const trv_course *course,
                          double dropout, trv_random noise);
void trv_lidar_release(trv_lidar *lidar);

/* Scans from where the robot truly is, and stamps the cloud with where it believes it is. The view
 * is valid until the next scan. */
trv_cloud trv_lidar_scan(trv_lidar *lidar, const trv_sensor *sensor, const trv_state *truth,
                         const trv_pose *believed);

/* A pose as localisation would report it. */
trv_pose trv_pose_with_noise(const trv_pose *pose, const trv_sim_config *config,
                             trv_random *random);

#endif

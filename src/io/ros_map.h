/* What the YAML file of a ROS map says about its image. */
#ifndef TRV_IO_ROS_MAP_H
#define TRV_IO_ROS_MAP_H

#include "io/text.h"
#include <limits.h>
#include <traverse/grid.h>

typedef enum trv_ros_mode { TRV_ROS_TRINARY, TRV_ROS_SCALE, TRV_ROS_RAW } trv_ros_mode;

typedef struct trv_ros_map {
    char image[PATH_MAX]; /* as it is to be opened */
    size_t image_line;
    trv_ros_mode mode;
    bool negate;
    double occupied_above, free_below;
} trv_ros_map;

/* Takes `text` over. Also sets the grid's resolution, origin and yaw. */
trv_status trv_ros_map_parse(trv_text *text, trv_ros_map *map, trv_grid *grid);

#endif

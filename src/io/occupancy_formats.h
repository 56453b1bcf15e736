/* The readers behind trv_occupancy_load(). */
#ifndef TRV_IO_OCCUPANCY_FORMATS_H
#define TRV_IO_OCCUPANCY_FORMATS_H

#include "io/text.h"
#include <traverse/occupancy_file.h>

/* The shades that ROS's map savers write. */
enum { TRV_SHADE_OCCUPIED = 0, TRV_SHADE_UNKNOWN = 205, TRV_SHADE_FREE = 254 };

/* These two fill the grid but for its `size`. The caller frees `*cells`, after a failure too. */
trv_status trv_movingai_read(trv_text *text, trv_grid *grid, int8_t **cells);

/* Takes `text` over. */
trv_status trv_ros_map_read(trv_text *text, trv_grid *grid, int8_t **cells);

#endif

/* The ASPRS LAS format of airborne and survey lidar, versions 1.0 to 1.4. */
#ifndef TRV_IO_LAS_H
#define TRV_IO_LAS_H

#include "io/text.h"
#include <traverse/points.h>

/* Warns if the file says that its coordinates are not metres. */
trv_status trv_las_read(const trv_text *text, trv_points **out);

#endif

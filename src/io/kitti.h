/* KITTI's scans: x, y, z and intensity as little-endian floats. They have no header, and other data
 * sets give the same name to other layouts, so the numbers themselves must vouch for the file. */
#ifndef TRV_IO_KITTI_H
#define TRV_IO_KITTI_H

#include "io/text.h"
#include <traverse/points.h>

/* Whether the bytes, taken as floats, are of a size that measurements have. */
bool trv_kitti_holds_coordinates(trv_span file);

/* What such a file seems to be if it is not laid out as KITTI's are; else NULL. */
const char *trv_kitti_other_layout(trv_span file);

trv_status trv_kitti_read(const trv_text *text, trv_points **out);

#endif

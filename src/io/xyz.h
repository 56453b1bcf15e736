/* Points as rows of text: XYZ, CSV and PTS files. */
#ifndef TRV_IO_XYZ_H
#define TRV_IO_XYZ_H

#include "io/text.h"
#include <traverse/points.h>

trv_status trv_xyz_read(trv_text *text, trv_points **out);

#endif

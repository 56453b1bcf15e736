#ifndef TRV_TERRAIN_FILE_H
#define TRV_TERRAIN_FILE_H

#include <traverse/terrain.h>

TRV_BEGIN_DECLS

/** Reads an ESRI ASCII grid, whatever its name. NODATA cells become NaN. */
TRV_API trv_status trv_terrain_load(const char *path, trv_terrain **out);

TRV_END_DECLS

#endif

/* The inside of a DEM. */
#ifndef TRV_MAP_DEM_LAYERS_H
#define TRV_MAP_DEM_LAYERS_H

#include <traverse/dem.h>

enum { TRV_DEM_LAYERS = TRV_DEM_OVERHANG + 1 };

struct trv_dem {
    trv_dem_geometry geometry;
    trv_dem_body body;
    trv_direction direction;
    size_t cells;
    double *layers[TRV_DEM_LAYERS]; /* into `values` */
    double values[];
};

/* Makes every cell unseen. */
void trv_dem_clear_cells(trv_dem *dem);

/* Into [-pi/2, 3 pi/2), where no working angle is near the seam; NaN unless finite. */
double trv_wrap_flipper(double angle);

#endif

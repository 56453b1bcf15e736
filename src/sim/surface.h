/* The top of the ground as a fine grid, which is what the lidar's rays hit. */
#ifndef TRV_SIM_SURFACE_H
#define TRV_SIM_SURFACE_H

#include "sim/blocks.h"

typedef struct trv_surface {
    trv_grid grid;
    float *heights;
    bool *dark;       /* the cell returns no lidar */
    float *tile_tops; /* the highest cell of each square tile, so that rays can skip it */
    size_t tile_columns;
    float top;
} trv_surface;

trv_status trv_surface_from_blocks(trv_surface *surface, const trv_blocks *blocks);

/* Unknown cells turn dark and take the nearest known height. */
trv_status trv_surface_from_terrain(trv_surface *surface, const trv_terrain *terrain);

void trv_surface_release(trv_surface *surface);

/* Darkens the rectangle with corners x0, y0, x1, y1. */
void trv_surface_darken(trv_surface *surface, const double corners[4]);

/* NaN outside the grid. */
double trv_surface_height(const trv_surface *surface, double x, double y);

/* The range of the return along a unit direction; INFINITY if there is none. One beyond
 * `furthest` may be missed. */
double trv_surface_ray(const trv_surface *surface, trv_vec origin, trv_vec direction,
                       double furthest);

#endif

/* Exact Euclidean distances on a grid, after Felzenszwalb and Huttenlocher. */
#ifndef TRV_NAV_DISTANCE_H
#define TRV_NAV_DISTANCE_H

#include <traverse/base.h>

/* On entry `field` is 0 at obstacles and INFINITY elsewhere. On return it holds the distance, in
 * cells, from each cell's centre to the nearest edge or corner of an obstacle. */
trv_status trv_distance_to_edges(float *field, size_t columns, size_t rows);

/* The same, to the nearest centre of one. */
trv_status trv_distance_to_centres(float *field, size_t columns, size_t rows);

#endif

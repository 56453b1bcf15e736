/* Convex outlines in the x-y plane. */
#ifndef TRV_NAV_HULL_H
#define TRV_NAV_HULL_H

#include "core/geometry.h"

void trv_sort_by_x(trv_vec *points, size_t count);

/* Writes the corners anticlockwise and returns their number. `points` are sorted by x, and
 * `corners` has room for twice as many. */
size_t trv_convex_hull(const trv_vec *points, size_t count, trv_vec *corners);

#endif

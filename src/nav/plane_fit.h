/* Least-squares planes, from running sums. */
#ifndef TRV_NAV_PLANE_FIT_H
#define TRV_NAV_PLANE_FIT_H

#include "core/geometry.h"

/* Starts as zeros. The sums are about the first point, which keeps them small. */
typedef struct trv_moments {
    double count;
    trv_vec first, sum, rows[3];
} trv_moments;

typedef struct trv_plane_fit {
    trv_vec centre, normal;
    double roughness; /* the deviation along the normal */
    double breadth;   /* and the lesser one within the plane */
} trv_plane_fit;

void trv_moments_add(trv_moments *moments, trv_vec point);

/* Needs a point at least. The normal never points down. */
trv_plane_fit trv_moments_plane(const trv_moments *moments);

static inline double trv_plane_fit_distance(const trv_plane_fit *plane, trv_vec point)
{
    return fabs(trv_dot(plane->normal, trv_sub(point, plane->centre)));
}

#endif

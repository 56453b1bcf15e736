/* A Gaussian model of the ground, given a DEM's seen cells and touches. Two heights are the more
 * alike the nearer they are, and steps are expected: the correlation falls exponentially. */
#ifndef TRV_MAP_GAUSS_H
#define TRV_MAP_GAUSS_H

#include "core/geometry.h"
#include <traverse/dem.h>

/* What the model believes of some points of interest. */
typedef struct trv_gauss {
    size_t count;
    double *means;
    double *covariance; /* `count` by `count`, as a share of `variance` */
    double variance;    /* of ground that nothing is known of */
} trv_gauss;

/* `points` are in the DEM's frame, and their z is not used. With nothing known, the means are NaN.
 * Release the result after failure too. */
trv_status trv_gauss_solve(const trv_dem *dem, const trv_vec *points, size_t count, trv_gauss *out);
void trv_gauss_release(trv_gauss *gauss);

#endif

/* The inside of trv_points, for the readers that fill it and the log that keeps scans in it. */
#ifndef TRV_IO_POINTS_STORE_H
#define TRV_IO_POINTS_STORE_H

#include <traverse/points.h>

struct trv_points {
    trv_cloud view;
    void *xyz;
};

static inline size_t trv_scalar_size(trv_scalar scalar)
{
    return scalar == TRV_FLOAT64 ? sizeof(double) : sizeof(float);
}

/* Makes points at the origin. The caller has checked that its source holds this many. */
trv_status trv_points_create(size_t width, size_t height, trv_scalar scalar, trv_points **out);

/* Packs the coordinates of a caller's cloud; its time and sensor pose are left behind. */
trv_status trv_points_copy(const trv_cloud *cloud, trv_points **out);

/* Sets coordinate `index % 3` of point `index / 3`. */
static inline void trv_points_set(trv_points *points, size_t index, double value)
{
    if (points->view.scalar == TRV_FLOAT64)
        ((double *)points->xyz)[index] = value;
    else
        ((float *)points->xyz)[index] = (float)value;
}

#endif

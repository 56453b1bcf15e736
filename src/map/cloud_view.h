/* Where the points of a caller's cloud lie in its buffer. */
#ifndef TRV_MAP_CLOUD_VIEW_H
#define TRV_MAP_CLOUD_VIEW_H

#include "core/geometry.h"
#include <string.h>
#include <traverse/cloud.h>

/* Copies the caller's view, and checks that every point lies within its buffer. */
trv_status trv_cloud_view_read(const trv_cloud *theirs, trv_cloud *ours);

static inline double trv_cloud_view_scalar(const unsigned char *bytes, trv_scalar scalar)
{
    if (scalar == TRV_FLOAT32) {
        float narrow;
        memcpy(&narrow, bytes, sizeof narrow);
        return narrow;
    }
    double wide;
    memcpy(&wide, bytes, sizeof wide);
    return wide;
}

static inline trv_vec trv_cloud_view_point(const trv_cloud *cloud, size_t row, size_t column)
{
    const unsigned char *at =
        (const unsigned char *)cloud->data + row * cloud->row_stride + column * cloud->point_stride;
    return (trv_vec){trv_cloud_view_scalar(at + cloud->offsets[0], cloud->scalar),
                     trv_cloud_view_scalar(at + cloud->offsets[1], cloud->scalar),
                     trv_cloud_view_scalar(at + cloud->offsets[2], cloud->scalar)};
}

#endif
